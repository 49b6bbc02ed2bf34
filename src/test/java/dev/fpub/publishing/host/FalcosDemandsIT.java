package dev.fpub.publishing.host;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Peers;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plugins and configurations on which Falco stops, and a kinder host would not. */
class FalcosDemandsIT {
    private static final String OTHER_SOURCE = "NAME=\"other\" SOURCE=\"other\" ID=78";

    @TempDir
    Path folder;

    static Stream<Arguments> faults() {
        return Stream.of(
                Arguments.of(Samples.plugin("USES_TABLES NO_EXTRACTION NO_FIELDS"), "''", "plugin-crash"),
                Arguments.of(
                        Samples.echo("READS=\"[\\\"echo\\\",\\\"syscall\\\"]\" EVENT_SCHEMA=\"4.0.0\" WITH_SOURCE"),
                        "once",
                        "plugin-error"),
                Arguments.of(Samples.plugin("USER_FIELD=\"evt.num\""), "''", "plugin-field-clash"),
                Arguments.of(
                        Samples.plugin("SCHEMA=\"{\\\"type\\\":\\\"object\\\"}\""), "{}", "plugin-config-rejected"));
    }

    @ParameterizedTest
    @MethodSource("faults")
    void checkFindsIt(Path library, String config, String id) {
        Repo repo = Repo.empty(folder)
                .copy(library, "libit.so")
                .write("fpub.yaml", "plugins: [{init-config: " + config + "}]");
        assertThat(repo.fpub("check --format json").exits(1).findings()).containsExactly("error " + id);
    }

    @ParameterizedTest
    @MethodSource("faults")
    void falcoDoesNotStart(Path library, String config, String id) {
        assertThat(start(Map.of(id.equals("plugin-error") ? "echo" : "demo", library), config)
                        .exitCode())
                .isNotZero();
    }

    @Test
    void twoPluginsMayOfferOneFieldOnlyOnDifferentSources() {
        Repo repo = Repo.guide(folder, "1.0.0");
        repo.fpub("check --plugin", Samples.plugin(OTHER_SOURCE)).ok();
        repo.fpub("check --plugin", extractor())
                .exits(1)
                .prints("both offer demo.tag, demo.user", "plugin-field-clash");
    }

    @Test
    void falcoAgreesOnThat() {
        start(Map.of("demo", Samples.plugin(""), "other", Samples.plugin(OTHER_SOURCE)), "''")
                .ok();
        start(Map.of("demo", Samples.plugin(""), "other", extractor()), "''")
                .exits(1)
                .says("overlapping");
    }

    private static Path extractor() {
        return Samples.plugin("NAME=\"other\" NO_SOURCING SOURCE=\"\" ID=0");
    }

    private Run start(Map<String, Path> libraries, String config) {
        Path falco = Peers.find("falco");
        Samples.write(folder.resolve("none.yaml"), "[]");
        Samples.write(
                folder.resolve("falco.yaml"),
                "engine: {kind: nodriver}\nstdout_output: {enabled: true}\nload_plugins: " + libraries.keySet()
                        + "\nplugins:\n"
                        + libraries.entrySet().stream()
                                .map(plugin -> "  - {name: " + plugin.getKey() + ", library_path: " + plugin.getValue()
                                        + ", init_config: " + config + "}\n")
                                .collect(joining()));
        return Shell.in(folder).run(falco, "-c falco.yaml -V none.yaml");
    }
}
