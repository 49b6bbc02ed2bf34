package dev.fpub.lang.binding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;

/** A constant of a condition, parsed by the type of the field that it is compared with. */
public sealed interface Value {

    /** Text or raw bytes. Falco compares bytes, so each character of {@code bytes} stands for one byte. */
    record Text(String bytes) implements Value {
        public static Text of(String text) {
            return new Text(new String(text.getBytes(UTF_8), ISO_8859_1));
        }

        @Override
        public String toString() {
            return new String(bytes.getBytes(ISO_8859_1), UTF_8);
        }
    }

    /** A whole number, or 1 and 0 for true and false. The field's type says whether it has a sign. */
    record Whole(long number) implements Value {}

    /** An IP address of 32 or 128 bits. */
    record Address(BigInteger number, int bits) implements Value {}

    /** The addresses whose first {@code length} bits are those of {@code address}. */
    record Network(Address address, int length) implements Value {}

    /** The pattern of the operator {@code regex}. */
    record Regex(com.google.re2j.Pattern pattern) implements Value {}
}
