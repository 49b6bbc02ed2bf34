package dev.fpub.base.files;

import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A small file that several processes may edit at once. The lock is on the file itself, so no lock file is left in
 * the user's repository.
 *
 * <p>Both methods are synchronized because closing any descriptor of a file drops the whole process's lock on it.
 */
public final class SharedFile {
    private SharedFile() {}

    /** The file's bytes as {@link Content#readDocument} gives them, or empty if it does not exist. */
    public static synchronized Optional<byte[]> read(Path file) {
        return Files.exists(file) ? Optional.of(Content.of(file).readDocument()) : Optional.empty();
    }

    /**
     * Applies an edit to the file's newest content, and returns whether that changed it. The edit may run more than
     * once.
     */
    public static synchronized boolean edit(Path file, Function<Optional<byte[]>, byte[]> edit) {
        try {
            while (true) {
                Optional<byte[]> seen = read(file);
                byte[] edited = edit.apply(seen);
                if (seen.isEmpty()) {
                    if (AtomicFile.create(linkTarget(file), Content.of(edited))) {
                        return true;
                    }
                } else if (Arrays.equals(seen.get(), edited)) {
                    return false;
                } else if (replaceLocked(
                        file.toRealPath(),
                        now -> Arrays.equals(now, seen.get()) ? edited : edit.apply(Optional.of(now)))) {
                    return true;
                }
            }
        } catch (IOException e) {
            throw Failure.disk("write", file, e);
        }
    }

    private static Path linkTarget(Path file) throws IOException {
        Path target = file;
        for (int hops = 0; Files.isSymbolicLink(target); hops++) {
            if (hops == 40) {
                throw new IOException("too many levels of symbolic links");
            }
            target = target.resolveSibling(Files.readSymbolicLink(target));
        }
        return target;
    }

    /** Replaces the file under its lock. Returns false if another writer replaced it while this one waited. */
    private static boolean replaceLocked(Path file, UnaryOperator<byte[]> edit) throws IOException {
        String before = identity(file);
        try (FileChannel channel = FileChannel.open(file, StandardOpenOption.READ, StandardOpenOption.WRITE)) {
            channel.lock();
            if (!before.equals(identity(file))) {
                return false;
            }
            byte[] now = Channels.newInputStream(channel).readNBytes(Limits.YAML_BYTES + 1);
            AtomicFile.replace(file, Content.of(edit.apply(now)));
            return true;
        }
    }

    /**
     * Tells one version of a file from the next. File systems reuse inode numbers quickly, so the time and size count
     * too.
     */
    public static String identity(Path file) {
        try {
            BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
            return attributes.fileKey() + " " + attributes.lastModifiedTime() + " " + attributes.size();
        } catch (IOException absent) {
            return "";
        }
    }
}
