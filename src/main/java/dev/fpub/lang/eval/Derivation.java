package dev.fpub.lang.eval;

/** Works out a field that an event does not give from those that it gives. */
@FunctionalInterface
interface Derivation {
    FieldValue from(Event event);
}
