package dev.fpub.lang.syntax;

import dev.fpub.lang.falco.Trait;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A function that changes a field's value before it is compared or printed. */
public enum Transformer {
    /** Marks a name on the right of a comparison as a field, and changes nothing. */
    VAL(Trait.RULES_MODELLED),
    TOLOWER(Trait.RULES_MODELLED),
    TOUPPER(Trait.RULES_MODELLED),
    B64(Trait.RULES_MODELLED),
    BASENAME(Trait.BASENAME_TRANSFORMER),
    LEN(Trait.LEN_TRANSFORMER),
    JOIN(Trait.TRANSFORMERS_OF_SEVERAL_ARGUMENTS),
    CONCAT(Trait.TRANSFORMERS_OF_SEVERAL_ARGUMENTS),
    GETOPT(Trait.TRANSFORMERS_OF_SEVERAL_ARGUMENTS);

    private static final Map<String, Transformer> BY_WORD =
            Stream.of(values()).collect(Collectors.toMap(Transformer::toString, Function.identity()));

    private final Trait trait;

    Transformer(Trait trait) {
        this.trait = trait;
    }

    public static Optional<Transformer> named(String word) {
        return Optional.ofNullable(BY_WORD.get(word));
    }

    public static List<String> words() {
        return Stream.of(values()).map(Transformer::toString).toList();
    }

    public Trait trait() {
        return trait;
    }

    public boolean takesSeveral() {
        return trait == Trait.TRANSFORMERS_OF_SEVERAL_ARGUMENTS;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
