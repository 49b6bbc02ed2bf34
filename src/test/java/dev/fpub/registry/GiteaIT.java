package dev.fpub.registry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Falcoctl;
import dev.fpub.support.Fpub;
import dev.fpub.support.Gitea;
import dev.fpub.support.Keys;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A release's whole life on a second real registry, which has its own tokens and permissions. */
class GiteaIT {
    private static Gitea gitea;
    private static Fpub writer;
    private static String readToken;

    @TempDir
    Path folder;

    @BeforeAll
    static void startGitea() {
        gitea = new Gitea();
        writer = as(gitea.token("write:package"));
        readToken = gitea.token("read:package");
    }

    @AfterAll
    static void stopGitea() {
        Optional.ofNullable(gitea).ifPresent(Gitea::close);
    }

    private static Fpub as(String token) {
        return Keys.FPUB.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", token);
    }

    private Repo project(String registry) {
        return Repo.guide(folder.resolve("repo"), "1.0.0")
                .write(
                        "fpub.yaml",
                        "registry: " + registry
                                + "\nplain-http: true\nplugins: [{files: 'dist/*/libdemo.so'}]\nsign: {key: "
                                + Keys.key("a") + ", public-key: '" + Keys.publicUrl("a") + "'}\n");
    }

    private static Repo tagged(Repo repo, String version) {
        String definition = "VERSION=\"" + version + "\"";
        return repo.copy(Samples.plugin(definition), "dist/host/libdemo.so")
                .copy(Samples.foreignPlugin(definition), "dist/foreign/libdemo.so")
                .commit()
                .tag(version);
    }

    private Run run(Fpub fpub, Object... parts) {
        return fpub.run(Shell.words(parts), "-C", folder.resolve("repo"));
    }

    private String versionAt(String reference) {
        return run(writer, "inspect --format json", reference)
                .ok()
                .json()
                .get("version")
                .text();
    }

    @Test
    void fromASignedReleaseToAnInstallFromAMirror() {
        String owner = gitea.owner("acme", "public");
        String plugin = owner + "/demo/plugin/demo";
        Repo repo = project(owner + "/demo");
        tagged(repo, "1.0.0");
        String digest = run(writer, "push --format json").ok().each("digest").get(0);

        Run again = run(writer, "push --format json").ok();
        assertThat(again.each("digest").get(0)).isEqualTo(digest).isEqualTo(RealRegistry.resolve(plugin + ":latest"));
        assertThat(again.each("changed")).containsOnly("false");
        Keys.cosignVerify("a", plugin + ":1.0.0").ok();

        for (String version : List.of("1.1.0", "1.0.1")) {
            tagged(repo, version);
            run(writer, "push").ok();
        }
        assertThat(Stream.of("latest", "1", "1.0").map(tag -> versionAt(plugin + ":" + tag)))
                .containsExactly("1.1.0", "1.1.0", "1.0.1");

        run(writer, "promote 1.0.1 --to-tag stable").ok();
        run(writer, "promote 1.1.0 --to-tag stable").ok();
        assertThat(versionAt(plugin + ":stable")).isEqualTo("1.1.0");
        Run yank = run(writer, "yank 1.1.0").ok();
        assertThat(yank.out() + yank.err()).contains("falcoctl artifact install demo:1.0.1 --plain-http");
        assertThat(Stream.of("latest", "stable", "1.1.0").map(tag -> versionAt(plugin + ":" + tag)))
                .containsExactly("1.0.1", "1.0.1", "1.1.0");
        run(Fpub.PLAIN, "verify --anonymous").ok();

        Path mirrored = folder.resolve("mirror.yaml");
        writer.run(
                        "copy --plain-http --index",
                        repo.root().resolve("index.yaml"),
                        "--to",
                        gitea.owner("site", "public"),
                        "--output",
                        mirrored)
                .ok();
        run(Fpub.PLAIN, "verify --anonymous --index", mirrored).ok();

        for (Path index : List.of(repo.root().resolve("index.yaml"), mirrored)) {
            Falcoctl falcoctl = new Falcoctl(index).verifying();
            falcoctl.install("demo", Samples.FOREIGN).ok().prints("Signature successfully verified");
            assertThat(falcoctl.installed().resolve("libdemo.so"))
                    .hasSameBinaryContentAs(repo.root().resolve("dist/foreign/libdemo.so"));
        }
    }

    @Test
    void aPrivateOwnerAndATokenThatMayOnlyRead() {
        Repo repo = tagged(project(gitea.owner("hidden", "private") + "/demo"), "1.0.0");
        Fpub reader = as(readToken);

        run(reader, "push").exits(3).says("401", "may push to");
        assertThat(repo.root().resolve("index.yaml")).doesNotExist();
        run(reader, "push --dry-run").ok();
        run(as("wrong"), "push").exits(3);

        run(writer, "push").ok();
        run(reader, "verify").ok();
        run(Fpub.PLAIN, "verify --anonymous").exits(1).prints("without credentials was answered with 401");
        run(reader, "yank 1.0.0").exits(3);
        run(reader, "verify").ok();
    }
}
