package dev.fpub.command.promote;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PromoteIT {
    private static final String STAGING = "--registry s.example/stage";
    private static final String FROM = "--from s.example/stage";

    @TempDir
    Path folder;

    @Test
    void anEntryNeverMovesToARepositoryWithNoLatest() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0");
        String index = project.repo().commit().read("index.yaml");

        project.fpub("push --snapshot", STAGING)
                .ok()
                .says("--no-index", "the index sends users of demo to " + Releaser.PLUGIN);
        project.fpub("index", STAGING).ok();
        project.fpub(Pushes.of("s.example/other", "2.0.0-rc1", "--name demo-rules --index index.yaml"))
                .ok();
        project.fpub("index s.example/other:2.0.0-rc1").ok();
        assertThat(project.release("1.0.1", STAGING, "--no-index --strict").findings())
                .isEmpty();
        assertThat(project.repo().read("index.yaml")).isEqualTo(index);

        project.fpub("push", STAGING).ok();
        assertThat(project.repo().read("index.yaml")).contains("s.example").doesNotContain("r.example");
        assertThat(project.json("promote 1.0.1 --strict", FROM).ok().findings()).isEmpty();
        assertThat(project.repo().read("index.yaml")).isEqualTo(index);
    }

    @Test
    void copiesAReleaseWithItsSignaturesWithNoBuildAndNoKey() {
        String staging = RealRegistry.open().fresh();
        String production = RealRegistry.open().fresh();
        Repo repo = Repo.guide(folder, "1.0.0")
                .write(
                        "fpub.yaml",
                        "registry: " + production
                                + "\nplain-http: true\nplugins: [{name: demo}]\nsign: {key: 'env://KEY', public-key: '"
                                + Keys.publicUrl("p256") + "'}\n")
                .commit()
                .tag("1.0.0");
        Fpub withKey = Fpub.PLAIN.with("KEY", Samples.text(Keys.key("p256")));
        Run staged = withKey.run("push --no-index --format json --registry", staging, "-C", folder)
                .ok();
        withKey.run("push --layout dist/out --index dist/pushed.yaml -C", folder)
                .ok();
        Shell.in(folder).run("rm libdemo.so").ok();

        repo.fpub("promote v1.0.0 --dry-run --from", staging).ok();
        assertThat(RealRegistry.tags(production + "/plugin/demo")).isEmpty();
        assertThat(folder.resolve("index.yaml")).doesNotExist();

        assertThat(repo.fpub("promote v1.0.0 --strict --format json --from", staging)
                        .ok()
                        .each("digest"))
                .isEqualTo(staged.each("digest"));
        for (String path : List.of("/plugin/demo", "/ruleset/demo")) {
            assertThat(RealRegistry.tags(production + path)).contains("1.0.0", "1.0", "1", "latest");
            Keys.cosignVerify("p256", production + path + ":latest").ok();
        }
        assertThat(repo.read("index.yaml")).isEqualTo(repo.read("dist/pushed.yaml"));
        assertThat(repo.fpub("promote 1.0.0 --format json --from", staging).ok().each("changed"))
                .containsExactly("false", "false");
    }

    @Test
    void anUnsignedReleaseIsSignedOnTheWayOrNotPromoted() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0", STAGING, "--no-index");
        String publicKey = "--public-key " + Keys.publicUrl("p256");

        project.fpub("promote 1.0.0 --sign-key env://UNSET", FROM, publicKey)
                .exits(2)
                .says("env://UNSET");
        assertThat(folder.resolve("out/r.example")).doesNotExist();
        project.fpub("promote 1.0.0 --sign-key", Keys.key("p256"), FROM, publicKey)
                .ok();
        assertThat(project.json("verify").ok().findings()).isEmpty();

        project.release("1.0.1", STAGING, "--no-index");
        assertThat(project.json("promote 1.0.1", FROM).exits(1).findings()).containsOnly("error signature-not-made");
        project.fpub("promote 1.0.1 --ignore signature-not-made", FROM).ok();
        project.fpub("promote 1.0.1 --to-tag stable").exits(1).says("fpub sign " + Releaser.RULES + ":1.0.1");
        project.fpub("promote 1.0.0 --to-tag stable").ok();
    }

    @Test
    void signRequiredHoldsForAFirstReleaseThatIsPromoted() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0", STAGING, "--no-index");
        project.repo()
                .write("fpub.yaml", project.repo().read("fpub.yaml") + "sign: {required: true}\n")
                .commit();

        project.fpub("promote 1.0.0 --dry-run", FROM).ok().says("a real run would stop here");
        project.fpub("promote 1.0.0", FROM).exits(1).says("sign.required");
        assertThat(folder.resolve("out/r.example")).doesNotExist();

        project.fpub("sign --key", Keys.key("p256"), STAGING).ok();
        project.fpub("promote 1.0.0", FROM).ok();
    }

    @Test
    void hasTheGuardsOfAPush() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0", STAGING, "--no-index");
        project.release("1.1.0", STAGING, "--no-index");
        project.repo()
                .write("rules/demo_rules.yaml", Samples.RULES + "# other\n")
                .commit();
        project.fpub("push --version 1.1.0").ok();
        project.release("2.0.0");

        project.fpub("promote 1.0.0", FROM).ok().says("held: 2.0.0 is published");
        project.fpub("promote 1.1.0", FROM).exits(1).says("already published as");
        project.fpub("promote 3.0.0", FROM).exits(1).says("no version 3.0.0");
        project.fpub("promote 1.0.0").exits(2).says("--from or --to-tag");
        project.fpub("promote 1.0.0 --from r.example/prod").exits(2).says("the registry that the project publishes to");
        project.fpub("yank 1.0.0", STAGING).ok();
        project.fpub("promote 1.0.0", FROM).exits(1).says("is yanked");
    }

    @Test
    void halfOfAReleaseIsNotPromoted() {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0", STAGING, "--no-index --only demo");

        assertThat(project.json("promote 1.0.0", FROM).exits(1).findings()).containsExactly("error dependency-missing");
        project.fpub("promote 1.0.0 --to-tag stable", STAGING).exits(1).says("demo-rules:1.0.0");
        assertThat(folder.resolve("out/r.example")).doesNotExist();
    }

    @Test
    void aChannelMovesOnEveryArtifactAndNeverToAYankedVersion() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0", "1.2.0").forEach(project::release);
        project.withoutBuild().fpub("tags demo-rules --yank 1.2.0").ok();

        project.fpub("promote 1.1.0 --to-tag stable").ok();
        project.fpub("promote 1.2.0 --to-tag stable").exits(1).says("is yanked");
        project.fpub("promote 9.0.0 --to-tag stable").exits(1).says("no version 9.0.0");
        Stream.of("latest", "1.1", "2.0.0", "yanked-1.0.0")
                .forEach(tag -> project.fpub("promote 1.0.0 --to-tag", tag).exits(2));
        project.fpub("promote 1.0.0 --to-tag stable --dry-run").ok().says("stable  moves from 1.1.0");

        assertThat(Stream.of("demo:stable", "demo-rules:stable").map(project::versionAt))
                .containsOnly("1.1.0");
        assertThat(project.json("tags demo").ok().json().get("channelTags").items())
                .extracting(channel ->
                        channel.get("tag").text() + " " + channel.get("points").text())
                .containsExactly("stable 1.1.0");
    }
}
