package dev.fpub.command.verify;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.FileServer;
import dev.fpub.support.Keys;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class VerifyIT {
    @TempDir
    Path folder;

    private final RealRegistry registry = RealRegistry.open();
    private final String base = registry.fresh();

    private Path index() {
        return folder.resolve("index.yaml");
    }

    private Run verify(Object... more) {
        return fpub("verify --plain-http --format json --index", index(), Shell.words(more));
    }

    private String publish(String name, String version, Object... more) {
        // Content of its own, since the registry shares blobs and some tests damage them.
        Path file = Samples.write(folder.resolve(name + ".yaml"), Samples.RULES + "# " + base + name + version);
        return fpub(
                        "push",
                        base + "/" + name,
                        file,
                        "--type rulesfile --plain-http --index",
                        index(),
                        "--version",
                        version,
                        Shell.words(more))
                .ok()
                .digest();
    }

    private void publishWithOras(String making, String titleFix) {
        Shell.in(folder)
                .script(making + "; echo '{\"name\":\"top\",\"version\":\"1.0.0\"}' > config; oras push --plain-http "
                        + base + "/top:latest --config config:" + ArtifactType.RULESFILE.configMediaType()
                        + " l.tar.gz:" + ArtifactType.RULESFILE.layerMediaType() + titleFix)
                .ok();
        Samples.write(index(), Samples.entry("top", "rulesfile", base + "/top"));
    }

    private Path layerOf(String name) {
        return registry.blobFile(fpub("inspect --plain-http --format json", base + "/" + name)
                .json()
                .get("manifests")
                .items()
                .get(0)
                .get("layer")
                .get("digest")
                .text());
    }

    private String signedWith(String key, String indexedKey) {
        return "--sign-key " + Keys.key(key) + " --public-key " + Keys.publicUrl(indexedKey);
    }

    private void arrange(String scenario) {
        switch (scenario) {
            case "sound cycle" -> {
                publish("dep", "1.0.0", "-d top:1.0.0");
                publish("top", "1.0.0", "-d dep:1.0.0");
            }
            case "lower need met by the set" -> {
                publish("dep", "1.0.0", "-d top:1.0.0");
                publish("top", "1.5.0", "-d dep:1.0.0");
            }
            case "alternative in the set" -> {
                publish("dep", "1.0.0");
                publish("top", "1.0.0", "-d dep:1.0.0 -d other:9.0.0|dep:1.0.0");
            }
            case "no repository" -> Samples.write(index(), Samples.entry("top", "rulesfile", base + "/top"));
            case "no latest" -> publish("top", "1.0.0", "-t 1.0.0");
            case "dependency tag missing" -> {
                publish("dep", "1.0.1");
                publish("top", "1.0.0", "-d dep:1.0.0");
            }
            case "conflict of majors" -> {
                publish("dep", "1.0.0", "-d top:1.0.0");
                publish("top", "1.0.0");
                publish("top", "2.0.0", "-d dep:1.0.0");
            }
            case "dependency for another platform" -> {
                fpub(
                                "push",
                                base + "/dep",
                                Samples.foreignPlugin(""),
                                "--type plugin --version 1.0.0 --plain-http --index",
                                index())
                        .ok();
                fpub(
                                "push",
                                base + "/top",
                                Samples.plugin(""),
                                "--type plugin --version 1.0.0 -d dep:1.0.0 --plain-http --index",
                                index())
                        .ok();
            }
            case "uname's platform" -> {
                Falcoctl.withoutIndex()
                        .push(
                                base + "/top",
                                Samples.plugin(""),
                                "--type plugin --version 1.0.0 --platform linux/x86_64")
                        .ok();
                Samples.write(index(), Samples.entry("top", "plugin", base + "/top"));
            }
            case "corrupt layer" -> {
                publish("top", "1.0.0");
                Samples.write(layerOf("top"), Samples.noise(Samples.bytes(layerOf("top")).length));
            }
            case "lost layer" -> {
                publish("top", "1.0.0");
                Shell.in(folder).run("rm", layerOf("top")).ok();
            }
            case "link in the archive" -> publishWithOras("ln -s x l; tar czf l.tar.gz l", "");
            case "archive with a folder" -> publishWithOras("mkdir d; touch d/f; tar czf l.tar.gz d", "");
            case "archive without its folder" -> publishWithOras("mkdir d; touch d/f; tar czf l.tar.gz d/f", "");
            case "not a Falco layer" -> publishWithOras("touch f; tar czf l.tar.gz f", ".other");
            case "signed" -> publish("top", "1.0.0", signedWith("p256", "p256"));
            case "wrong key" -> publish("top", "1.0.0", signedWith("p256", "stranger"), "--ignore signature-other-key");
            case "unsigned dependency" -> {
                publish("dep", "1.0.0");
                publish("dep", "1.1.0", signedWith("p256", "p256"), "--ignore signature-older-unsigned");
                publish("top", "1.0.0", "-d dep:1.0.0");
            }
            case "stranger's bundle hides the tag" -> {
                String digest = publish("top", "1.0.0", signedWith("p256", "p256"));
                registry.untag(base + "/top", digest.replace(':', '-'));
                Keys.cosignSign("stranger", base + "/top@" + digest, true);
            }
            case "log entry demanded" -> {
                publish("top", "1.0.0", signedWith("p256", "p256"));
                Samples.write(index(), Samples.text(index()).replace("ignore-tlog: true", "ignore-tlog: false"));
            }
            default -> throw new IllegalArgumentException(scenario);
        }
    }

    static Stream<String> scenarios() {
        return Stream.of(
                "sound cycle=",
                "lower need met by the set=",
                "alternative in the set=",
                "archive with a folder=",
                "signed=",
                "no repository=artifact-missing",
                "no latest=artifact-missing",
                "dependency tag missing=dependency-missing",
                "conflict of majors=dependency-conflict",
                "dependency for another platform=artifact-platform-missing",
                "uname's platform=artifact-platform-missing",
                "corrupt layer=artifact-damaged",
                "lost layer=artifact-damaged",
                "not a Falco layer=artifact-damaged",
                "link in the archive=archive-invalid",
                "archive without its folder=archive-invalid",
                "wrong key=signature-invalid",
                "unsigned dependency=signature-invalid",
                "stranger's bundle hides the tag=signature-invalid",
                "log entry demanded=signature-invalid");
    }

    /** falcoctl 0.13 still unpacks a link; its later commits refuse one. */
    static Stream<String> scenariosOnWhichEveryFalcoctlAgrees() {
        return scenarios().filter(scenario -> !scenario.startsWith("link in the archive"));
    }

    private static String errorOf(String scenario) {
        return scenario.substring(scenario.indexOf('=') + 1);
    }

    @ParameterizedTest
    @MethodSource("scenarios")
    void namesWhatIsBroken(String scenario) {
        arrange(scenario.replaceFirst("=.*", ""));
        String error = errorOf(scenario);
        assertThat(verify("top").exits(error.isEmpty() ? 0 : 1).findings())
                .isEqualTo(error.isEmpty() ? List.of() : List.of("error " + error));
    }

    @ParameterizedTest
    @MethodSource("scenariosOnWhichEveryFalcoctlAgrees")
    void falcoctlAgrees(String scenario) {
        Falcoctl.program();
        arrange(scenario.replaceFirst("=.*", ""));
        Run install = new Falcoctl(index()).verifying().install("top", Samples.HOST);
        assertThat(install.exitCode() == 0)
                .as(install.out())
                .isEqualTo(errorOf(scenario).isEmpty());
    }

    @Test
    void namesWhatInstallsButIsWrong() {
        publish("top", "1.0.0");
        publish("top", "2.0.0", "-t 2.0.0");
        Samples.write(index(), Samples.entry("other", "plugin", base + "/top"));
        assertThat(verify().exits(1).findings())
                .containsExactly("error index-name-mismatch", "error index-type-mismatch", "error tag-misplaced");
    }

    @Test
    void aDependencyThatCannotBeCheckedFailsUnlessThatIsWaived() {
        publish("top", "1.0.0", "-d json:0.7.0");
        assertThat(verify().exits(1).findings()).containsExactly("unchecked dependency-unchecked");
        verify("--strict --ignore dependency-unchecked").ok();

        Samples.write(folder.resolve("site/official.yaml"), Samples.entry("json", "plugin", base + "/json"));
        try (FileServer site = new FileServer(folder.resolve("site"))) {
            assertThat(verify("top --index", site.url("/official.yaml"))
                            .exits(1)
                            .findings())
                    .containsExactly("error dependency-missing");
            verify("--index", site.url("/absent.yaml")).exits(3);
        }
    }

    @Test
    void checksThePluginApiAgainstAFalcoRelease() {
        fpub(
                        "push",
                        base + "/demo",
                        Samples.plugin("API=\"3.11.0\""),
                        "--load --type plugin --version 1.0.0 --plain-http --index",
                        index())
                .ok();
        assertThat(verify("--falco 0.43").ok().findings()).isEmpty();
        assertThat(verify("--falco 0.40.1").exits(1).findings()).containsExactly("error falco-incompatible");
    }
}
