package dev.fpub.lang.binding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigInteger;

/** A constant of a condition or a field's value in an event, parsed by the field's type. */
public sealed interface Value {

    /** Text or raw bytes. Falco compares bytes, so each character of {@code bytes} stands for one byte. */
    record Text(String bytes) implements Value {
        public static Text of(String text) {
            byte[] bytes = text.getBytes(UTF_8);
            return new Text(bytes.length == text.length() ? text : new String(bytes, ISO_8859_1));
        }

        @Override
        public String toString() {
            return new String(bytes.getBytes(ISO_8859_1), UTF_8);
        }
    }

    /** A number with a fraction. Only events have those: Falco reads every constant as a whole number. */
    record Decimal(double number) implements Value {}

    /** A whole number, or 1 and 0 for true and false. The field's type says whether it has a sign. */
    record Whole(long number) implements Value {}

    /** An IP address of 32 or 128 bits. */
    record Address(BigInteger number, int bits) implements Value {
        @Override
        public String toString() {
            return Addresses.text(this);
        }
    }

    /** The addresses whose first {@code length} bits are those of {@code address}. */
    record Network(Address address, int length) implements Value {
        public boolean contains(Address other) {
            return other.bits() == address.bits()
                    && other.number().xor(address.number()).bitLength() <= address.bits() - length;
        }
    }

    /** The pattern of the operator {@code regex}. */
    record Regex(com.google.re2j.Pattern pattern) implements Value {
        /** Throws if Falco cannot compile the pattern. */
        public static Regex of(String posix) {
            return new Regex(PosixRegex.compile(posix));
        }

        public boolean matches(String text) {
            return pattern.matches(text);
        }

        @Override
        public String toString() {
            return pattern.pattern();
        }
    }
}
