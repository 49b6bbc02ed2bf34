package dev.fpub.store;

import dev.fpub.http.Response;
import dev.fpub.oci.Repository;
import dev.fpub.tasks.Task;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The manifests and tags that this run has written. Some registries answer 404 for one until its replicas agree. */
final class RecentWrites {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long LONGEST_PAUSE_MILLIS = 800;

    private final Map<String, Long> writtenAtNanos = new ConcurrentHashMap<>();

    void add(Repository repository, String tagOrDigest) {
        writtenAtNanos.put(repository + "@" + tagOrDigest, System.nanoTime());
    }

    /** Reads again while the answer is a 404 for something written a moment ago. */
    Response awaiting(Repository repository, String tagOrDigest, Supplier<Response> read) {
        for (long pause = 50; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            Response response = read.get();
            Long written = writtenAtNanos.get(repository + "@" + tagOrDigest);
            if (response.status() != 404 || written == null || System.nanoTime() - written > PATIENCE.toNanos()) {
                return response;
            }
            Task.pause(Duration.ofMillis(pause));
        }
    }
}
