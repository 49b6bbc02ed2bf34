package dev.fpub.publishing.index;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Log;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * An index that has been edited in memory. Preparing it before a push shows early that the file can be edited at all.
 *
 * @param before the index that {@code after} was made from
 */
public record PreparedIndex(Path file, Index before, IndexChange change, byte[] after) {
    public static PreparedIndex of(Path file, Index before, IndexChange change) {
        return new PreparedIndex(file, before, change, before.edited(change));
    }

    public boolean isCurrent() {
        return Arrays.equals(before.bytes(), after);
    }

    /** Writes the file, and returns whether it changed. If another run has edited it since, the change is made anew. */
    public boolean write(Log log) {
        boolean changed = SharedFile.edit(file, newest -> {
            byte[] bytes = newest.orElse(new byte[0]);
            return Arrays.equals(bytes, before.bytes())
                    ? after
                    : Index.parse(file.toString(), bytes).edited(change);
        });
        log.step(file + (changed ? " updated" : " is current"));
        return changed;
    }
}
