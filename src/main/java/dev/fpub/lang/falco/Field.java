package dev.fpub.lang.falco;

import java.util.EnumSet;
import java.util.Set;

/**
 * A field that conditions and outputs can read, as it is on some releases.
 *
 * @param plugin the plugin that offers it; empty for Falco's own
 */
public record Field(
        String name, FieldType type, Set<Form> forms, Set<Flag> flags, FalcoVersions versions, String plugin) {
    /** A way to write the field. */
    public enum Form {
        /** With no argument. */
        BARE,
        /** With a number in brackets. */
        INDEX,
        /** With any text in brackets. */
        KEY,
        /** With a dot and a name after it, as in {@code evt.arg.flags}. */
        DOTTED
    }

    /** What sets the field apart from most. */
    public enum Flag {
        LIST,
        DEPRECATED,
        NO_TRANSFORMER,
        NO_FIELD_COMPARISON,
        NOT_IN_OUTPUT,
        /** Falco offers it to the rules of every source, and not only to those of system calls. */
        ANY_SOURCE,
        /** Its plugin suggests it for every alert. */
        SUGGESTED,
        /** fpub knows it from a README, not from the plugin that users will have. */
        DOCUMENTED_ONLY
    }

    /** Reads the columns that all tables of fields start with: name, type, forms and flags. */
    static Field of(String[] row, FalcoVersions versions, String plugin) {
        Set<Form> forms = EnumSet.noneOf(Form.class);
        for (String word : Table.words(row[2])) {
            forms.add(Table.constant(Form.class, word));
        }
        Set<Flag> flags = EnumSet.noneOf(Flag.class);
        for (String word : Table.words(row[3])) {
            flags.add(Table.constant(Flag.class, word));
        }
        return new Field(row[0], FieldType.named(row[1]), forms, flags, versions, plugin);
    }

    /** A name up to and including its first dot. Fields with one prefix belong together. */
    public static String prefixOf(String name) {
        return name.substring(0, name.indexOf('.') + 1);
    }

    public boolean is(Flag flag) {
        return flags.contains(flag);
    }

    public boolean takes(Form form) {
        return forms.contains(form);
    }
}
