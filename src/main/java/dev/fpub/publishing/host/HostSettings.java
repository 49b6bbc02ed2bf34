package dev.fpub.publishing.host;

import dev.fpub.base.problem.Log;
import dev.fpub.publishing.plugin.Variables;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.OptionalLong;

/**
 * How plugins are run.
 *
 * @param directory the working directory in which they start
 * @param limit how long one call may take, and how long an opened source may run
 * @param maxEvents the most events of one run, if a user has set that
 * @param spare may have a child that has loaded the plugin already
 */
public record HostSettings(
        Map<String, String> environment,
        Path directory,
        Duration limit,
        OptionalLong maxEvents,
        SpareChild spare,
        Log log) {
    public static final int USUAL_SECONDS = 30;

    /** For an opened source. A file of payloads ends by itself. */
    public static final long USUAL_MAX_EVENTS = 1_000_000;

    Variables variables() {
        return new Variables(environment);
    }

    /** How long a source must be quiet before a test takes it to have ended. */
    Duration idleLimit() {
        return Duration.ofSeconds(Math.max(1, limit.toSeconds() / 10));
    }
}
