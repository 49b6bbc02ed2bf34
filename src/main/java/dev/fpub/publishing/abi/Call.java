package dev.fpub.publishing.abi;

import java.util.Locale;

/** What the child asks of a plugin. Each but the first two is the function {@code plugin_} and its name in lower case. */
public enum Call {
    LOAD,
    /** Any of the functions by which a plugin describes itself. */
    GETTER,
    INIT,
    GET_EXTRACT_EVENT_TYPES,
    GET_PARSE_EVENT_TYPES,
    GET_REQUIRED_EVENT_SCHEMA_VERSION,
    OPEN,
    CAPTURE_OPEN,
    NEXT_BATCH,
    PARSE_EVENT,
    EXTRACT_FIELDS,
    EVENT_TO_STRING,
    GET_LAST_ERROR,
    CAPTURE_CLOSE,
    CLOSE,
    DESTROY;

    /** The name without {@code plugin_}, as in a library's list of exports. */
    public String export() {
        return name().toLowerCase(Locale.ROOT);
    }

    @Override
    public String toString() {
        return this == LOAD ? "dlopen" : this == GETTER ? "a plugin_get_* function" : "plugin_" + export();
    }
}
