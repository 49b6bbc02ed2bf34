package dev.fpub.publishing.host;

import dev.fpub.base.files.PackedFile;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps the child that has last asked a plugin about itself, so that running that plugin needs no second JVM. */
public final class SpareChild implements AutoCloseable {
    private record Kept(PackedFile library, Child child) {}

    private @Nullable Kept kept;
    private boolean isClosed;

    /** The child must have loaded this library and no other, and have started no plugin. */
    synchronized void keep(PackedFile library, Child child) {
        drop();
        kept = new Kept(library, child);
        // A probe that nobody waited for may end after the command has.
        if (isClosed) {
            drop();
        }
    }

    /** The child, if its library is one of these. It is then the caller's to close. */
    synchronized Optional<Child> takeFor(List<PackedFile> libraries) {
        if (kept == null || !libraries.contains(kept.library)) {
            return Optional.empty();
        }
        Child child = kept.child;
        kept = null;
        return Optional.of(child);
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        drop();
    }

    private void drop() {
        if (kept != null) {
            kept.child.close();
            kept = null;
        }
    }
}
