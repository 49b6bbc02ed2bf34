package dev.fpub.files;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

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
        return Path.of(System.getProperty("java.io.tmpdir"));
    }

    /** Makes a folder that only this user can enter. */
    public static synchronized Temporary folder() throws IOException {
        return register(Files.createDirectory(
                unusedName(root()),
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
            remove(path.toFile());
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
        LIVE.forEach(path -> remove(path.toFile()));
    }

    private static void remove(File file) {
        File[] children = Files.isSymbolicLink(file.toPath()) ? null : file.listFiles();
        if (children != null) {
            Stream.of(children).forEach(Temporary::remove);
        }
        boolean unused = file.delete();
    }
}
