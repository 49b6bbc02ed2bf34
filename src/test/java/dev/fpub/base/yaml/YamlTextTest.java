package dev.fpub.base.yaml;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class YamlTextTest {
    private static final List<String> PIECES = List.of(
            "a", ".", "/", "No", "null", "1", "0x1", "1e3", " ", ":", "#", "\"", "'", "\\", "\n", "\r", "\t", "-", ",",
            "{", "[", "@", "%", "?", "&", "*", "é", "😀", "\0", "\u0085", "\u00a0", "\u2028", "\u202e", "\ufeff");

    private static Object read(String text) {
        return YamlFile.parse("a", text, Failure.Kind.USAGE).documents().get(0).data();
    }

    @Test
    void anyTextIsReadBackAsItWasWrittenAndShowsNoHiddenCharacter() {
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            String text = random.ints(random.nextInt(5), 0, PIECES.size())
                    .mapToObj(PIECES::get)
                    .collect(joining());
            Map<String, Object> value = Map.of("k" + text, List.of(text, Map.of("a", text)));
            List<String> lines = YamlText.item(value);

            assertThat(read(String.join("\n", lines))).isEqualTo(List.of(value));
            assertThat(read(YamlText.flow(value))).isEqualTo(value);
            assertThat(read("a: " + YamlText.scalar(text))).isEqualTo(Map.of("a", text));
            assertThat(String.join("", lines).codePoints().filter(Escapes::isHidden))
                    .isEmpty();
        }
    }

    @Test
    void anEntryHasTheLayoutOfAnIndex() {
        assertThat(YamlText.item(YamlText.mapping(
                        Map.entry("name", "hello"),
                        Map.entry("description", "One line,\nand more"),
                        Map.entry("keywords", List.of("no", "1.0")),
                        Map.entry("sources", List.of()))))
                .containsExactly(
                        "- name: hello",
                        "  description: \"One line,\\nand more\"",
                        "  keywords:",
                        "    - \"no\"",
                        "    - \"1.0\"",
                        "  sources: []");
    }
}
