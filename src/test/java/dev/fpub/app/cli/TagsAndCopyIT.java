package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.Keys;
import dev.fpub.support.Pushes;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TagsAndCopyIT {
    @TempDir
    Path folder;

    private final String repository = RealRegistry.open().fresh() + "/demo";

    private static Map<String, String> floating(String repository, Object... more) {
        Map<String, String> points = new HashMap<>();
        fpub("tags --plain-http --format json", repository, Shell.words(more))
                .ok()
                .json()
                .get("floatingTags")
                .items()
                .forEach(tag ->
                        points.put(tag.get("tag").text(), tag.get("points").text()));
        return points;
    }

    @Test
    void repairMendsTagsWithoutChangingADigest() {
        String highest = Pushes.push(repository, "1.4.1", "-t 1.4.1").ok().digest();
        Pushes.push(repository, "1.3.9", "--force").ok();
        Pushes.push(repository, "2.1.0-rc1", "--add-floating-tags --force").ok();
        assertThat(fpub("tags --plain-http", repository).ok().out())
                .containsPattern("latest +1.3.9 +1.4.1 +misplaced")
                .containsPattern("1.4 +- +1.4.1 +missing")
                .containsPattern("2 +2.1.0-rc1 +- +stranded");
        assertThat(floating(repository, "--repair --dry-run")).containsEntry("latest", "1.3.9");

        assertThat(floating(repository, "--repair"))
                .containsAllEntriesOf(Map.of("latest", "1.4.1", "1", "1.4.1", "1.4", "1.4.1", "1.3", "1.3.9"));
        assertThat(RealRegistry.resolve(repository + ":latest")).isEqualTo(highest);
        assertThat(fpub("tags --repair --plain-http --format json", repository)
                        .json()
                        .get("changed")
                        .isTrue())
                .isFalse();
    }

    @Test
    void aYankedVersionKeepsItsTagAndIsNeverChosenAgain() {
        Pushes.push(repository, "1.2.0").ok();
        String bad = Pushes.push(repository, "1.3.0").ok().digest();
        fpub("tags --plain-http --yank 9.9.9", repository).exits(1).says("has no version 9.9.9");
        assertThat(floating(repository, "--yank 1.3.0")).containsAllEntriesOf(Map.of("latest", "1.2.0", "1", "1.2.0"));
        assertThat(Stream.of("1.3.0", "yanked-1.3.0").map(tag -> RealRegistry.resolve(repository + ":" + tag)))
                .containsOnly(bad);

        Pushes.push(repository, "1.3.0", "--force").ok().says("held: 1.3.0 is yanked");
        assertThat(floating(repository, "--repair")).containsEntry("latest", "1.2.0");
        Pushes.push(repository, "1.2.1").ok();
        assertThat(floating(repository)).containsEntry("latest", "1.2.1");

        for (String copy : List.of(repository + " --all", repository + ":1.3.0")) {
            String mirror = RealRegistry.open().fresh();
            fpub("copy --plain-http", copy, mirror).ok();
            assertThat(floating(mirror, "--repair").values()).doesNotContain("1.3.0");
            assertThat(RealRegistry.tags(mirror)).contains("1.3.0", "yanked-1.3.0");
        }
    }

    @Test
    void aCopyThroughALayoutKeepsDigestsAndBothSignatures() {
        String digest = fpub(
                        "push",
                        repository,
                        Samples.plugin(""),
                        Samples.foreignPlugin(""),
                        "--type plugin --version 1.0.0 --plain-http --sign-key",
                        Keys.key("p256"))
                .ok()
                .digest();
        Keys.cosignSign("stranger", repository + "@" + digest, true);
        String mirror = RealRegistry.open().fresh();
        fpub("copy --plain-http", repository, "usb.example/demo --to-layout", folder)
                .ok();
        List<String> back =
                Shell.words("copy --plain-http usb.example/demo:1", mirror, "--format json --from-layout", folder);
        assertThat(fpub(back).ok().artifact(0).get("digest").text())
                .isEqualTo(digest)
                .isEqualTo(RealRegistry.resolve(mirror + ":latest"));
        assertThat(fpub(back).ok().artifact(0).get("changed").isTrue()).isFalse();

        Keys.cosignVerify("stranger", mirror + "@" + digest).ok();
        RealRegistry.open().untag(mirror, digest.replace(':', '-'));
        Keys.cosignVerify("p256", mirror + "@" + digest).ok();
    }

    @Test
    void aCopyHasTheGuardsOfAPush() {
        String mirror = RealRegistry.open().fresh() + "/demo";
        Stream.of("1.0.0", "1.1.0", "1.2.0-rc1")
                .forEach(version -> Pushes.push(repository, version).ok());
        Pushes.push(mirror, "2.0.0").ok();
        assertThat(fpub("copy --all --plain-http", repository, mirror)
                        .ok()
                        .out()
                        .lines())
                .hasSize(3);
        assertThat(floating(mirror))
                .containsAllEntriesOf(Map.of("latest", "2.0.0", "1", "1.1.0", "1.0", "1.0.0"))
                .doesNotContainKey("1.2");

        Pushes.push(repository, "2.0.0", "-r other:1").ok();
        fpub("copy --plain-http", repository, mirror).exits(1).says("already published as");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "SRC MIRROR/demo",
                "SRC:1.3.1 MIRROR/demo",
                "SRC:1.0.0 MIRROR/demo:old",
                "--all SRC MIRROR/demo",
                "--index DIR/index.yaml --to MIRROR -o DIR/mirror.yaml"
            })
    void everyFormOfCopyCarriesAYank(String form) {
        String layout = "--from-layout DIR/a --to-layout DIR/b".replace("DIR", folder.toString());
        Stream.of("1.0.0", "1.3.0", "1.3.1")
                .forEach(version -> Pushes.push(
                                "r.example/demo",
                                version,
                                "--layout",
                                folder.resolve("a"),
                                "--index",
                                folder.resolve("index.yaml"))
                        .ok());
        fpub("copy r.example/demo:1.3.0 m.example/demo:stable", layout).ok();
        fpub("copy r.example/demo m.example/demo:canary", layout).ok();
        Stream.of("", ":stable")
                .forEach(tag ->
                        fpub("copy r.example/demo m.example/demo" + tag, layout).ok());
        fpub("tags r.example/demo --yank 1.3.1 --layout", folder.resolve("a")).ok();

        String copy = "copy --format json "
                + form.replace("SRC", "r.example/demo")
                        .replace("MIRROR", "m.example")
                        .replace("DIR", folder.toString());
        fpub(copy, layout).ok().says("m.example/demo:canary stays on a yanked version");
        assertThat(fpub("tags m.example/demo --layout", folder.resolve("b"))
                        .ok()
                        .out())
                .contains("1.3.1 (yanked)")
                .containsPattern("latest +1.3.0 ")
                .containsPattern("\n1.3 +1.3.0 ")
                .containsPattern("stable +1.3.0 ");
        assertThat(fpub(copy, layout).ok().each("changed")).containsOnly("false");
    }

    private Run onDisk(Object... parts) {
        return fpub(
                Shell.words(parts),
                "--format json --from-layout",
                folder.resolve("a"),
                "--to-layout",
                folder.resolve("b"));
    }

    private void list(String name, String version, Object... more) {
        Pushes.push(
                        "r.example/" + name,
                        version,
                        "--layout",
                        folder.resolve("a"),
                        "--index",
                        folder.resolve("index.yaml"),
                        Shell.words(more))
                .ok();
    }

    @Test
    void onlyTakesEntriesWithTheirDependenciesAndKeepsEarlierOnes() {
        list("base", "1.0.0", "--sign-key", Keys.key("rsa"), "--public-key /other/k.pub");
        list("top", "1.0.0", "-d base:1.0.0 --sign-key", Keys.key("p256"), "--public-key /acme/k.pub");
        list("side", "1.0.0");
        Path mirror = folder.resolve("mirror.yaml");
        List<String> copy = Shell.words("copy --to m.example --index", folder.resolve("index.yaml"), "-o", mirror);

        onDisk(copy, "--only tpo").exits(2).says("Did you mean 'top'?");
        onDisk(copy, "--only top --public-key /keys/k.pub").exits(2).says("NAME=PLACE");
        assertThat(folder.resolve("b")).doesNotExist();
        assertThat(onDisk(copy, "--only top --public-key /keys/k.pub --public-key base=/keys/other.pub")
                        .ok()
                        .each("name"))
                .containsExactly("base", "top");
        assertThat(Index.read(mirror).entries())
                .extracting(entry ->
                        entry.address() + " " + entry.signature().orElseThrow().key())
                .containsExactly("m.example/base /keys/other.pub", "m.example/top /keys/k.pub");

        assertThat(onDisk(copy, "--only side").ok().each("name")).containsExactly("side");
        assertThat(Index.read(mirror).entries()).extracting(Entry::name).containsExactly("base", "side", "top");
    }

    @Test
    void anEntryWithOnlyPreReleasesIsAWarning() {
        list("early", "1.0.0-rc1");
        list("ready", "1.0.0");
        Path mirror = folder.resolve("mirror.yaml");

        assertThat(onDisk("copy --to m.example --index", folder.resolve("index.yaml"), "-o", mirror)
                        .ok()
                        .findings())
                .containsExactly("warning artifact-unreleased");
        assertThat(fpub("verify --format json --index", mirror, "--layout", folder.resolve("b"))
                        .ok()
                        .findings())
                .containsExactly("warning artifact-unreleased");
    }

    private Path mirrorOfAnIndexWhoseSourceIsGone() {
        Path index = Samples.write(folder.resolve("index.yaml"), "# ours\n");
        Path others = folder.resolve("others.yaml");
        try (RealRegistry source = new RealRegistry("", "")) {
            Stream.of("0.7.0", "0.8.0")
                    .forEach(version -> fpub(
                                    "push",
                                    source.host() + "/json",
                                    Samples.plugin(""),
                                    "--type plugin --plain-http --version",
                                    version,
                                    "--index",
                                    others)
                            .ok());
            Pushes.push(
                            source.host() + "/acme/top",
                            "1.0.0",
                            "-d json:0.7.0 --index",
                            index,
                            "--sign-key",
                            Keys.key("p256"),
                            "--public-key",
                            Keys.publicUrl("p256"))
                    .ok();
            List<String> copy = Shell.words(
                    "copy --plain-http --index", index, "--to", repository, "-o", folder.resolve("mirror.yaml"));
            fpub(copy).exits(1).says("json:0.7.0, which no given index names");
            fpub(copy, "--dependency-index", others).ok();
        }
        return folder.resolve("mirror.yaml");
    }

    @Test
    void aMirrorHasTheEntriesAndTheirDependencies() {
        Path mirror = mirrorOfAnIndexWhoseSourceIsGone();
        assertThat(Samples.text(mirror)).startsWith("# ours\n").contains("ignore-tlog: true");
        assertThat(Index.read(mirror).entries())
                .extracting(Entry::address)
                .containsExactly(repository + "/json", repository + "/acme/top");
        assertThat(fpub("verify --plain-http --format json --index", mirror)
                        .ok()
                        .findings())
                .isEmpty();
    }

    @Test
    void falcoctlInstallsFromAMirrorWithTheSourceStopped() {
        Falcoctl.program();
        Falcoctl falcoctl = new Falcoctl(mirrorOfAnIndexWhoseSourceIsGone()).verifying();
        assertThat(falcoctl.install("top", Samples.HOST).ok().out()).contains("Signature successfully verified");
        assertThat(falcoctl.installed().resolve("libdemo.so")).hasSameBinaryContentAs(Samples.plugin(""));
    }
}
