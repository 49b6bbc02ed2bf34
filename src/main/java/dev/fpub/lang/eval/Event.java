package dev.fpub.lang.eval;

import java.util.HashMap;
import java.util.Map;

/**
 * An event as far as it is described.
 *
 * @param fields by the key that {@link Term.FromField#key} gives
 * @param notes why a field has no value or is not known, where a plugin's run can tell
 * @param isExact whether its values are the bytes that Falco compares, and not text that an alert may have printed
 */
public record Event(String source, Map<String, FieldValue> fields, Map<String, String> notes, boolean isExact) {
    public Event(String source, Map<String, FieldValue> fields) {
        this(source, fields, Map.of(), /* isExact= */ false);
    }

    public FieldValue given(String key) {
        return fields.getOrDefault(key, FieldValue.UNKNOWN);
    }

    public Event with(Map<String, FieldValue> changes) {
        Map<String, FieldValue> changed = new HashMap<>(fields);
        changed.putAll(changes);
        return new Event(source, changed, notes, isExact);
    }
}
