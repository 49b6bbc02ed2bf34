package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** What is known of one field of an event. */
public record FieldValue(State state, List<Value> values) {
    public static final FieldValue NONE = new FieldValue(State.NONE, List.of());
    public static final FieldValue UNKNOWN = new FieldValue(State.UNKNOWN, List.of());

    /** How much is known. */
    public enum State {
        KNOWN,
        /** The field has no value. Falco prints that as {@code <NA>}. */
        NONE,
        /** The event does not say. Some values may be known even so, such as the first few ancestors. */
        UNKNOWN
    }

    public static FieldValue of(List<Value> values) {
        return new FieldValue(State.KNOWN, values);
    }

    static FieldValue of(Value value) {
        return of(List.of(value));
    }

    static FieldValue of(boolean flag) {
        return of(new Value.Whole(flag ? 1 : 0));
    }

    static FieldValue ofBytes(String bytes) {
        return of(new Value.Text(bytes));
    }

    public boolean isKnown() {
        return state == State.KNOWN;
    }

    public boolean isNone() {
        return state == State.NONE;
    }

    public boolean isUnknown() {
        return state == State.UNKNOWN;
    }

    /** The bytes of a text field's value, or empty text if it has none. */
    String bytes() {
        return !values.isEmpty() && values.get(0) instanceof Value.Text text ? text.bytes() : "";
    }

    /** What follows from this text. If it has no value or is not known, the same goes for what follows. */
    FieldValue mapBytes(Function<String, FieldValue> derive) {
        return isKnown() ? derive.apply(bytes()) : this;
    }

    FieldValue orElse(Supplier<FieldValue> other) {
        return isUnknown() ? other.get() : this;
    }
}
