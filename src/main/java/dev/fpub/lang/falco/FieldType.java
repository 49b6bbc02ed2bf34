package dev.fpub.lang.falco;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The type of a field's value. The names are those of Falco's event table. */
public enum FieldType {
    CHARBUF(Family.TEXT),
    FSPATH(Family.TEXT),
    FSRELPATH(Family.TEXT),
    BYTEBUF(Family.BYTES),
    BOOL(Family.BOOLEAN),
    INT16(Family.NUMBER),
    INT32(Family.NUMBER),
    INT64(Family.NUMBER),
    UINT8(Family.NUMBER),
    UINT16(Family.NUMBER),
    UINT32(Family.NUMBER),
    UINT64(Family.NUMBER),
    DOUBLE(Family.NUMBER),
    RELTIME(Family.NUMBER),
    ABSTIME(Family.NUMBER),
    ERRNO(Family.NUMBER),
    FD(Family.NUMBER),
    PID(Family.NUMBER),
    FLAGS8(Family.NUMBER),
    FLAGS16(Family.NUMBER),
    FLAGS32(Family.NUMBER),
    ENUMFLAGS8(Family.NUMBER),
    ENUMFLAGS16(Family.NUMBER),
    ENUMFLAGS32(Family.NUMBER),
    PORT(Family.PORT),
    IPADDR(Family.ADDRESS),
    IPV4ADDR(Family.ADDRESS),
    IPNET(Family.NETWORK),
    CHARBUFARRAY(Family.OPAQUE),
    DYN(Family.OPAQUE),
    FDLIST(Family.OPAQUE),
    GID(Family.OPAQUE),
    UID(Family.OPAQUE),
    PID32(Family.OPAQUE),
    SIGSET(Family.OPAQUE),
    SIGTYPE(Family.OPAQUE),
    SOCKADDR(Family.OPAQUE),
    SOCKTUPLE(Family.OPAQUE),
    SYSCALLID(Family.OPAQUE);

    /** Types that take the same operators and the same values. */
    public enum Family {
        TEXT,
        BYTES,
        BOOLEAN,
        NUMBER,
        PORT,
        ADDRESS,
        NETWORK,
        /** The raw arguments of events that Falco cannot compare with a value. */
        OPAQUE;

        @Override
        public String toString() {
            return switch (this) {
                case TEXT -> "text";
                case BYTES -> "bytes";
                case BOOLEAN -> "true or false";
                case NUMBER -> "a number";
                case PORT -> "a port";
                case ADDRESS -> "an IP address";
                case NETWORK -> "an IP network";
                case OPAQUE -> "raw data";
            };
        }
    }

    /** The types that a plugin's field may have, by the names that the plugin gives them. */
    public static final Map<String, FieldType> OF_PLUGINS = Collections.unmodifiableMap(new TreeMap<>(Map.of(
            "string", CHARBUF, "uint64", UINT64, "reltime", RELTIME, "abstime", ABSTIME, "bool", BOOL, "ipaddr", IPADDR,
            "ipnet", IPNET)));

    private final Family family;
    private final boolean isSigned;
    private final int bits;

    FieldType(Family family) {
        this.family = family;
        this.isSigned = name().startsWith("INT")
                || List.of("ERRNO", "FD", "PID", "DOUBLE").contains(name());
        // Falco reads a constant for a DOUBLE as a whole number of 32 bits.
        this.bits = name().endsWith("8")
                ? 8
                : name().endsWith("16") || family == Family.PORT
                        ? 16
                        : name().endsWith("32") || name().equals("DOUBLE") ? 32 : 64;
    }

    public Family family() {
        return family;
    }

    public boolean isSigned() {
        return isSigned;
    }

    /** The number as Falco stores it in this type: scanf stops at the limits of 64 bits, and a narrower type drops the high bits. */
    public long wrap(BigInteger number) {
        boolean fits =
                isSigned() ? number.bitLength() < Long.SIZE : number.abs().bitLength() <= Long.SIZE;
        return wrap(fits ? number.longValue() : !isSigned ? -1 : number.signum() < 0 ? Long.MIN_VALUE : Long.MAX_VALUE);
    }

    public long wrap(long number) {
        int dropped = Long.SIZE - bits;
        return isSigned ? number << dropped >> dropped : number << dropped >>> dropped;
    }

    static FieldType named(String word) {
        return OF_PLUGINS.containsKey(word)
                ? requireNonNull(OF_PLUGINS.get(word))
                : Table.constant(FieldType.class, word);
    }
}
