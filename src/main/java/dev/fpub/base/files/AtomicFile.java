package dev.fpub.base.files;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Writes a file whole or not at all. */
public final class AtomicFile {
    private AtomicFile() {}

    /** Replaces whatever is at the path, a symbolic link too. An existing file's permissions are kept. */
    public static void replace(Path file, Content content) {
        try (Temporary draft = draft(file, content)) {
            if (Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
                Files.setPosixFilePermissions(draft.path(), Files.getPosixFilePermissions(file));
            }
            Files.move(draft.path(), file, StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw Failure.disk("write", file, e);
        }
    }

    /** Creates a file. If it exists, this changes nothing and returns false. */
    public static boolean create(Path file, Content content) {
        try (Temporary draft = draft(file, content)) {
            return link(draft.path(), file);
        } catch (IOException e) {
            throw Failure.disk("write", file, e);
        }
    }

    /** Gives the draft its final name by a hard link, which unlike a rename fails when another writer came first. */
    private static boolean link(Path draft, Path file) throws IOException {
        try {
            Files.createLink(file, draft);
            return true;
        } catch (FileAlreadyExistsException taken) {
            return false;
        } catch (FileSystemException noHardLinks) {
            Files.move(draft, file);
            return true;
        }
    }

    private static Temporary draft(Path file, Content content) throws IOException {
        Path folder = requireNonNull(file.toAbsolutePath().getParent());
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        Temporary draft = Temporary.beside(file);
        try (FileChannel out = FileChannel.open(draft.path(), StandardOpenOption.WRITE);
                InputStream in = content.open()) {
            in.transferTo(Channels.newOutputStream(out));
            out.force(true);
            return draft;
        } catch (IOException | RuntimeException e) {
            draft.close();
            throw e;
        }
    }
}
