package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.base.tasks.Memo;
import dev.fpub.registry.oci.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;

/** Input files for tests. */
public final class Samples {
    public static final Platform HOST = Platform.host();
    public static final Platform FOREIGN =
            new Platform("linux", HOST.architecture().equals("amd64") ? "arm64" : "amd64");
    /** Rules that need no plugin. */
    public static final String SYSCALL_RULES = "- required_engine_version: 0.31.0\n" + Loads.rule("evt.type = open");
    /** Rules for the plugin that {@link #plugin} builds. */
    public static final String RULES = """
            - required_engine_version: 0.31.0
            - rule: Root Login
              desc: Root logged in.
              condition: demo.user = root
              output: Login (user=%demo.user)
              priority: WARNING
              source: demo
            """;

    public static final String LFS_POINTER =
            "version https://git-lfs.github.com/spec/v1\noid sha256:" + "a".repeat(64) + "\nsize 12345\n";

    /** What real Falcos answered to cases that were written for this project. */
    public static final Path FALCO_RECORDS = Path.of("src/test/resources/falco");

    private static final Memo<String, Path> BUILDS = new Memo<>(Samples::compile);

    private Samples() {}

    /** libdemo.so for this machine, with definitions such as {@code VERSION="1.2.0"} or {@code HANGS}. */
    public static Path plugin(String definitions) {
        return BUILDS.get("plugin.c gcc " + definitions);
    }

    /** A plugin that can be started and given events. */
    public static Path echo(String definitions) {
        return BUILDS.get("echo.c gcc " + definitions);
    }

    public static Path foreignEcho() {
        return BUILDS.get("echo.c " + foreignCompiler());
    }

    public static Path foreignPlugin(String definitions) {
        return BUILDS.get("plugin.c " + foreignCompiler() + " " + definitions);
    }

    public static String foreignCompiler() {
        return FOREIGN.architecture().equals("arm64") ? "aarch64-linux-gnu-gcc" : "x86_64-linux-gnu-gcc";
    }

    private static Path compile(String recipe) {
        List<String> words = Shell.words(recipe);
        Path library = write(Shell.SCRATCH.resolve(UUID.randomUUID() + "/libdemo.so"), "");
        List<String> flags = words.stream()
                .skip(2)
                .map(word -> word.startsWith("-") ? word : "-D" + word)
                .toList();
        Shell.in(Shell.CHECKOUT)
                .run(words.get(1), "-shared -fPIC", flags, "-o", library, "src/test/resources/" + words.get(0))
                .ok();
        return library;
    }

    /** A folder of other people's files, which are not part of this repository. A variable that names no folder fails the test. */
    public static Path shared(String variable) {
        String folder = System.getenv(variable);
        assumeTrue(folder != null, variable + " is not set");
        assertThat(Path.of(folder)).as(variable).isNotEmptyDirectory();
        return Path.of(folder);
    }

    public static List<Path> corpus(String part) {
        return filesIn(shared("FPUB_CORPUS").resolve(part));
    }

    public static List<Path> filesIn(Path folder) {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(Files::isRegularFile).sorted().toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path write(Path file, String text) {
        return write(file, text.getBytes(UTF_8));
    }

    public static Path write(Path file, byte[] bytes) {
        try {
            Files.createDirectories(file.getParent());
            return Files.write(file, bytes);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] bytes(Path file) {
        try {
            return Files.readAllBytes(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static String text(Path file) {
        return new String(bytes(file), UTF_8);
    }

    public static byte[] noise(int size) {
        byte[] bytes = new byte[size];
        new Random(size).nextBytes(bytes);
        return bytes;
    }

    public static String entry(String name, String type, String location) {
        return "- name: " + name + "\n  type: " + type + "\n  registry: " + location.replaceFirst("/.*", "")
                + "\n  repository: " + location.replaceFirst("[^/]*/", "") + "\n";
    }
}
