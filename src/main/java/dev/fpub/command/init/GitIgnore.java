package dev.fpub.command.init;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Keeps files out of git. */
final class GitIgnore {
    private GitIgnore() {}

    /** Adds a line to the folder's .gitignore, and returns that file unless it had the line. */
    static Optional<Path> add(Path folder, String pattern) {
        Path file = folder.resolve(".gitignore");
        boolean isChanged = SharedFile.edit(file, bytes -> {
            TextFile old = TextFile.toRewrite(file.toString(), bytes.orElse(new byte[0]));
            return old.text().lines().anyMatch(pattern::equals) ? bytes.orElseThrow() : old.withLines(List.of(pattern));
        });
        return isChanged ? Optional.of(file) : Optional.empty();
    }
}
