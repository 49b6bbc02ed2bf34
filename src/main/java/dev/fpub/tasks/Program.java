package dev.fpub.tasks;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.problem.Failure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Another program, run with exactly the given environment. */
public record Program(List<String> command, Map<String, String> environment, Path directory, Duration limit) {
    private static final int KEPT_OUTPUT = 1 << 20;
    private static final Duration OUTPUT_GRACE = Duration.ofMillis(500);

    /** How a program ended. */
    public record Outcome(int exitCode, boolean timedOut, String output, String errors) {
        public boolean succeeded() {
            return !timedOut && exitCode == 0;
        }

        public String complaint() {
            return timedOut ? "no answer in time" : errors.isBlank() ? "exit code " + exitCode : errors.strip();
        }
    }

    /** Finds a program on the PATH of the given environment, which need not be this process's. */
    public static Optional<Path> find(String name, Map<String, String> environment) {
        return Stream.of(environment.getOrDefault("PATH", "").split(File.pathSeparator))
                .filter(folder -> !folder.isEmpty())
                .map(folder -> Path.of(folder, name).toAbsolutePath())
                .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
                .findFirst();
    }

    public Outcome run(String input) {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toAbsolutePath().toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            Thread killer = new Thread(() -> kill(process));
            Runtime.getRuntime().addShutdownHook(killer);
            Task<String> output = Task.start(() -> drain(process.getInputStream()));
            Task<String> errors = Task.start(() -> drain(process.getErrorStream()));
            feed(process, input);
            boolean ended = process.waitFor(limit.toMillis(), TimeUnit.MILLISECONDS);
            if (!ended) {
                kill(process);
            }
            int exitCode = process.waitFor();
            Runtime.getRuntime().removeShutdownHook(killer);
            // A grandchild can hold the pipes open long after the program has ended.
            return new Outcome(
                    exitCode,
                    !ended,
                    output.join(OUTPUT_GRACE).orElse(""),
                    errors.join(OUTPUT_GRACE).orElse(""));
        } catch (IOException e) {
            throw Failure.disk("run", command.get(0), e);
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }

    private static void kill(Process process) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    private static void feed(Process process, String input) {
        try (OutputStream stdin = process.getOutputStream()) {
            stdin.write(input.getBytes(UTF_8));
        } catch (IOException closed) {
            // The program ended without reading; its exit code tells the rest.
        }
    }

    private static String drain(InputStream stream) {
        try (stream) {
            byte[] kept = stream.readNBytes(KEPT_OUTPUT);
            stream.transferTo(OutputStream.nullOutputStream());
            return new String(kept, UTF_8);
        } catch (IOException killed) {
            return "";
        }
    }
}
