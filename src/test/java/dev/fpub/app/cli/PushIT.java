package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.registry.oci.Digest;
import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The falcoctl form of push, against a real registry. */
class PushIT {
    @TempDir
    Path folder;

    private final String repository = RealRegistry.open().fresh() + "/demo";

    private Run pushPlugin(Object... more) {
        return fpub("push", repository, "--type plugin --version 1.0.0 --plain-http", Shell.words(more));
    }

    private Run pushRules(Object... more) {
        return fpub("push", repository, "--type rulesfile --version 1.0.0 --plain-http", Shell.words(more));
    }

    @Test
    void printsOnlyTheReferenceAndWritesFourTags() {
        Run run = Pushes.push(repository, "1.2.3").ok();
        assertThat(run.out()).isEqualTo(repository + "@" + RealRegistry.resolve(repository + ":latest") + "\n");
        assertThat(RealRegistry.tags(repository)).containsExactlyInAnyOrder("1.2.3", "1.2", "1", "latest");
    }

    @Test
    void runsTheGuidesCommandWithOnlyTheNameChanged() {
        fpub(
                        "registry push",
                        repository + ":1.0.0",
                        "--config /dev/null --type plugin --version 1.0.0 --tag latest --tag 1 --tag 1.0 --platform",
                        Samples.HOST,
                        "--requires plugin_api_version:2.0.0 --depends-on demo-rules:1.0.0 --name demo --plain-http",
                        Samples.plugin(""))
                .ok();
        assertThat(RealRegistry.tags(repository)).containsExactlyInAnyOrder("1.0.0", "1.0", "1", "latest");
        assertThat(fpub("--log-level debug --disable-styling inspect --plain-http", repository)
                        .ok()
                        .out())
                .contains("plugin_api_version:2.0.0", "demo-rules:1.0.0");
    }

    @Test
    void aBackportLeavesLatestAndSaysWhy() {
        String newest = Pushes.push(repository, "2.0.0").ok().digest();
        Run run = Pushes.push(repository, "1.4.1", "--format json").ok();
        assertThat(run.out())
                .isEqualTo(
                        "{\"artifacts\":[{\"name\":\"demo\",\"type\":\"rulesfile\",\"version\":\"1.4.1\",\"repository\":\""
                                + repository + "\",\"digest\":\"" + RealRegistry.resolve(repository + ":1")
                                + "\",\"tags\":[\"1.4.1\",\"1.4\",\"1\"],\"heldTags\":[{\"tag\":\"latest\",\"reason\":\"2.0.0 is published and is higher than 1.4.1\"}],\"changed\":true}]}\n");
        assertThat(RealRegistry.resolve(repository + ":latest")).isEqualTo(newest);
    }

    @Test
    void refusesWhenEveryTagIsHeldUnlessForced() {
        Pushes.push(repository, "2.0.0").ok();
        Pushes.push(repository + ":latest", "1.0.0").exits(1).says("none of the tags that you named", "--force");
        String forced =
                Pushes.push(repository + ":latest", "1.0.0", "--force").ok().digest();
        assertThat(RealRegistry.resolve(repository + ":latest")).isEqualTo(forced);
    }

    @Test
    void aPreReleaseTakesNoFloatingTagButOtherTagsMoveFreely() {
        Pushes.push(repository, "2.1.0-rc1", "--add-floating-tags -t latest -t main")
                .ok()
                .says("is a pre-release");
        String older = Pushes.push(repository + ":main", "1.0.0").ok().digest();
        assertThat(RealRegistry.tags(repository)).containsExactlyInAnyOrder("2.1.0-rc1", "main", "channel.main.1");
        assertThat(RealRegistry.resolve(repository + ":main")).isEqualTo(older);
    }

    @Test
    void aReleaseNeverChanges() {
        String digest = Pushes.push(repository, "1.0.0").ok().digest();
        Run again = Fpub.PLAIN
                .with("SOURCE_DATE_EPOCH", 1_700_000_000)
                .run(Pushes.of(repository, "1.0.0", "--annotation-source https://example.com --format json"))
                .ok();
        assertThat(again.artifact(0).get("digest").text()).isEqualTo(digest);
        assertThat(again.artifact(0).get("changed").value()).isEqualTo(false);

        pushRules(Pushes.rulesFor("other")).exits(1).says("demo_rules.yaml has other content");
        Pushes.push(repository, "1.0.0", "-d json:0.7.0").exits(1).says("dependencies: published [], now [json:0.7.0]");
        Pushes.push(repository, "1.1.0", "-t 1.0.0").exits(1).says("the tag 1.0.0 is a release");
        assertThat(RealRegistry.resolve(repository + ":1.0.0")).isEqualTo(digest);
        assertThat(pushRules(Pushes.rulesFor("other"), "--force").ok().digest())
                .isNotEqualTo(digest)
                .isEqualTo(RealRegistry.resolve(repository + ":1.0.0"));
    }

    @Test
    void anotherSetOfPlatformsIsOtherContent() {
        pushPlugin(Samples.plugin("")).ok();
        pushPlugin(Samples.plugin(""), Samples.foreignPlugin("")).exits(1).says("platforms: published");
    }

    @Test
    void aDryRunGivesTheRealDigestAndWritesNothing() {
        Path index = folder.resolve("index.yaml");
        String planned = Pushes.push(repository, "1.0.0", "--dry-run --index", index)
                .ok()
                .says("latest  new")
                .digest();
        assertThat(RealRegistry.tags(repository)).isEmpty();
        assertThat(index).doesNotExist();
        assertThat(Pushes.push(repository, "1.0.0").ok().digest()).isEqualTo(planned);
    }

    @Test
    void platformsGetGosNamesAndMustMatchTheFile() {
        pushPlugin(Samples.plugin(""), "--platform", Samples.FOREIGN)
                .exits(1)
                .says("the binary is for " + Samples.HOST);
        pushPlugin(Samples.plugin(""), Samples.plugin("ID=5")).exits(2).says("are both for");
        pushPlugin(Samples.plugin(""), Samples.foreignPlugin(""), "--platform", Samples.HOST)
                .exits(2)
                .says("2 files but 1 --platform");
        assertThat(RealRegistry.tags(repository)).isEmpty();

        Map<String, String> uname = Map.of("amd64", "linux/x86_64", "arm64", "linux/aarch64");
        pushPlugin(
                        Samples.plugin(""),
                        Samples.foreignPlugin(""),
                        "--platform",
                        uname.get(Samples.HOST.architecture()),
                        "--platform",
                        uname.get(Samples.FOREIGN.architecture()))
                .ok()
                .says("linux/x86_64 is published as linux/amd64");
        assertThat(Run.texts(fpub("inspect --plain-http --format json", repository)
                        .json()
                        .get("platforms")))
                .containsExactly("linux/amd64", "linux/arm64");
    }

    @Test
    void whatNoFalcoLoadsIsRefusedAndWhatFalcoLoadsOnlyWarns() {
        Path fake = Samples.write(folder.resolve("libfake.so"), "not a library");
        pushPlugin(fake, "--platform linux/amd64").exits(1).says("plugin-not-elf");
        pushPlugin(Samples.plugin("NO_CONTACT")).exits(1).says("plugin_get_contact");
        pushPlugin(Samples.plugin("CRASHES"), "--dry-run").ok();
        pushPlugin(Samples.plugin("CRASHES"), "--load").exits(1).says("plugin-load-crash");
        pushPlugin(Samples.plugin("PANICS"), "--load").exits(1).says("plugin-crash");
        assertThat(RealRegistry.tags(repository)).isEmpty();

        pushPlugin(Samples.plugin("NAME=\"other\""), "--load --dry-run").ok().says("warning:", "plugin-name-mismatch");
        pushPlugin(fake, "--platform linux/amd64 --ignore plugin-not-elf").ok();
    }

    @Test
    void loadsThePluginOnRequest() {
        pushPlugin(Samples.plugin("API=\"3.11.0\""), "--load").ok();
        assertThat(fpub("inspect --plain-http", repository).out()).contains("plugin_api_version:3.11.0");
    }

    @Test
    void takesTheHighestNeedOfEveryBlockInEveryFileOfAFolder() throws IOException {
        Samples.write(
                folder.resolve("rules/a.yaml"),
                "- required_engine_version: 15\n- required_plugin_versions: [{name: json, version: 0.10.0}]\n- required_engine_version: 0.26.0\n");
        Samples.write(
                folder.resolve("rules/deep/b.yml"),
                "- required_engine_version: 9\n- required_plugin_versions:\n  - {name: json, version: 0.9.0}\n  - {name: audit, version: 1.0.0, alternatives: [{name: eks, version: 2.0.0}]}\n");
        Samples.write(folder.resolve("rules/README.md"), "# not rules");
        Path link = Files.createSymbolicLink(folder.resolve("rules/linked.yaml"), Pushes.rulesFor("1.0.0"));

        pushRules(folder.resolve("rules")).ok().says("[rules-symlink-skipped]");
        assertThat(RealRegistry.config(repository + ":1.0.0"))
                .isEqualTo(
                        "{\"name\":\"demo\",\"version\":\"1.0.0\",\"dependencies\":[{\"name\":\"json\",\"version\":\"0.10.0\"},"
                                + "{\"name\":\"audit\",\"version\":\"1.0.0\",\"alternatives\":[{\"name\":\"eks\",\"version\":\"2.0.0\"}]}],\"requirements\":[{\"name\":\"engine_version_semver\",\"version\":\"0.26.0\"}]}");
        assertThat(fpub("pull --plain-http", repository, "-o", folder.resolve("out"))
                        .ok()
                        .out()
                        .lines())
                .containsExactly(folder + "/out/a.yaml", folder + "/out/b.yml");

        pushRules(link, "--force").ok();
        fpub("pull --plain-http", repository, "-o", folder.resolve("out")).ok();
        assertThat(folder.resolve("out/linked.yaml")).hasSameBinaryContentAs(link);
    }

    @Test
    void flagsReplaceWhatTheRulesStateWithAWarning() {
        Path rules = Samples.write(
                folder.resolve("r.yaml"),
                "- required_engine_version: 15\n- required_plugin_versions: [{name: json, version: 0.7.0}]\n");
        pushRules(rules, "--depends-on demo:1.0.0 --requires other:1")
                .ok()
                .says("dropped json:0.7.0", "dropped engine_version_semver:0.15.0");
        assertThat(RealRegistry.config(repository + ":1.0.0")).doesNotContain("json", "engine");
    }

    @Test
    void anArchiveIsReadAndPublishedAsItIs() {
        Samples.write(folder.resolve("in/r.yaml"), Samples.RULES);
        Shell.in(folder).run("tar czf rules.tar.gz -C in .").ok();
        pushRules(folder.resolve("rules.tar.gz")).ok();
        assertThat(fpub("inspect --plain-http", repository).out())
                .contains(
                        "engine_version_semver:0.31.0",
                        Digest.of(Samples.bytes(folder.resolve("rules.tar.gz"))).toString());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "tar czf a.tar.gz r.yaml; truncate -s -9 a.tar.gz | cut short",
                "tar cf a.tar r.yaml; truncate -s 600 a.tar; gzip a.tar | cannot unpack",
                "ln -s r.yaml l.yaml; tar czf a.tar.gz r.yaml l.yaml | is a link",
                "ln r.yaml h.yaml; tar czf a.tar.gz r.yaml h.yaml | is a link",
                "tar czPf a.tar.gz --transform s,^,../, r.yaml | has '..'",
                "mkdir d; cp r.yaml d; tar czf a.tar.gz d/r.yaml | no folder entry",
                "tar czf a.tar.gz --format pax --pax-option comment=x r.yaml | global header",
                "cp r.yaml a.tar.gz | cannot unpack"
            })
    void refusesAnArchiveThatFalcoctlCouldNotUnpack(String making, String reason) {
        Samples.write(folder.resolve("r.yaml"), Samples.RULES);
        Shell.in(folder).script(making).ok();
        pushRules(folder.resolve("a.tar.gz")).exits(1).says(reason, "archive-invalid");
        assertThat(RealRegistry.tags(repository)).isEmpty();
    }

    @Test
    void writesNothingUntilEveryInputIsValid() {
        Path broken = Samples.write(folder.resolve("broken.yaml"), "- rule: a\n  desc: [\n- rule: b\n");
        pushRules(Pushes.rulesFor("1.0.0"), broken).exits(1).says("broken.yaml:3: invalid YAML");
        pushRules(Pushes.rulesFor("1.0.0"), Pushes.rulesFor("2.0.0"))
                .exits(1)
                .says("would both be installed as demo_rules.yaml");
        pushRules(Pushes.rulesFor("1.0.0"), "--index", Samples.write(folder.resolve("index.yaml"), "name: x\n"))
                .exits(1)
                .says("index.yaml:1");
        assertThat(RealRegistry.tags(repository)).isEmpty();
    }

    @Test
    void orasReadsALayout() {
        String digest = fpub(
                        "push ghcr.io/acme/demo", Samples.plugin(""), "--type plugin --version 1.0.0 --layout", folder)
                .ok()
                .digest();
        Shell.in(folder)
                .run("oras cp --from-oci-layout ghcr.io/acme/demo:latest --to-plain-http", repository + ":copied")
                .ok();
        assertThat(RealRegistry.resolve(repository + ":copied")).isEqualTo(digest);
        assertThat(fpub("inspect ghcr.io/acme/demo:1 --layout", folder).ok().out())
                .contains(digest);
    }
}
