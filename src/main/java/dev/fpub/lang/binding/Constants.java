package dev.fpub.lang.binding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Cursor;
import java.math.BigInteger;
import java.util.HexFormat;
import java.util.Optional;

/** Reads a constant as Falco does, by the type of the field that it is compared with. */
public final class Constants {
    /** Falco keeps each value in a buffer of 256 bytes, with its terminator. */
    static final int LONGEST_BYTES = 255;

    private Constants() {}

    /** Empty if the text is no value of the type. */
    public static Optional<Value> parse(String text, FieldType type) {
        return Optional.ofNullable(
                switch (type.family()) {
                    case TEXT, BYTES, OPAQUE -> Value.Text.of(text);
                    case BOOLEAN ->
                        text.equals("true") || text.equals("false")
                                ? new Value.Whole(text.equals("true") ? 1 : 0)
                                : null;
                    case NUMBER -> isInteger(text) ? new Value.Whole(type.wrap(new BigInteger(text.trim()))) : null;
                    case PORT ->
                        text.matches("\\d{0,9}")
                                ? new Value.Whole(type.wrap(new BigInteger("0" + text)))
                                : BuiltIns.port(text).map(Value.Whole::new).orElse(null);
                    case ADDRESS ->
                        Addresses.address(text)
                                .filter(address -> type != FieldType.IPV4ADDR || address.bits() == 32)
                                .orElse(null);
                    case NETWORK -> Addresses.network(text).orElse(null);
                });
    }

    /** The value of {@code bcontains} or {@code bstartswith}, which is pairs of hexadecimal digits. */
    static Optional<Value> parseHex(String text) {
        return text.matches("(?:\\p{XDigit}{2})*+")
                ? Optional.of(new Value.Text(new String(HexFormat.of().parseHex(text), ISO_8859_1)))
                : Optional.empty();
    }

    /** What to write in place of a text that {@link #parse} refuses. */
    public static String advice(FieldType type) {
        return switch (type.family()) {
            case BOOLEAN -> "Write true or false, in lower case.";
            case PORT -> "Write its number.";
            case ADDRESS ->
                "Write an address such as 192.0.2.1. For a range, use a field such as fd.net; for a name, fd.sip.name.";
            case NETWORK -> "Write an address and a prefix length, such as 192.0.2.0/24.";
            default -> "Write a whole decimal number, with no unit.";
        };
    }

    /** Falco reads numbers with scanf, so a sign and leading blanks pass. */
    static boolean isInteger(String text) {
        Cursor cursor = new Cursor(text, 0);
        cursor.skipBlanks();
        int start = cursor.position() + (cursor.peek() == '+' || cursor.peek() == '-' ? 1 : 0);
        return start < text.length()
                && text.chars().skip(start).allMatch(character -> Cursor.isDigit((char) character));
    }
}
