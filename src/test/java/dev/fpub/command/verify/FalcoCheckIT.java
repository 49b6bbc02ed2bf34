package dev.fpub.command.verify;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Keys;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FalcoCheckIT {
    @TempDir
    Path folder;

    private Run push(String name, String type, Path file, Object... more) {
        return fpub(
                        "push r.example/" + name,
                        file,
                        "--type",
                        type,
                        "--version 1.0.0 --layout out --index index.yaml -C",
                        folder,
                        Shell.words(more))
                .ok();
    }

    private Run pushRules(String name, String text, Object... more) {
        return push(name, "rulesfile", Samples.write(folder.resolve(name + ".yaml"), text), more);
    }

    private Run verify(Object... more) {
        return fpub("verify --layout out --format json -C", folder, Shell.words(more));
    }

    @Test
    void tellsABinaryFromItsMetadata() {
        push("demo", "plugin", Samples.plugin(""), "-r plugin_api_version:3.12.0");
        push("newer", "plugin", Samples.plugin("API=\"3.12.0\" -O2"), "-r plugin_api_version:3.0.0");
        assertThat(verify("demo --falco 0.40").exits(1).out())
                .contains("only its metadata is at fault, since the binary asks for 3.0.0");
        assertThat(verify("newer --falco 0.40").exits(1).out())
                .contains("the binary itself is at fault, though its metadata says 3.0.0");
        assertThat(verify("--falco 0.44").ok().findings()).isEmpty();
        assertThat(verify("demo --falco 0.99").ok().findings()).containsExactly("unchecked falco-unchecked");
    }

    @Test
    void runsPublishedCodeOnlyWhenAsked() {
        push("demo", "plugin", Samples.plugin("CRASHES"), "-r plugin_api_version:3.0.0");
        assertThat(verify("--falco 0.44").ok().findings()).isEmpty();
        assertThat(verify("--falco 0.44 --load").exits(1).findings()).containsExactly("error plugin-load-crash");
    }

    @Test
    void runsNoCodeWhoseSignatureCouldNotBeChecked() {
        push(
                "demo",
                "plugin",
                Samples.plugin("CRASHES"),
                "-r plugin_api_version:3.0.0 --public-key env://UNSET --sign-key",
                Keys.key("p256"));

        assertThat(verify("--falco 0.44 --load").exits(1).findings())
                .singleElement()
                .asString()
                .endsWith("signature-unchecked");
    }

    @Test
    void findsABinaryThatNoFalcoLoads() {
        push("demo", "plugin", Samples.plugin("VERSION=\"v1.0.0\""));
        assertThat(verify("--falco 0.44").exits(1).findings()).containsExactly("error plugin-bad-version");
    }

    @Test
    void loadsRulesWithThePluginAndTheRulesThatTheyDependOn() {
        push("demo", "plugin", Samples.plugin(""));
        pushRules("common", "- {macro: named, condition: demo.user exists}");
        pushRules("good", Samples.RULES.replace("= root", "= root and named"), "-d demo:1.0.0 -d common:1.0.0");
        pushRules("bad", Samples.RULES.replace("demo.user =", "demo.usr ="), "-d demo:1.0.0");
        assertThat(verify("good --falco 0.44").ok().findings()).isEmpty();
        assertThat(verify("bad --falco 0.44").exits(1).findings()).containsExactly("error rules-unknown-field");
        verify("bad").ok();
    }

    @Test
    void comparesTheEngineOfTheFilesAndOfTheMetadata() {
        pushRules("stated", "- required_engine_version: 0.50.0");
        pushRules("typed", "- required_engine_version: 0.31.0", "-r engine_version_semver:0.50.0");
        assertThat(verify("stated --falco 0.40").exits(1).out())
                .contains("themselves are at fault")
                .doesNotContain("metadata");
        assertThat(verify("typed --falco 0.40").exits(1).out()).contains("only its metadata is at fault");
        assertThat(verify("--falco 0.41").ok().findings()).isEmpty();
    }
}
