package dev.fpub.lang.syntax;

import dev.fpub.lang.falco.Feature;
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
    VAL(Feature.RULES_MODELLED),
    TOLOWER(Feature.RULES_MODELLED),
    TOUPPER(Feature.RULES_MODELLED),
    B64(Feature.RULES_MODELLED),
    BASENAME(Feature.BASENAME_TRANSFORMER),
    LEN(Feature.LEN_TRANSFORMER),
    JOIN(Feature.TRANSFORMERS_OF_SEVERAL_ARGUMENTS),
    CONCAT(Feature.TRANSFORMERS_OF_SEVERAL_ARGUMENTS),
    GETOPT(Feature.TRANSFORMERS_OF_SEVERAL_ARGUMENTS);

    private static final Map<String, Transformer> BY_WORD =
            Stream.of(values()).collect(Collectors.toMap(Transformer::toString, Function.identity()));

    private final Feature feature;

    Transformer(Feature feature) {
        this.feature = feature;
    }

    public static Optional<Transformer> named(String word) {
        return Optional.ofNullable(BY_WORD.get(word));
    }

    public static List<String> words() {
        return Stream.of(values()).map(Transformer::toString).toList();
    }

    public Feature feature() {
        return feature;
    }

    public boolean takesSeveral() {
        return feature == Feature.TRANSFORMERS_OF_SEVERAL_ARGUMENTS;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
