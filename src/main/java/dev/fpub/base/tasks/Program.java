package dev.fpub.base.tasks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import java.io.ByteArrayOutputStream;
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

/**
 * Another program, run with exactly the given environment.
 *
 * @param leadsSession whether it starts a session of its own, all of whose processes are to end with it
 */
public record Program(
        List<String> command, Map<String, String> environment, Path directory, Duration limit, boolean leadsSession) {
    private static final int KEPT_OUTPUT = 1 << 20;
    private static final long GLANCE_MILLIS = 5;

    public Program(List<String> command, Map<String, String> environment, Path directory, Duration limit) {
        this(command, environment, directory, limit, /* leadsSession= */ false);
    }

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
        try (Running running = start()) {
            Task.detach(() -> feed(running.process(), input));
            return await(running.process());
        } catch (InterruptedException e) {
            throw Failure.interrupted(e);
        }
    }

    /** A started program. It is killed when this is closed, or when fpub is interrupted first. */
    public record Running(Process process, Runnable ending, Thread killer) implements AutoCloseable {
        @Override
        public void close() {
            ending.run();
            Runtime.getRuntime().removeShutdownHook(killer);
        }
    }

    /** Starts the program for a caller that talks to it, and that minds the time limit itself. */
    public Running start() {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toAbsolutePath().toFile());
        builder.environment().clear();
        builder.environment().putAll(environment);
        try {
            Process process = builder.start();
            Runnable ending = () -> {
                if (process.isAlive()) {
                    kill(process);
                }
                if (leadsSession) {
                    ProcessHandle.allProcesses()
                            .filter(other -> isInSession(other, process))
                            .forEach(ProcessHandle::destroyForcibly);
                }
            };
            Thread killer = new Thread(ending);
            Runtime.getRuntime().addShutdownHook(killer);
            return new Running(process, ending, killer);
        } catch (IOException e) {
            throw Failure.disk("run", command.get(0), e);
        }
    }

    private Outcome await(Process process) throws InterruptedException {
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        long deadline = System.nanoTime() + limit.toNanos();
        boolean timedOut = false;
        while (process.isAlive()) {

            if (System.nanoTime() - deadline > 0) {
                timedOut = true;
                kill(process);
                process.waitFor();
            } else if (collect(process.getInputStream(), output) + collect(process.getErrorStream(), errors) == 0) {
                process.waitFor(GLANCE_MILLIS, TimeUnit.MILLISECONDS);
            }
        }
        collect(process.getInputStream(), output);
        collect(process.getErrorStream(), errors);
        return new Outcome(process.exitValue(), timedOut, output.toString(UTF_8), errors.toString(UTF_8));
    }

    private static void kill(Process process) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    /** In Linux's line about a process, the session is the fourth word after the name in brackets. */
    private static boolean isInSession(ProcessHandle process, Process leader) {
        try {
            String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"), ISO_8859_1);
            return stat.substring(stat.lastIndexOf(')') + 2).split(" ", 5)[3].equals(String.valueOf(leader.pid()));
        } catch (IOException ended) {
            return false;
        }
    }

    private static void feed(Process process, String input) {
        try (OutputStream stdin = process.getOutputStream()) {
            stdin.write(input.getBytes(UTF_8));
        } catch (IOException closed) {
            // The program ended without reading; its exit code tells the rest.
        }
    }

    /** Takes what is in a pipe, and returns its size. It never waits for the end, since a grandchild can hold the pipe open. */
    private static int collect(InputStream pipe, ByteArrayOutputStream kept) {
        try {
            byte[] bytes = pipe.readNBytes(pipe.available());
            kept.write(bytes, 0, Math.min(bytes.length, KEPT_OUTPUT - kept.size()));
            return bytes.length;
        } catch (IOException killed) {
            return 0;
        }
    }
}
