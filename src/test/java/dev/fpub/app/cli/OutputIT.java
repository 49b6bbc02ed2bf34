package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Exit codes, errors and the two streams. */
class OutputIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "pusj | Did you mean 'push'?",
                "push --dryrun | Did you mean '--dry-run'?",
                "push localhost/a RULES --type rulesfile | required: --version",
                "push localhost/a RULES --type rules --version 1.0.0 | plugin, rulesfile or asset",
                "push localhost/a RULES --type asset --version 1.0 | not a semantic version",
                "push localhost/a RULES --type asset --version 01.0.0 | not a semantic version",
                "push localhost/a RULES --type asset --version 1.0.0+b | Drop the +build",
                "push localhost/Acme RULES --type asset --version 1.0.0 | lower-case",
                "push localhost/../a RULES --type asset --version 1.0.0 | invalid path segment",
                "push https://localhost/a RULES --type asset --version 1.0.0 | not a URL",
                "push localhost/a absent.yaml --type asset --version 1.0.0 | absent.yaml does not exist",
                "push localhost/a RULES --type asset --version 1.0.0 -t a/b | not a valid tag",
                "push localhost/a RULES --type asset --version 1.0.0 -d Json:1.0.0 | not a valid name",
                "push localhost/a RULES --type asset --version 1.0.0 --ignore rules-unknown-feld | 'rules-unknown-field'",
                "inspect localhost/a --username me | --password-stdin",
                "inspect localhost/a --ca-file RULES | no certificate",
                "verify --falco 0.20 | from 0.33"
            })
    void badUsageExitsTwoWithTheCauseAndAFix(String command, String explanation) {
        String arguments = command.replace("RULES", Pushes.rulesFor("1.0.0").toString()) + " --layout " + folder;
        Run text = fpub(arguments).exits(2).says("error: ", explanation, "  fix: ");
        assertThat(text.out()).isEmpty();
        assertThat(text.err()).doesNotContain("at dev.fpub");

        Json error = fpub(arguments, "--format json").exits(2).json().get("error");
        assertThat(error.get("message").text() + error.get("fix").text()).contains(explanation);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void registryNetworkAndDiskFaultsExitThree() {
        fpub("inspect --plain-http", RealRegistry.open().fresh()).exits(3).says("was not found");
        fpub("inspect --retries 0", RealRegistry.open().fresh()).exits(3).says("--plain-http");
        fpub("inspect --plain-http --retries 0 -v 127.0.0.1:" + RealRegistry.freePort() + "/a")
                .exits(3)
                .says("cannot connect", "at dev.fpub");
        Pushes.push("localhost/a", "1.0.0", "--layout", Samples.write(folder.resolve("a-file"), ""))
                .exits(3)
                .says("cannot write");
    }

    @Test
    void colourAndTheProgressBarAreForATerminalOnly() {
        Path asset = Samples.write(folder.resolve("large.bin"), Samples.noise(2 << 20));
        BiFunction<Fpub, String, String> err = (fpub, flags) -> fpub.run(
                        "push",
                        RealRegistry.open().fresh(),
                        asset,
                        "--type asset --version 1.0.0 --platform linux/amd64 --plain-http",
                        flags)
                .ok()
                .err();

        assertThat(err.apply(Fpub.PLAIN.onTerminal(), "")).contains("\u001b[36mnotice", "100% of 2 MiB");
        assertThat(List.of(
                        err.apply(Fpub.PLAIN, ""),
                        err.apply(Fpub.PLAIN.onTerminal().with("NO_COLOR", 1), ""),
                        err.apply(Fpub.PLAIN.onTerminal(), "--log-format text")))
                .allSatisfy(text -> assertThat(text).contains("notice: ").doesNotContain("\u001b", "\r"));
        assertThat(err.apply(Fpub.PLAIN, "--log-level warn")).isEmpty();
        assertThat(err.apply(Fpub.PLAIN, "--log-format json").lines())
                .isNotEmpty()
                .allSatisfy(line -> assertThat(Json.parse(line.getBytes(UTF_8))).isPresent());
    }

    @Test
    void textFromAPluginStaysTextEverywhere() {
        Repo repo = Repo.guide(folder, "1.0.0").plugin("HOSTILE").tag("1.0.0");
        repo.fpub("push --layout out").ok();
        Index index = Index.read(folder.resolve("index.yaml"));
        assertThat(index.entries()).extracting(Entry::name).containsExactly("demo", "demo-rules");
        assertThat(index.entries().get(0).node().get("description").text())
                .contains("\u001b[31m\n::error::forged\n- name: evil");

        for (String format : List.of("text", "json")) {
            String out = fpub(
                            "inspect ghcr.io/acme/demo-plugin/plugin/demo --format",
                            format,
                            "--layout",
                            folder.resolve("out"))
                    .ok()
                    .out();
            assertThat(out).contains("forged").doesNotContain("\u001b", "\n::error", String.valueOf((char) 0x202e));
        }
    }
}
