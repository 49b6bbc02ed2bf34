package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Task;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The blob uploads of one run. Each blob goes to a repository once, whether it was started early or by the plan. */
public final class Uploads implements AutoCloseable {
    private record Key(Repository repository, Digest digest) {}

    private final Map<Key, Task<Boolean>> started = new HashMap<>();
    private final AtomicLong sent = new AtomicLong();
    private final Log log;
    private volatile long total;
    private boolean closed;

    public Uploads(Log log) {
        this.log = log;
    }

    /** Sets how many bytes the run sends in all. No progress is shown before that is known. */
    void expect(long bytes) {
        total = bytes;
    }

    /** Uploads a blob, or waits for the upload that is under way. After {@link #close}, nothing new is sent. */
    public void send(Repository repository, Digest digest, Supplier<Blob> blob, Store.Upload upload) {
        start(new Key(repository, digest), blob, upload).ifPresent(Task::join);
    }

    private synchronized Optional<Task<Boolean>> start(Key key, Supplier<Blob> blob, Store.Upload upload) {
        return closed
                ? Optional.empty()
                : Optional.of(started.computeIfAbsent(
                        key,
                        absent -> Task.start(() -> {
                            AtomicLong counted = new AtomicLong();
                            // A retry starts from zero again, so progress is counted as a difference.
                            upload.send(
                                    blob.get(),
                                    bytes -> log.progress(sent.addAndGet(bytes - counted.getAndSet(bytes)), total));
                            return true;
                        })));
    }

    /** Waits for the uploads that are under way, so that none outlives a run that failed. */
    @Override
    public void close() {
        stop().forEach(Task::awaitEnd);
    }

    private synchronized List<Task<Boolean>> stop() {
        closed = true;
        return List.copyOf(started.values());
    }
}
