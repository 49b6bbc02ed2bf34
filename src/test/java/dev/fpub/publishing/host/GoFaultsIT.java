package dev.fpub.publishing.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Mistakes in a plugin of the real Go SDK, each of which Falco would show only on a node. */
class GoFaultsIT {
    private static final Path LIBRARY = Shell.SCRATCH.resolve("faulty/libhello.so");

    @TempDir
    Path folder;

    @BeforeAll
    static void build() {
        Path sources = LIBRARY.getParent();
        Stream.of("examples/go-plugin/go.mod", "examples/go-plugin/go.sum", "src/test/resources/faulty-plugin/main.go")
                .map(Path::of)
                .forEach(file -> Samples.write(sources.resolve(file.getFileName()), Samples.bytes(file)));
        Shell.building(sources)
                .run("go build -buildmode=c-shared -buildvcs=false -trimpath -o", LIBRARY)
                .ok();
    }

    private Run push(String config) {
        return Repo.empty(folder)
                .copy(LIBRARY, "libhello.so")
                .write("fpub.yaml", "registry: r.example\ntests: [tests]\nplugins:\n  - init-config: " + config)
                .write("rules/hello_rules.yaml", """
                        - required_engine_version: 0.31.0
                        - required_plugin_versions: [{name: hello, version: 1.0.0}]
                        - {rule: Deleted, desc: d, condition: hello.verb = DELETE, output: o, priority: NOTICE, source: hello}
                        """)
                .write("tests/a.yaml", "- {rule: Deleted, fires: {a deletion: {payload: DELETE}}}")
                .commit()
                .tag("1.0.0")
                .fpub("push --layout out");
    }

    @Test
    void withoutAFaultItIsReleased() {
        push("{fault: none}").ok();
        assertThat(folder.resolve("out/r.example/plugin/hello/index.json"))
                .content()
                .contains("latest");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            {fault: nil map}         | plugin-crash           | in plugin_init, with the message 'panic: assignment to entry in nil map' at main.go:
            {fault: nil pointer}     | plugin-crash           | nil pointer dereference' at main.go:
            {interval: 5}            | plugin-config-rejected | fpub.yaml:4: the init schema of hello rejects this configuration
            {fault: wrong type}      | plugin-crash           | in plugin_extract_fields on the payload for the field hello.size, with the message 'panic: interface conversion
            {fault: never extracted} | test-failed            | hello.verb has no value, since the plugin set none
            {fault: lower case}      | test-failed            | hello.verb is "delete"
            """)
    void aFaultStopsTheRelease(String config, String id, String message) {
        push(config).exits(1).says("[" + id + "]", message);
        assertThat(folder.resolve("out")).doesNotExist();
        assertThat(folder.resolve("index.yaml")).doesNotExist();
    }

    @Test
    void aLibraryOfAnotherCommitIsRefused() {
        Repo repo = Repo.empty(folder)
                .write(".gitignore", "*.so\n*.h\n")
                .write("fpub.yaml", "registry: r.example\nplugins: [{init-config: '{}'}]");
        Stream.of("go.mod", "go.sum", "main.go").forEach(name -> repo.copy(LIBRARY.resolveSibling(name), name));
        String built = repo.commit().git("rev-parse HEAD");
        Shell.building(folder)
                .run("go build -buildmode=c-shared -buildvcs=true -trimpath -o libhello.so")
                .ok();
        String push = "push --version 1.0.0 --layout out --dry-run --ignore plugin-crash";
        repo.fpub(push).ok();
        repo.commit().fpub(push).exits(1).says("built from the commit " + built, "plugin-other-commit");
    }
}
