package dev.fpub.publishing.host;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Program;
import dev.fpub.publishing.abi.Breadcrumb;
import dev.fpub.publishing.abi.Inquiry;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;

/** The process that runs plugins, seen from fpub. Its replies end when it dies, or when a call outlasts the time limit. */
final class Child implements AutoCloseable {
    private static final List<String> JVM_OPTIONS = List.of(
            "-Xms16m",
            "-Xmn8m",
            "-Xmx256m",
            // Falco's threads have the system's usual stack.
            "-Xss8m",
            // The JVM's report of a crash says which function of the plugin it was in.
            "-XX:+ErrorFileToStderr");

    /** How long the child may take to get to a plugin, whose time limit counts only from then. */
    private static final Duration START_LIMIT = Duration.ofMinutes(2);

    private static final long GLANCE_NANOS = 500_000;
    private static final long MOMENT_NANOS = 10_000_000;

    private final Temporary scratch;
    private final Program.Running running;
    private final Breadcrumb breadcrumb;
    private final Printed printed;
    private final DataOutputStream jobs;
    private final DataInputStream replies;
    private final IdentityHashMap<PackedFile, Path> copies = new IdentityHashMap<>();
    private Duration limit = START_LIMIT;
    private Runnable onQuiet = () -> {};
    private boolean hasHung;
    private int jobCount;

    Child(Map<String, String> environment, Log log) throws IOException {
        scratch = Temporary.executableFolder(environment);
        Path file = scratch.path().resolve("breadcrumb");
        breadcrumb = new Breadcrumb(file);
        List<String> command = new ArrayList<>(JVM_OPTIONS);
        command.addAll(List.of("dev.fpub.publishing.abi.HostMain", file.toString()));
        running = ChildJvm.program(command, environment, scratch.path(), START_LIMIT)
                .start();
        printed = new Printed(running.process().getErrorStream(), log);
        jobs = new DataOutputStream(running.process().getOutputStream());
        replies = new DataInputStream(new BufferedInputStream(new Watched(), 1 << 16));
    }

    /** A path from which the child can load the file. That is a copy if the file is part of an archive. */
    String library(PackedFile file) {
        if (file.content() instanceof Content.OnDisk disk) {
            return disk.file().toAbsolutePath().toString();
        }
        return copies.computeIfAbsent(file, absent -> {
                    Path copy = scratch.path().resolve(copies.size() + "-" + file.baseName());
                    AtomicFile.replace(copy, file.content());
                    return copy;
                })
                .toString();
    }

    /** {@code limit} is how long each getter may take. */
    void ask(Inquiry inquiry, Duration limit) throws IOException {
        this.limit = limit;
        inquiry.write(jobs);
    }

    /** Returns the pipe to write the job to. {@code onQuiet} is run now and then while no reply comes. */
    DataOutputStream begin(Duration limit, Runnable onQuiet) {
        this.limit = limit;
        this.onQuiet = onQuiet;
        jobCount++;
        breadcrumb.setStop(false);
        return jobs;
    }

    /** A path that is the same for each job of this child, so that a field which has it does not differ between them. */
    Path logFile() {
        return scratch.path().resolve("events.log");
    }

    long process() {
        return running.process().pid();
    }

    boolean hasRunBefore() {
        return jobCount > 1;
    }

    DataInputStream replies() {
        return replies;
    }

    Breadcrumb breadcrumb() {
        return breadcrumb;
    }

    Printed printed() {
        return printed;
    }

    Duration limit() {
        return limit;
    }

    boolean hasHung() {
        return hasHung;
    }

    int exitCode() {
        return running.process().exitValue();
    }

    @Override
    public void close() {
        running.close();
        scratch.close();
    }

    /** It never blocks in a read, since a process that a plugin has started can hold the pipe open. */
    private final class Watched extends InputStream {
        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            InputStream pipe = running.process().getInputStream();
            long steps = breadcrumb.steps();
            long stepped = System.nanoTime();
            long reported = stepped;
            while (true) {
                boolean isAlive = running.process().isAlive();
                boolean wasPrinting = printed.collect();
                int waiting = pipe.available();
                if (waiting > 0 || !isAlive) {
                    return waiting > 0 ? pipe.read(bytes, offset, Math.min(length, waiting)) : -1;
                }
                long now = System.nanoTime();
                if (breadcrumb.steps() != steps) {
                    steps = breadcrumb.steps();
                    stepped = now;
                }
                if (now - stepped > (steps == 0 ? START_LIMIT : limit).toNanos()
                        && (steps == 0 || breadcrumb.isInCall())) {
                    hasHung = true;
                    return -1;
                }
                if (now - reported > MOMENT_NANOS) {
                    reported = now;
                    onQuiet.run();
                }
                if (Thread.interrupted()) {
                    throw Failure.interrupted(new InterruptedException());
                }
                LockSupport.parkNanos(wasPrinting ? 0 : GLANCE_NANOS);
            }
        }
    }
}
