package dev.fpub.lang.syntax;

import dev.fpub.lang.falco.FieldType;
import java.util.List;
import java.util.Optional;

/** An operator of a comparison. They are declared in the order in which Falco tries them on a text. */
public enum Operator {
    EXISTS("exists", Takes.NOTHING),
    AT_MOST("<=", Takes.NUMBER),
    LESS("<", Takes.NUMBER),
    AT_LEAST(">=", Takes.NUMBER),
    GREATER(">", Takes.NUMBER),
    DOUBLE_EQUALS("==", Takes.TEXT),
    EQUALS("=", Takes.TEXT),
    DIFFERS("!=", Takes.TEXT),
    GLOB("glob", Takes.TEXT),
    IGLOB("iglob", Takes.TEXT),
    CONTAINS("contains", Takes.TEXT),
    ICONTAINS("icontains", Takes.TEXT),
    BCONTAINS("bcontains", Takes.TEXT),
    STARTSWITH("startswith", Takes.TEXT),
    BSTARTSWITH("bstartswith", Takes.TEXT),
    ENDSWITH("endswith", Takes.TEXT),
    REGEX("regex", Takes.TEXT),
    INTERSECTS("intersects", Takes.LIST),
    IN("in", Takes.LIST),
    PMATCH("pmatch", Takes.LIST);

    /** What is written after an operator. */
    public enum Takes {
        NOTHING,
        NUMBER,
        TEXT,
        LIST
    }

    /** The words that make an operator on text take a list. */
    public static final List<String> MODIFIERS = List.of("oneof", "anyof", "allof");

    public static final List<Operator> ALL = List.of(values());

    private final String symbol;
    private final Takes takes;

    Operator(String symbol, Takes takes) {
        this.symbol = symbol;
        this.takes = takes;
    }

    public static Optional<Operator> named(String symbol) {
        return ALL.stream().filter(operator -> operator.symbol.equals(symbol)).findFirst();
    }

    public static List<String> symbols() {
        return ALL.stream().map(Operator::toString).toList();
    }

    public Takes takes() {
        return takes;
    }

    /** Whether a blank must follow the operator, as it must a word that takes text. */
    boolean needsBlank() {
        return takes == Takes.TEXT && Character.isLetter(symbol.charAt(0));
    }

    public boolean isEquality() {
        return this == EQUALS || this == DOUBLE_EQUALS || this == DIFFERS;
    }

    public boolean takesHex() {
        return this == BCONTAINS || this == BSTARTSWITH;
    }

    /** Whether Falco lets the operator test a single value of the family. */
    public boolean suits(FieldType.Family family) {
        if (suitsLists()) {
            return this == EXISTS || family != FieldType.Family.OPAQUE;
        }
        return switch (family) {
            case TEXT -> !takesHex();
            case BYTES -> isEquality() || takesHex() || this == CONTAINS || this == STARTSWITH || this == ENDSWITH;
            case NUMBER, PORT -> isEquality() || takes == Takes.NUMBER;
            case BOOLEAN, ADDRESS, NETWORK -> isEquality();
            case OPAQUE -> false;
        };
    }

    public boolean suitsLists() {
        return this == EXISTS || this == IN || this == INTERSECTS;
    }

    @Override
    public String toString() {
        return symbol;
    }
}
