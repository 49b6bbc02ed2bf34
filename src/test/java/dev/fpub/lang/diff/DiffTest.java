package dev.fpub.lang.diff;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Loads;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DiffTest {
    private static final String BEFORE = """
            - required_engine_version: 0.31.0
            - required_plugin_versions: [{name: json, version: 0.7.0, alternatives: [{name: alt, version: 1.0.0}]}]
            - {list: shells, items: [sh, bash]}
            - {macro: m, condition: a.b = "x  y"}
            - {rule: R, desc: d, condition: m and (c.d = 1), output: o, priority: WARNING, tags: [one, two]}
            - {rule: Off, desc: d, condition: m, output: p, priority: INFO, enabled: false}
            # end
            """;

    @TempDir
    Path folder;

    private Run diff(String from, String to, String format) {
        assertThat(BEFORE).contains(from);
        return fpub(
                        "diff",
                        Samples.write(folder.resolve("old.yaml"), BEFORE),
                        Samples.write(folder.resolve("new.yaml"), BEFORE.replace(from, to)),
                        "--format",
                        format)
                .ok();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            emptyValue = "",
            value = {
                "rule: R, | rule: S, | major",
                "macro: m | macro: n | major",
                "list: shells | list: other | major",
                "output: o | output: o, source: k8s | major",
                "# end | - {rule: R, enabled: false} | major",
                "[one, two] | [one] | major",
                "WARNING | notice | major",
                ", alternatives: [{name: alt, version: 1.0.0}] | `` | major",
                "# end | - {list: more, items: []} | minor",
                "0.31.0 | 32 | minor",
                "0.7.0 | 0.10.0 | minor",
                "# end | - required_plugin_versions: [{name: new, version: 1.0.0}] | minor",
                "0.31.0 | 0.26.0 | patch",
                "0.7.0 | 0.6.0 | patch",
                "{name: alt, | {name: b, version: 1.0.0}, {name: alt, | patch",
                "enabled: false | enabled: true | patch",
                "[sh, bash] | [sh] | patch",
                "output: o | output: q | patch",
                "output: o | output: o, exceptions: [{name: e}] | patch",
                "[one, two] | [one, two, three] | patch",
                "WARNING | ERROR | patch",
                "x  y | x y | patch",
                "# end | - {list: shells, append: true, items: [zsh]} | patch",
                "# end | # other | none",
                "0.31.0 | 31 | none",
                "INFO | Informational | none",
                "[sh, bash] | ['bash', sh] | none",
                "(c.d = 1) | `( c.d=1  )` | none",
                "output: o | output: o, source: syscall, enabled: true | none"
            })
    void followsFalcosGuidelines(String from, String to, String bump) {
        assertThat(diff(from, to, "json").json().get("bump").text()).isEqualTo(bump);
    }

    @Test
    void aConditionIsGradedByItsEventTypes() {
        String rules = "- {list: types, items: [open, openat]}\n- {macro: opens, condition: evt.type in (types)}\n"
                + Loads.rule("(opens or evt.type = close) and proc.name = a");
        assertThat(changes(rules, rules.replace("= a", "= b")))
                .containsExactly(
                        "patch  rule 'Probe': condition changed: removed `and proc.name = a`; added `and proc.name = b`");
        assertThat(changes(rules, rules.replace(" or evt.type = close", "")))
                .containsExactly(
                        "major  rule 'Probe': event types changed: no longer matches close; removed `or evt.type = close`");
        assertThat(changes(rules, rules.replace("openat]", "openat, creat]")))
                .containsExactly(
                        "major  macro 'opens': event types changed: now also matches creat",
                        "patch  list 'types': items added: creat",
                        "patch  rule 'Probe': event types changed: now also matches creat");
    }

    @Test
    void anAmendmentIsToldAsWhatItDoes() {
        String base = "--base " + Samples.write(folder.resolve("base.yaml"), Loads.rule("evt.type in (open, close)"));
        String disable = "- {rule: Probe, enabled: false, override: {enabled: replace}}";
        String narrow = "- {rule: Probe, condition: and evt.type = open, override: {condition: append}}";
        assertThat(changes("[]", disable)).containsExactly("major  rule 'Probe': disables another file's rule");
        assertThat(changes(disable, "[]"))
                .containsExactly("patch  rule 'Probe': no longer disables another file's rule");
        assertThat(changes("[]", narrow))
                .singleElement()
                .asString()
                .startsWith("patch  rule 'Probe': narrows another file's rule: `and evt.type = open` (review:");
        assertThat(changes("[]", disable, base)).containsExactly("major  rule 'Probe': disabled");
        assertThat(changes("[]", narrow, base))
                .containsExactly(
                        "major  rule 'Probe': event types changed: no longer matches close; added `and evt.type = open`");
        assertThat(changes("[]", narrow.replace("evt.type", "proc.name"), base))
                .containsExactly("patch  rule 'Probe': condition narrowed by an append: added `and proc.name = open`");
    }

    private List<String> changes(String before, String after, Object... more) {
        return fpub(
                        "diff",
                        Samples.write(folder.resolve("old.yaml"), before),
                        Samples.write(folder.resolve("new.yaml"), after),
                        Shell.words(more))
                .ok()
                .out()
                .lines()
                .filter(line -> !line.startsWith("version step"))
                .toList();
    }

    @Test
    void aConditionWithAnUnseenMacroIsLeftToAPerson() {
        assertThat(diff("c.d = 1", "unseen", "json").out())
                .isEqualTo(
                        "{\"bump\":\"patch\",\"changes\":[{\"bump\":\"patch\",\"kind\":\"rule\",\"name\":\"R\",\"change\":\"condition changed\",\"detail\":\"removed `and c.d = 1`; added `and unseen`\",\"review\":true}]}\n");
        assertThat(diff("rule: R,", "rule: a|<b>,", "markdown").out())
                .contains("Version step: **major**", "| minor | rule | a\\|&lt;b&gt; | added |");
    }

    @Test
    void eitherSideMayBeAReference() {
        String repository = "r.example/rules";
        Pushes.push(repository, "1.0.0", "--layout", folder).ok();
        assertThat(fpub(
                                "diff --layout",
                                folder,
                                repository + ":1.0.0",
                                Pushes.rulesFor("other").getParent())
                        .ok()
                        .out())
                .isEqualTo("version step: none\n");
        fpub("diff", Pushes.rulesFor("other"), "rules.d/absent.yaml").exits(2).says("does not exist");
    }

    @Test
    void gradesEachReleaseOfFalcosRules() {
        List<Path> releases = Samples.corpus("rules/official/falco-rules");
        assertThat(IntStream.range(1, releases.size())
                        .mapToObj(i -> fpub("diff --format json", releases.get(i - 1), releases.get(i))
                                .ok()
                                .json()
                                .get("bump")
                                .text()))
                .containsExactly("minor", "none", "minor", "patch", "minor", "minor", "minor");
    }
}
