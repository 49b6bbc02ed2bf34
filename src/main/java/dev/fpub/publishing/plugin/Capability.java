package dev.fpub.publishing.plugin;

import java.util.List;
import java.util.Locale;
import java.util.Set;

/** What a plugin can do, as Falco decides it from the exported symbols. */
public enum Capability {
    SOURCING,
    EXTRACTION,
    PARSING,
    ASYNC,
    CAPTURE_LISTENING;

    public List<String> symbols() {
        return switch (this) {
            case SOURCING -> List.of("open", "close", "next_batch");
            case EXTRACTION -> List.of("extract_fields", "get_fields");
            case PARSING -> List.of("parse_event");
            case ASYNC -> List.of("set_async_event_handler", "get_async_events");
            case CAPTURE_LISTENING -> List.of("capture_open", "capture_close");
        };
    }

    public boolean isWhole(Set<String> exports) {
        return exports.containsAll(symbols());
    }

    /**
     * Whether the capability is only partly exported. Any symbol of sourcing demands the others; elsewhere only the
     * first does, since SDKs export the rest regardless.
     */
    public boolean isBroken(Set<String> exports) {
        List<String> beginning = this == SOURCING ? symbols() : symbols().subList(0, 1);
        return !isWhole(exports) && beginning.stream().anyMatch(exports::contains);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }
}
