package dev.fpub.lang.loader;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.support.Loads;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedFormTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @MethodSource("dev.fpub.lang.loader.SavedForms#all")
    void eachFormGetsFalcosVerdict(SavedForms.Form form) {
        LoadedRules load = form.load();
        assertThat(load.loading())
                .as("%s", load.verdict().findings())
                .isEqualTo(form.loads() ? Feature.MODELLED : FalcoVersions.NONE);
    }

    @Test
    void aTabInAValueStaysATab() {
        String text =
                "-\t\"a,\tb:\t#c\t\"\t# note\n- 'é😀,\td'\n- e,\tf\n \tg\t\n- &h |\t\n  i:\tj\t\n  \tk\n- [l,\t\"m,\tn\"]\n";
        assertThat(YamlFile.parse("a.yaml", text, Failure.Kind.REFUSED).items())
                .extracting(Yaml::data)
                .containsExactly("a,\tb:\t#c\t", "é😀,\td", "e,\tf g", "i:\tj\t\n\tk\n", List.of("l", "m,\tn"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"  desc:", "desc: ", "open and", "and ", "NOTICE"})
    void aNoBreakSpaceIsNamed(String place) {
        String typed = place.contains(" ") ? place.replace(' ', '\u00A0') : place + "\u00A0";
        String text = Loads.rule("evt.type = open and proc.name = a").replace(place, typed);
        assertThat(Loads.load(Loads.ALONE, text).verdict().findings())
                .anyMatch(finding -> finding.isError() && finding.message().contains("no-break space U+00A0"));
    }

    @Test
    void aByteThatIsNotUtf8IsPublishedAsItIsOrNotAtAll() {
        byte[] bytes = (Samples.SYSCALL_RULES + "# café\n").getBytes(ISO_8859_1);
        Path file = Samples.write(folder.resolve("rules.yaml"), bytes);
        List<String> push = Shell.words(
                "push localhost/r", file, "--type rulesfile --version 1.0.0 --layout", folder.resolve("out"));
        fpub(push, "--join").exits(1).says("rules.yaml:9: this line has a byte that is not UTF-8");
        assertThat(folder.resolve("out")).doesNotExist();
        fpub(push).ok().says("rules.yaml:9: ", "[rules-not-utf8]");
        fpub("pull localhost/r --layout", folder.resolve("out"), "-o", folder.resolve("pulled"))
                .ok();
        assertThat(folder.resolve("pulled/rules.yaml")).hasBinaryContent(bytes);
    }

    @Test
    void anIndexWithSuchAByteIsNotRewritten() {
        byte[] bytes = (Samples.entry("a", "asset", "r.example/a") + "# café\n"
                        + Samples.entry("b", "asset", "r.example/b"))
                .getBytes(ISO_8859_1);
        Path index = Samples.write(folder.resolve("index.yaml"), bytes);
        fpub("index --remove a --file", index).exits(1).says("index.yaml:5: this line has a byte that is not UTF-8");
        assertThat(index).hasBinaryContent(bytes);
    }

    @Test
    void joiningMendsLineEndingsAndDocuments() {
        Path file = Samples.write(
                folder.resolve("rules.yaml"), "- list: a\r  items: &x [a]\r---\r- list: b\r  items: *x\r");
        fpub("push localhost/r", file, "--join --falco 0.44 --type rulesfile --version 1.0.0 --layout", folder)
                .ok();
    }
}
