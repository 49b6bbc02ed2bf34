package dev.fpub.publishing.check;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckIT {
    @TempDir
    Path folder;

    private static List<String> expected(String findings) {
        return findings == null ? List.of() : List.of(findings.split(", "));
    }

    private static void assertFindings(Run run, String findings) {
        assertThat(run.findings()).containsExactlyElementsOf(expected(findings));
        run.exits(expected(findings).stream().anyMatch(finding -> finding.startsWith("error")) ? 1 : 0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "-s |",
                "-Wl,--hash-style=sysv |",
                "PRINTS |",
                "ID=0 SOURCE=\"\" | warning plugin-event-schema",
                "NO_SOURCING ID=999 SOURCE=\"\" | warning plugin-event-schema",
                "NO_EXTRACTION |",
                "NO_CONTACT | error plugin-missing-symbol",
                "-fvisibility=hidden | error plugin-missing-symbol",
                "NO_CLOSE | error plugin-broken-capability",
                "NO_FIELDS | error plugin-broken-capability",
                "NO_SOURCING NO_EXTRACTION | error plugin-broken-capability",
                "ID=0 | error plugin-broken-capability",
                "CRASHES | error plugin-load-crash",
                "EXITS | error plugin-load-crash",
                "NAME=\"Demo\" | error plugin-bad-name",
                "SOURCE=\"syscall\" | error plugin-bad-source",
                "SOURCE=\"a-b\" | error plugin-bad-source",
                "ID=4000000000u | error plugin-bad-id",
                "ID=999 | warning plugin-development-id",
                "API=\"3.99.0\" | warning plugin-api-unsupported",
                "NEW_GLIBC | warning plugin-glibc-high",
                "UNRESOLVED | error plugin-undefined-symbol"
            })
    void plugins(String definitions, String findings) {
        assertFindings(fpub("check --format json", Samples.plugin(definitions)), findings);
    }

    @Test
    void aMachineThatCannotRunTheChildIsNotThePluginsFault() {
        Samples.write(folder.resolve("libc.so.6"), "no library");
        for (Run run : List.of(
                Fpub.PLAIN.with("LD_LIBRARY_PATH", folder).inProcess("check", Samples.plugin("")),
                fpub("check", Samples.plugin("STARVES")))) {
            assertThat(run.exits(3)
                            .says("says nothing about the plugin", "ulimit")
                            .err())
                    .doesNotContain("crashed");
        }
    }

    @Test
    void aPluginThatHangsIsStopped() {
        assertFindings(fpub("check --format json --load-timeout 1", Samples.plugin("HANGS")), "error plugin-load-hang");
        assertFindings(fpub("check --format json --no-load", Samples.plugin("HANGS")), null);
    }

    @Test
    void anyArchitectureIsReadEvenWithoutSectionHeaders() {
        byte[] library = Samples.bytes(Samples.foreignPlugin("NO_CLOSE NEW_GLIBC"));
        assertFindings(
                fpub(
                        "check --format json",
                        Samples.write(folder.resolve("libcut.so"), Arrays.copyOf(library, library.length - 100))),
                "error plugin-not-elf");
        Arrays.fill(library, 40, 48, (byte) 0);
        Arrays.fill(library, 58, 64, (byte) 0);
        Run run = fpub("check --format json", Samples.write(folder.resolve("libbare.so"), library));
        assertFindings(run, "error plugin-broken-capability, warning plugin-glibc-high, unchecked plugin-unchecked");
        assertThat(run.out()).contains("plugin_close", "needs glibc 2.34");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "- |",
                "- {rule: Root Login, enabled: false} | warning rules-deprecated",
                "- {rule: Root Login, append: true, condition: and demo.user != x} | warning rules-deprecated",
                "- {rule: Root Login, priority: INFORMATIONAL, override: {priority: replace}} |",
                "- {rule: Root Login, priority: Info, override: {priority: replace}} | warning rules-priority-case",
                "- {list: none, items: []} |",
                "- {macro: m, condition: \"demo.user = 'demo.x = 1' or demo.user in (demo.com, a) or demo.tag[demo.k] exists or other.x = demo.org\"} |",
                "- {rule: r, desc: d, condition: demo.user = a, output: 'By %demo.user. See demo.com', priority: ERROR, source: demo} |",
                "- required_plugin_versions: [{name: demo, version: 1.0.0}] |",
                "- {macro: m, condition: demo.usr = root} | error rules-unknown-field",
                "- {macro: m, condition: 'not (tolower(demo.usr) in (a))'} | error rules-unknown-field",
                "- {macro: m, condition: demo.user = val(demo.usr)} | error rules-unknown-field",
                "- {rule: Root Login, output: '%demo.usr', override: {output: append}} | error rules-unknown-field",
                "- {rule: Root Login, override: {exceptions: append}, exceptions: [{name: e, fields: [demo.usr], values: [[a]]}]} | error rules-unknown-field",
                "- {rule: r, condition: demo.user exists, priority: LOUD, source: demo} | error rules-missing-key, error rules-unknown-priority",
                "- {macro: m} | error rules-missing-key",
                "- required_engine_version: 0.31 | error rules-bad-engine-version",
                "- required_plugin_versions: [{name: json}] | error rules-bad-plugin-requirement",
                "- required_plugin_versions: [{name: demo, version: 1.1.0}] | error rules-unmet-need",
                "- required_plugin_versions: [{name: demo, version: 0.9.0}] | error rules-unmet-need",
                "- rule: [ | error rules-invalid-yaml",
                "- {rules: r} | warning rules-unknown-item",
                "- {rule: r, desc: d, condition: evt.type = open, output: o, priority: ERROR} | warning rules-foreign-source"
            })
    void rules(String item, String findings) {
        Path file = Samples.write(folder.resolve("rules.yaml"), Samples.RULES + item + "\n");
        Run run = fpub("check --format json", Samples.plugin(""), file);
        assertFindings(run, findings);
        run.json().get("findings").items().forEach(finding -> {
            assertThat(finding.get("file").text()).isEqualTo(file.toString());
            assertThat(finding.get("line").number(0)).isBetween(8L, 9L);
        });
    }

    @ParameterizedTest
    @CsvSource({"0.0.0-SNAPSHOT-abc1234, 0.0.0", "0.4.0-SNAPSHOT-abc1234, 0.4.0", "0.4.1-snapshot, 0.4.1"})
    void theNeedForASnapshotBuildIsLeftForItsRelease(String reported, String released) {
        Repo repo = Repo.guide(folder, reported)
                .write(
                        "rules/demo_rules.yaml",
                        Samples.RULES + "- required_plugin_versions: [{name: demo, version: 0.5.0}]\n")
                .commit();

        assertFindings(repo.fpub("check --format json").says("checked only with a tag or --version"), null);

        assertFindings(repo.fpub("check --format json --version", released), "error rules-unmet-need");
        repo.fpub("build --snapshot").exits(1).says("rules-unmet-need");
        assertFindings(repo.tag(released).fpub("check --format json"), "error rules-unmet-need");
    }

    @Test
    void aProjectGetsAllItsFindingsAtOnceAndCanWaiveThem() {
        Repo repo = Repo.guide(folder, "0.4.0")
                .write("rules/demo_rules.yaml", "- required_plugin_versions: [{name: demo, version: 0.4.0}]\n")
                .tag("0.4.0-rc1");
        assertFindings(repo.fpub("check --format json"), "warning rules-no-engine-version");
        repo.fpub("check --strict").exits(1);
        repo.fpub("check --strict --ignore rules-no-engine-version").ok();

        repo.plugin("NEW_GLIBC").copy(Samples.plugin("NO_CLOSE NO_SOURCING"), "other.so");
        repo.write(
                "fpub.yaml",
                "ignore: [rules-no-engine-version, plugin-version-mismatch]\nplugins:\n- {name: named, max-glibc: '2.31', files: {"
                        + Samples.HOST + ": libdemo.so, " + Samples.FOREIGN + ": other.so}}\n");
        assertThat(repo.fpub("check --format json").exits(1).findings())
                .containsOnly(
                        "error plugin-glibc-limit",
                        "error plugin-name-mismatch",
                        "error plugin-wrong-platform",
                        "warning plugin-file-names-differ",
                        "error rules-unmet-need");
    }

    @Test
    void rulesReadTheSameHoweverTheyWereSavedAndArePublishedByteForByte() {
        String saved =
                "\uFEFF---\r\n- required_engine_version:\t\"31\"\r\n- {rule: Défi, desc: d, condition: &c evt.type = open, output: o, priority: &p NOTICE}\r\n- {rule: Deux, desc: *c, condition: evt.type = kill, output: o, priority: *p}\r\n- required_plugin_versions: [\r\n\t{name: json, version: 0.10.0}\r\n\t]\r\n";
        for (byte[] bytes : List.of(
                saved.getBytes(UTF_8),
                saved.getBytes(UTF_16LE),
                saved.substring(1).getBytes(ISO_8859_1))) {
            Path file = Samples.write(folder.resolve("mes règles.yaml"), bytes);
            assertFindings(fpub("check --format json", file), bytes[0] == '-' ? "warning rules-not-utf8" : null);
            fpub("push localhost/r", file, "--type rulesfile --version 1.0.0 --force --layout", folder)
                    .ok();
            assertThat(fpub("inspect localhost/r --layout", folder).out())
                    .contains("engine_version_semver:0.31.0", "json:0.10.0");
            fpub("pull localhost/r --layout", folder, "-o", folder.resolve("out"))
                    .ok();
            assertThat(folder.resolve("out/mes règles.yaml")).hasBinaryContent(bytes);
        }
    }

    @Test
    void noRulesFileOfTheCorpusHasAnError() {
        assertThat(Samples.corpus("rules"))
                .isNotEmpty()
                .allSatisfy(file -> fpub("check", file).ok());
    }
}
