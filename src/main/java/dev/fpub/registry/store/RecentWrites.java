package dev.fpub.registry.store;

import dev.fpub.base.tasks.Task;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.oci.Repository;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The manifests and tags that this run has written. Some registries answer 404 for one until its replicas agree. */
final class RecentWrites {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long LONGEST_PAUSE_MILLIS = 800;

    private final Set<String> written = ConcurrentHashMap.newKeySet();

    void add(Repository repository, String tagOrDigest) {
        written.add(repository + "@" + tagOrDigest);
    }

    /** Reads again while the answer is a 404 for something that this run wrote. Only the pauses count against the patience. */
    Response awaiting(Repository repository, String tagOrDigest, Supplier<Response> read) {
        long paused = 0;
        for (long pause = 50; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            Response response = read.get();
            if (response.status() != 404
                    || !written.contains(repository + "@" + tagOrDigest)
                    || paused > PATIENCE.toMillis()) {
                return response;
            }
            paused += pause;
            Task.pause(Duration.ofMillis(pause));
        }
    }
}
