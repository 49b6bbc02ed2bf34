package dev.fpub.publishing.startup;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.DeploymentRecords;
import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The real Falco starts on a falco.yaml if fpub says so, and runs the same rules. */
class RealStartIT {
    private static final String RULES = """
        - {rule: A one, desc: d, condition: evt.type = open, output: o, priority: NOTICE, tags: [x]}
        - {rule: B two two, desc: d, condition: evt.type = execve, output: o, priority: ERROR, tags: [x, y]}
        - {rule: C off, desc: d, condition: evt.type = close, output: o, priority: ERROR, enabled: false}
        - {rule: D skipped, desc: d, condition: evt.type = close and no.such = 1, output: o, priority: ERROR, skip-if-unknown-filter: true}
        - {rule: E echo, desc: d, condition: echo.text = a, output: o, priority: ERROR, source: echo}
        - {rule: F foreign, desc: d, condition: 'not even (', output: o, priority: ERROR, source: nowhere}
        """;

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "priority: ERROR",
                "priority: err",
                "priority: error\npriority: debug",
                "rule_matching: ALL",
                "rules: [{enable: {rule: '*'}}]",
                "rules: [{disable: {rule: '*two'}}]",
                "rules: [{disable: {rule: '*'}}, {enable: {rule: 'C*', tag: y}}]",
                "rules: [{enable: {rule: C off}, disable: {rule: A one}}]",
                "rules: [{disable: {tag: [x]}}]",
                "rules: [{disable: A one}]",
                "rules: [{disable: {rule: ''}}]",
                "rules: text",
                "rules:",
                "append_output: [{extra_output: '%proc.name'}]",
                "append_output: [{extra_output: '%echo.text'}]\n@echo",
                "append_output: [{match: {source: echo}, extra_output: '%echo.text %evt.num'}]\n@echo",
                "append_output: [{match: {tags: [x, z]}, extra_output: '%no.such'}]",
                "append_output: [{match: {rule: C off}, extra_fields: [no.such]}]",
                "append_output: [{extra_fields: [{a: '%proc.name'}, proc.pid]}]",
                "append_output: [{extra_fields: proc.pid}]",
                "append_output: [{extra_output: '100%'}]",
                "append_output: [text]",
                "append_output: {extra_output: '%no.such'}",
                "append_output: [{extra_output: '%static.a'}]\nstatic_fields: {a: b}\n@echo",
                "append_output: [{extra_output: '%static.b'}]\nstatic_fields: {a: b}",
                "append_output: [{extra_output: '%container.id'}]",
                "@echo",
                "@echo\nload_plugins: []",
                "@echo\nload_plugins: echo",
                "@echo\nload_plugins:",
                "@echo\nload_plugins: [echo, echo]",
                "load_plugins: [echo]",
                "plugins: [{name: echo}]\nload_plugins: []",
                "plugins: [{name: echo, library_path: /no/such.so}]",
                "rules_file:",
                "log_level: INFO",
                "file_output: {enabled: true}",
                "program_output: {enabled: true}",
                "stdout_output: {enabled: false}",
                "engine: {kind: ebpf}",
                "config_files: [@folder/more.yaml]\nrules: [{disable: {rule: A one}}]",
                "config_files: [{path: @folder/more.yaml, strategy: override}]\nrules: [{disable: {rule: A one}}]",
                "config_files: [{path: @folder/more.yaml, strategy: add-only}]\nrules: [{disable: {rule: A one}}]",
                "config_files: [@folder/falco.yaml]",
                "rules_files: [@folder/empty]",
                "rules_files: [@folder/more.txt]",
                "rules_files: @folder/rules.yaml"
            })
    void fpubAndFalcoAgree(String settings) {
        RealFalco falco = new RealFalco(Peers.find("falco"), folder);
        String release = falco.release();
        Samples.write(folder.resolve("rules.yaml"), RULES);
        Samples.write(folder.resolve("more.yaml"), "rules: [{enable: {rule: C off}}]");
        Samples.write(folder.resolve("more.txt"), "- [");
        Samples.write(folder.resolve("empty/README"), "");
        // Of a key that is repeated, Falco reads the first.
        Path config = Samples.write(
                folder.resolve("falco.yaml"),
                (settings
                                + "\nrules_files: [@folder/rules.yaml]\nstdout_output: {enabled: true}\nengine: {kind: nodriver}\nlog_stderr: true\nlog_syslog: false\nlog_level: debug\n")
                        .replace("@echo", "plugins: [{name: echo, library_path: " + Samples.echo("") + "}]")
                        .replace("@folder", folder.toString()));
        Run real = Shell.in(folder).run(falco.program(), "--dry-run -c", config);
        List<String> arguments =
                Shell.words(config, "--root / --falco", release, "--format json --plugin", Samples.echo(""));

        Run check = fpub("check", arguments);
        assertThat(check.exitCode()).as("%s%s", real.err(), check.out()).isEqualTo(real.exitCode() == 0 ? 0 : 1);
        if (real.exitCode() == 0) {
            assertThat(DeploymentRecords.enabled(fpub("rules", arguments)))
                    .isEqualTo(Pattern.compile("(?m):    ([A-F] \\w.*)$")
                            .matcher(real.err())
                            .results()
                            .map(rule -> rule.group(1))
                            .distinct()
                            .sorted()
                            .toList());
        }
    }
}
