package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.fpub.base.files.Temporary;
import dev.fpub.base.tasks.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Runs other programs. A string is split at spaces; a path, a list or a {@link #word} is not. */
public record Shell(Path directory, Map<String, String> environment) {
    public static final Path CHECKOUT = Path.of("").toAbsolutePath();
    public static final Path LAUNCHER = CHECKOUT.resolve("src/main/sh/fpub");
    public static final Path JAR = CHECKOUT.resolve("target/lib/fpub.jar");
    /** Lasts for the whole test run. */
    public static final Path SCRATCH = scratch();

    /** With a home of its own, and nothing of the machine's CI variables or logins. */
    public static Shell in(Path directory) {
        return new Shell(
                directory,
                Map.of(
                        "PATH",
                        System.getenv("PATH"),
                        "HOME",
                        SCRATCH.toString(),
                        "JAVA_HOME",
                        System.getProperty("java.home"),
                        "FPUB_JAR",
                        JAR.toString(),
                        "LC_ALL",
                        "C.UTF-8",
                        "GIT_CONFIG_NOSYSTEM",
                        "1"));
    }

    /** For build tools, which need the machine's caches and package settings. */
    public static Shell building(Path directory) {
        return new Shell(directory, System.getenv());
    }

    public static List<String> word(Object text) {
        return List.of(text.toString());
    }

    public static List<String> words(Object... parts) {
        List<String> words = new ArrayList<>();
        for (Object part : parts) {
            if (part instanceof String text) {
                Stream.of(text.split(" ")).filter(word -> !word.isEmpty()).forEach(words::add);
            } else if (part instanceof List<?> list) {
                list.forEach(item -> words.add(item.toString()));
            } else {
                words.add(part.toString());
            }
        }
        return words;
    }

    public Shell with(String name, Object value) {
        Map<String, String> more = new HashMap<>(environment);
        more.put(name, value.toString());
        return new Shell(directory, more);
    }

    public Run run(Object... parts) {
        skipIfLeftOut(words(parts));
        Program.Outcome outcome = new Program(words(parts), environment, directory, Duration.ofMinutes(10)).run("");
        return new Run(outcome.exitCode(), outcome.output(), outcome.errors());
    }

    /**
     * scripts/test names in FPUB_TEST_WITHOUT the programs that it could not install. Any other missing one is a
     * failure.
     */
    private static void skipIfLeftOut(List<String> command) {
        String called = command.get(0).equals("bash") ? String.join(" ", command) : command.get(0);
        for (String program : words(System.getenv().getOrDefault("FPUB_TEST_WITHOUT", ""))) {
            assumeFalse(List.of(called.split("[\\s;(]")).contains(program), program + " is not installed");
        }
    }

    public Run script(String text) {
        return run("bash -euc", word(text));
    }

    public Process start(Object... parts) {
        ProcessBuilder builder = new ProcessBuilder(words(parts))
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().clear();
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
            return process;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for something that another process does; the bound only keeps a broken test from hanging. */
    public static void await(String what, BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
        while (!condition.getAsBoolean()) {
            assertThat(deadline - System.nanoTime()).as("waiting for " + what).isPositive();
            pause(10);
        }
    }

    public static void pause(long millis) {
        try {
            Thread.sleep(millis);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** Never answers, and lets the hours pass on the clock until the server is closed. */
    public static void stall(AtomicLong nanos) {
        while (true) {
            nanos.addAndGet(TimeUnit.HOURS.toNanos(1));
            pause(50);
        }
    }

    private static Path scratch() {
        return Temporary.folder().path();
    }
}
