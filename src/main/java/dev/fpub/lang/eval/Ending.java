package dev.fpub.lang.eval;

import java.util.Locale;
import java.util.Optional;

/**
 * How a run of plugins ended, if none of them failed.
 *
 * @param sentence why the run stopped before the source had ended; empty text if it did not
 * @param lastPrinted the last line that the plugins printed, which often says why they gave no event
 * @param complaint the first line that they printed about a fault, once the source was opened
 */
public record Ending(
        Cause cause, long events, String sentence, Optional<String> lastPrinted, Optional<String> complaint) {
    /** What ended it. */
    public enum Cause {
        FINISHED,
        /** The source gave events, and then none for a while, as one does that follows a file. */
        IDLE,
        /** Whoever got the events needed no more. */
        ENOUGH,
        MAX_EVENTS,
        TIME_LIMIT;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }

    public boolean isCutShort() {
        return cause == Cause.MAX_EVENTS || cause == Cause.TIME_LIMIT;
    }

    /** For a run without events. */
    public String emptiness(PluginInput input) {
        return (input instanceof PluginInput.Lines payloads
                        ? payloads.file() + " has no payload"
                        : "the plugin gave no event")
                + (cause == Cause.TIME_LIMIT ? " within the time limit" : "")
                + lastPrinted
                        .map(line -> "; the last that the plugin printed is '" + line + "'")
                        .orElse("");
    }
}
