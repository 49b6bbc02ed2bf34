package dev.fpub.lang.rules;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.support.Samples;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class JoinedRulesTest {
    /** The ways in which people write a file. N stands for a name of its own. */
    private static final List<String> FORMS = List.of(
            "# note N\n- list: N\n  items: [a]\n",
            "\uFEFF# note N\r\n- list: N\r\n  items: [a]",
            "%YAML 1.1\n--- # note N\n    - macro: N\n # low\n      condition: >\n        a and\n          b\n...\n",
            "- list: N\n  items: &same [a]\n---\n  # note N\n  - list: N2\n    items: *same\n",
            "# note N\n- macro: N\n  condition: |\n    a\n\n    b",
            "# note N\n- macro: N\n  condition: >+ # kept\n    a\n\n---\n    # deep\n- {list: N2, items: []}\n",
            "-   macro: N  # note N\n    condition: 'a\n\n      --- b'\n",
            "# note N\n",
            "[]  # note N",
            "--- null # note N\n",
            "[{\"list\": \"N\", \"items\": [\"a, ]\\\"\", 'it''s [', it's]}, # note N\n{\n\"list\": \"N2\",\n\"items\": []\n},]");

    private static RulesFiles join(List<String> texts) {
        return RulesFiles.joining(
                IntStream.range(0, texts.size())
                        .mapToObj(i -> new PackedFile(
                                i + ".yaml",
                                "rules/" + i + ".yaml",
                                Content.of(texts.get(i).getBytes(UTF_8))))
                        .toList(),
                "all.yaml");
    }

    @Test
    void everyPairOfFormsJoinsToTheSameItemsWithItsComments() {
        for (String first : FORMS) {
            for (String second : FORMS) {
                RulesFiles rules = join(List.of(first.replace("N", "one"), second.replace("N", "two")));
                RulesFile whole = rules.installed().get(0);

                assertThat(rules.unreadable()).isEmpty();
                assertThat(whole.text())
                        .containsSubsequence("# note one", "# note two")
                        .endsWith("\n");
                assertThat(whole.yaml().documents()).hasSizeLessThan(2);
                assertThat(whole.yaml().items())
                        .extracting(Yaml::data)
                        .isEqualTo(rules.files().stream()
                                .flatMap(part -> part.yaml().items().stream())
                                .map(Yaml::data)
                                .toList());
            }
        }
    }

    @Test
    void aLineLeadsBackToItsFile() {
        RulesFiles rules = join(List.of(FORMS.get(0), FORMS.get(2)));
        int macro = rules.installed().get(0).yaml().items().get(1).line();

        assertThat(rules.origin(new Location("all.yaml", macro))).isEqualTo(new Location("rules/1.yaml", 3));
    }

    @Test
    void whatWouldReadDifferentlyIsRefused() {
        assertThatThrownBy(() -> join(List.of("- {list: a, items: []}\n", "!!seq\n- {list: b, items: []}\n")))
                .hasMessageContainingAll("rules/1.yaml", "cannot be joined");
    }

    @Test
    void everyRealFileThatCanBeReadCanBeJoined() {
        List<RulesFile> real = Samples.corpus("rules").stream()
                .map(PackedFile::of)
                .map(RulesFile::parse)
                .filter(file -> RulesFiles.of(List.of(file)).unreadable().isEmpty())
                .toList();

        assertThat(real)
                .isNotEmpty()
                .allSatisfy(file -> assertThat(join(List.of(file.text(), file.text()))
                                .installed()
                                .get(0)
                                .yaml()
                                .items())
                        .hasSize(2 * file.yaml().items().size()));
    }
}
