package dev.fpub.publishing.publish;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;

/** The blob uploads of one run. A blob that several plans have goes to a repository once. */
final class Uploads {
    private record Key(Repository repository, Digest digest) {}

    private final Map<Key, Lazy<Boolean>> started = new ConcurrentHashMap<>();
    private final AtomicLong sent = new AtomicLong();
    private final long total;
    private final Log log;

    Uploads(List<Plan> plans, Log log) {
        this.total = plans.stream().mapToLong(plan -> plan.missing().bytes()).sum();
        this.log = log;
    }

    /** Uploads a blob, or waits for the upload that is under way. */
    void send(Store store, Descriptor blob, Supplier<Content> content) {
        started.computeIfAbsent(
                        new Key(store.repository(), blob.digest()),
                        absent -> new Lazy<>(() -> {
                            AtomicLong counted = new AtomicLong();
                            // A retry starts from zero again, so progress is counted as a difference.
                            store.put(
                                    new Blob(blob, content.get()),
                                    bytes -> log.progress(sent.addAndGet(bytes - counted.getAndSet(bytes)), total));
                            return true;
                        }))
                .get();
    }
}
