package dev.fpub.base.files;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** A file or folder that is removed when closed, or when the process is interrupted first. */
public final class Temporary implements AutoCloseable {
    private static final Set<Path> LIVE = new HashSet<>();
    private static boolean exiting;

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(Temporary::removeAll));
    }

    private final Path path;

    private Temporary(Path path) {
        this.path = path;
    }

    public static Path root() {
        return Path.of(System.getProperty("java.io.tmpdir")).toAbsolutePath();
    }

    /** Makes a folder that only this user can enter. */
    public static Temporary folder() {
        try {
            return folderIn(root());
        } catch (IOException e) {
            throw Failure.unavailable(
                            Failure.disk("make a temporary folder in", root(), e)
                                    .getMessage(),
                            "Set TMPDIR to a folder that you can write to.")
                    .causedBy(e);
        }
    }

    /** Makes a folder from which libraries can be loaded. If TMPDIR is mounted noexec, other usual places are tried. */
    public static Temporary executableFolder(Map<String, String> environment) {
        Stream<Path> others = Stream.of(
                        environment.get("XDG_RUNTIME_DIR"), "/tmp", "/var/tmp", "/dev/shm", environment.get("HOME"))
                .filter(Objects::nonNull)
                .map(Path::of);
        for (Path parent : Stream.concat(Stream.of(root()), others).toList()) {
            try {
                Temporary folder = folderIn(parent.toAbsolutePath());
                Path sample = Files.createFile(
                        folder.path.resolve("sample"),
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
                if (Files.isExecutable(sample)) {
                    return folder;
                }
                folder.close();
            } catch (IOException unwritable) {
                // The next place may do.
            }
        }
        throw Failure.unavailable(
                "a plugin cannot be loaded from " + root()
                        + ": it is not writable or is mounted noexec, and so are the other temporary folders",
                "Set TMPDIR to a folder that you can write to and run programs from, or give --no-load.");
    }

    private static synchronized Temporary folderIn(Path parent) throws IOException {
        return register(Files.createDirectory(
                unusedName(parent),
                PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------"))));
    }

    /** Makes an empty file on the target's file system, with the mode that the umask gives. */
    static synchronized Temporary beside(Path target) throws IOException {
        return register(Files.createFile(
                unusedName(requireNonNull(target.toAbsolutePath().getParent()))));
    }

    public Path path() {
        return path;
    }

    @Override
    public void close() {
        synchronized (Temporary.class) {
            FileUtils.deleteQuietly(path.toFile());
            LIVE.remove(path);
        }
    }

    private static Path unusedName(Path folder) throws IOException {
        if (exiting) {
            throw new IOException("interrupted");
        }
        return folder.resolve(
                ".fpub-" + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".tmp");
    }

    private static Temporary register(Path path) {
        LIVE.add(path);
        return new Temporary(path);
    }

    private static synchronized void removeAll() {
        exiting = true;
        LIVE.forEach(path -> FileUtils.deleteQuietly(path.toFile()));
    }
}
