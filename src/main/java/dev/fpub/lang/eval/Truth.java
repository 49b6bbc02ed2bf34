package dev.fpub.lang.eval;

import java.util.Locale;

/** What a condition is for an event. It is undecided if it depends on something that is not known. */
public enum Truth {
    FALSE,
    UNDECIDED,
    TRUE;

    public static Truth of(boolean holds) {
        return holds ? TRUE : FALSE;
    }

    public Truth not() {
        return this == UNDECIDED ? this : of(this == FALSE);
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
