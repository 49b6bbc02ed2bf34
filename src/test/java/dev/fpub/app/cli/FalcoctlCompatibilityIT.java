package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Falcoctl;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The real falcoctl as the judge. */
class FalcoctlCompatibilityIT {
    @TempDir
    Path folder;

    private final String base = RealRegistry.open().fresh();

    @Test
    void searchesAndInstallsByNameOnBothPlatforms() {
        Path index = folder.resolve("index.yaml");
        Path rules = Pushes.rulesFor("1.0.0");
        fpub(
                        "push",
                        base + "/plugin/demo",
                        Samples.plugin(""),
                        Samples.foreignPlugin(""),
                        "--type plugin --version v1.0.0 --plain-http")
                .ok();
        Pushes.push(base + "/ruleset/demo", "1.0.0", "--name demo-rules --depends-on demo:1.0.0")
                .ok();
        fpub("index", base + "/plugin/demo", base + "/ruleset/demo", "--plain-http --keyword audit --file", index)
                .ok();

        assertThat(new Falcoctl(index).run("artifact search audit").ok().out()).contains("demo-rules", "plugin/demo");
        Map.of(Samples.HOST, Samples.plugin(""), Samples.FOREIGN, Samples.foreignPlugin(""))
                .forEach((platform, binary) -> {
                    Falcoctl falcoctl = new Falcoctl(index);
                    falcoctl.install("demo-rules", platform).ok();
                    assertThat(falcoctl.installed().resolve("libdemo.so")).hasSameBinaryContentAs(binary);
                    assertThat(falcoctl.installed().resolve("demo_rules.yaml")).hasSameBinaryContentAs(rules);
                });
    }

    @Test
    void installsABareProjectPush() {
        Repo repo = Repo.guide(folder, "1.2.3").tag("1.2.3");
        repo.fpub("push --plain-http --registry", base).ok();

        Falcoctl falcoctl = new Falcoctl(folder.resolve("index.yaml"));
        falcoctl.install("demo", Samples.HOST).ok();
        assertThat(falcoctl.installed().resolve("libdemo.so")).hasSameBinaryContentAs(folder.resolve("libdemo.so"));
        assertThat(falcoctl.installed().resolve("demo_rules.yaml")).hasContent(Samples.RULES);
    }

    @Test
    void installsAssetsOfManyBlocksWithLongAccentedNames() {
        String name = "données " + "x".repeat(120) + ".bin";
        Path asset = Samples.write(folder.resolve(name), Samples.noise(1_600_000));
        fpub(
                        "push",
                        base + "/data",
                        asset,
                        "--type asset --version 1.0.0 --plain-http --index",
                        folder.resolve("index.yaml"))
                .ok();

        Falcoctl falcoctl = new Falcoctl(folder.resolve("index.yaml"));
        falcoctl.install("data", Samples.HOST).ok();
        assertThat(falcoctl.installed().resolve(name)).hasSameBinaryContentAs(asset);
    }

    @Test
    void writesTheSameConfigForEveryRulesFileOfTheCorpus() {
        Falcoctl falcoctl = Falcoctl.withoutIndex();
        List<Path> files = Samples.corpus("rules");
        for (Path file : files) {
            assertSameConfig(falcoctl, Shell.words(file, "--type rulesfile --version 1.2.3 --name some-rules"));
        }
        assertThat(files).hasSizeGreaterThan(10);
    }

    @Test
    void writesTheSameConfigAndTagsForTheSameFlags() {
        String flags =
                "--type rulesfile --version 1.2.3 --name a&b -d zeta:1.0.0|b:2.0.0|a:3.0.0 -d alpha:0.1.0 -d zeta:1.1.0 -r z:15 -r a:1.0.0 -r z:16 -t main --add-floating-tags";
        assertSameConfig(Falcoctl.withoutIndex(), Shell.words(Pushes.rulesFor("1.2.3"), flags));
    }

    private void assertSameConfig(Falcoctl falcoctl, List<String> arguments) {
        String theirs = RealRegistry.open().fresh();
        String ours = RealRegistry.open().fresh();
        falcoctl.push(theirs + ":1.2.3", arguments).ok();
        // falcoctl derives a dependency on container too, which takes a flag here.
        String policy = arguments.contains("-d") ? "derived" : "declared";
        fpub("registry push --plain-http --dependencies", policy, ours + ":1.2.3", arguments)
                .ok();
        assertThat(RealRegistry.config(ours + ":1.2.3"))
                .as(arguments.toString())
                .isEqualTo(RealRegistry.config(theirs + ":1.2.3"));
        assertThat(RealRegistry.tags(ours)).containsExactlyInAnyOrderElementsOf(RealRegistry.tags(theirs));
    }

    @Test
    void keepsTheDigestThatFalcoctlPublishedAndReadsItsArtifact() {
        String repository = base + "/demo";
        Falcoctl.withoutIndex()
                .push(
                        repository + ":1.0.0",
                        Samples.plugin(""),
                        "--type plugin --version 1.0.0 --platform",
                        Samples.HOST)
                .ok();
        String published = RealRegistry.resolve(repository + ":1.0.0");

        assertThat(fpub("push", repository, Samples.plugin(""), "--type plugin --version 1.0.0 --plain-http")
                        .ok()
                        .digest())
                .isEqualTo(published);
        assertThat(RealRegistry.resolve(repository + ":latest")).isEqualTo(published);
        assertThat(fpub("inspect --plain-http", repository).ok().out())
                .contains("plugin", "1.0.0", Samples.HOST.toString(), published);
        fpub("pull --plain-http", repository, "--output", folder).ok();
        assertThat(folder.resolve("libdemo.so")).hasSameBinaryContentAs(Samples.plugin(""));
    }

    @Test
    void countsAVersionThatOnlyFalcoctlsLatestNames() {
        Falcoctl.withoutIndex()
                .push(base + "/demo", Pushes.rulesFor("other"), "--type rulesfile --version 2.0.0")
                .ok();
        Pushes.push(base + "/demo", "1.0.0").ok().says("latest  held: 2.0.0 is published");
        Pushes.push(base + "/demo", "2.0.0").exits(1).says("demo_rules.yaml has other content");
    }
}
