package dev.fpub.publishing.check;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Loads;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A check that could not finish never reads as a pass. */
class UnfinishedChecksIT {
    private static final String TYPO =
            "- required_engine_version: 0.31.0\n" + Loads.rule("evt.type = open and proc.nmae = a");

    private final ModelRegistry registry = new ModelRegistry();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        registry.close();
    }

    private Repo released() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .write("fpub.yaml", "registry: " + registry.host() + "\nplain-http: true\n")
                .commit()
                .tag("1.0.0");
        repo.fpub("push").ok();
        return repo.commit();
    }

    private void fail(String path) {
        registry.when(call -> call.is("GET", path), call -> Reply.of(503, ""));
    }

    @Test
    void aDependencyOnRulesExcusesNoTypo() {
        Repo repo = Repo.empty(folder)
                .write("rules/a.yaml", TYPO)
                .write(
                        "fpub.yaml",
                        "registry: r.example\nrulesfiles: [{name: mine, depends-on: ['falco-rules:5.1.0']}]")
                .commit()
                .tag("1.0.0");
        repo.fpub("check").exits(1).says("does not load").prints("proc.nmae");
        repo.fpub("push --layout out").exits(1);
        fpub(
                        "push localhost/a --type rulesfile --version 1.0.0 --falco 0.44 -d falco-rules:5.1.0 --layout",
                        folder.resolve("other"),
                        Samples.write(
                                Shell.SCRATCH.resolve("plugin-typo.yaml"), TYPO.replace("proc.nmae", "acme.user")))
                .exits(1)
                .says("[rules-unknown-field]");
        repo.fpub("push --layout out --ignore rules-unknown-field").ok().says("1 error waived: rules-unknown-field");
        assertThat(repo.fpub("verify --layout out --falco 0.44 --format json")
                        .exits(1)
                        .findings())
                .contains("error rules-unknown-field", "unchecked dependency-unchecked");
    }

    @Test
    void waivedFindingsAreCounted() {
        List<String> check =
                Shell.words("check --ignore rules-unknown-field", Samples.write(folder.resolve("a.yaml"), TYPO));
        assertThat(fpub(check).ok().says("1 finding waived", "does not load").err())
                .doesNotContain("no findings");
        assertThat(fpub(check, "--format json").json().get("waived").number(0)).isEqualTo(1);
    }

    @Test
    void checkingAPluginAloneSaysThatItsRulesWereLeftOut() {
        Repo repo = Repo.guide(folder, "1.0.0").write("rules/demo_rules.yaml", TYPO);
        repo.fpub("check --only demo").ok().says("1 unchecked").prints("Add --only demo-rules");
        repo.fpub("check --only demo --only demo-rules").exits(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/v2/", "/plugin/demo/", "/plugin/demo/blobs"})
    void aGateDoesNotOpenWhileTheRegistryIsDown(String path) {
        Repo repo = released()
                .plugin(
                        "FIELDS=\"[{\\\"name\\\":\\\"demo.user\\\",\\\"type\\\":\\\"string\\\",\\\"desc\\\":\\\"d\\\"}]\"");
        repo.fpub("diff --fail-on major").exits(1).prints("demo.tag");
        fail(path);
        repo.fpub("diff --fail-on major --retries 0").exits(3);
    }

    @Test
    void aPushThatCannotReadTheLastReleaseWritesNothing() {
        Repo repo = released().plugin("VERSION=\"1.0.1\"").tag("1.0.1");
        String layer = repo.fpub("inspect demo-rules --format json")
                .json()
                .get("manifests")
                .items()
                .get(0)
                .get("layer")
                .get("digest")
                .text();
        Map<String, String> before = registry.tags();
        fail(layer);
        repo.fpub("push --retries 0").exits(3);
        assertThat(registry.tags()).isEqualTo(before);
    }

    @Test
    void verifyFailsIfTheTagsCannotBeListedForAnOutage() {
        Repo repo = released();
        fail("tags/list");
        repo.fpub("verify --retries 0").exits(3);
    }
}
