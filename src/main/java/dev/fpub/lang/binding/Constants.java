package dev.fpub.lang.binding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Operator;
import java.util.Optional;

/** Tells whether a constant in a condition is one that Falco can read as a value of a field's type. */
final class Constants {
    /** Falco keeps each value in a buffer of 256 bytes, with its terminator. */
    private static final int LONGEST_BYTES = 255;

    /** Why a constant does not suit. {@code problem} continues "which …". */
    record Mismatch(String problem, String fix) {}

    private Constants() {}

    static Optional<Mismatch> mismatch(String text, FieldType type, Operator operator) {
        if (operator.takesHex() && !text.matches("(?:\\p{XDigit}{2})*+")) {
            return Optional.of(new Mismatch(
                    "is not pairs of hexadecimal digits", "Write the bytes as in 7f454c46, or use contains for text."));
        }
        FieldType.Family family = type.family();
        if (family == FieldType.Family.TEXT || family == FieldType.Family.BYTES) {
            boolean tooLong = text.length() * 3 > LONGEST_BYTES
                    && text.getBytes(UTF_8).length / (operator.takesHex() ? 2 : 1) > LONGEST_BYTES;
            return tooLong
                    ? Optional.of(new Mismatch(
                            "is longer than Falco's limit of " + LONGEST_BYTES + " bytes",
                            "Shorten it, and use startswith or contains."))
                    : Optional.empty();
        }
        String fix =
                switch (family) {
                    case BOOLEAN -> text.equals("true") || text.equals("false") ? "" : "Write it in lower case.";
                    case NUMBER -> isInteger(text) ? "" : "Write a whole decimal number, with no unit.";
                    case PORT -> text.matches("\\d{0,9}") || BuiltIns.isService(text) ? "" : "Write its number.";
                    case ADDRESS ->
                        (type == FieldType.IPV4ADDR ? Addresses.isVersion4(text) : Addresses.isAddress(text))
                                ? ""
                                : "Write an address such as 192.0.2.1. For a range, use a field such as fd.net; for a name, fd.sip.name.";
                    default ->
                        Addresses.isNetwork(text) ? "" : "Write an address and a prefix length, such as 192.0.2.0/24.";
                };
        return fix.isEmpty() ? Optional.empty() : Optional.of(new Mismatch("is not " + family, fix));
    }

    /** Falco reads numbers with scanf, so a sign and leading blanks pass, and a number that is too large wraps. */
    static boolean isInteger(String text) {
        Cursor cursor = new Cursor(text, 0);
        cursor.skipBlanks();
        int start = cursor.position() + (cursor.peek() == '+' || cursor.peek() == '-' ? 1 : 0);
        return start < text.length()
                && text.chars().skip(start).allMatch(character -> Cursor.isDigit((char) character));
    }
}
