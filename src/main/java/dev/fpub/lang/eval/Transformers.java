package dev.fpub.lang.eval;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FieldType;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** What each transformer makes of known values. */
final class Transformers {
    private Transformers() {}

    static FieldValue apply(Term.FromCall call, List<FieldValue> arguments) {
        FieldValue first = arguments.get(0);
        return switch (call.transformer()) {
            case VAL -> first;
            case TOLOWER -> each(first, bytes -> Optional.of(Bytes.toLower(bytes)));
            case TOUPPER -> each(first, bytes -> Optional.of(Bytes.toUpper(bytes)));
            case BASENAME -> each(first, bytes -> Optional.of(bytes.substring(bytes.lastIndexOf('/') + 1)));
            case B64 -> each(first, Transformers::decoded);
            case LEN -> FieldValue.of(new Value.Whole(length(call.arguments().get(0), first)));
            case CONCAT ->
                FieldValue.ofBytes(arguments.stream()
                        .map(part -> Bytes.upToNul(part.bytes()))
                        .collect(joining()));
            case JOIN ->
                FieldValue.ofBytes(
                        texts(arguments.get(1)).stream().map(Bytes::upToNul).collect(joining(first.bytes())));
            case GETOPT -> Getopt.apply(texts(first), arguments.get(1).bytes(), call.option());
        };
    }

    private static int length(Term term, FieldValue value) {
        return term.isList()
                ? value.values().size()
                : term.type().family() == FieldType.Family.TEXT
                        ? Bytes.upToNul(value.bytes()).length()
                        : value.bytes().length();
    }

    private static List<String> texts(FieldValue list) {
        return list.values().stream()
                .map(value -> value instanceof Value.Text text ? text.bytes() : value.toString())
                .toList();
    }

    private static FieldValue each(FieldValue input, Function<String, Optional<String>> transform) {
        List<Value> results = new ArrayList<>(input.values().size());
        for (Value value : input.values()) {
            Optional<String> result = transform.apply(((Value.Text) value).bytes());
            if (result.isEmpty()) {
                return FieldValue.NONE;
            }
            results.add(new Value.Text(result.get()));
        }
        return FieldValue.of(results);
    }

    /** Falco takes base64 with any amount of its padding, but only if the bits that are left over are zero. */
    private static Optional<String> decoded(String bytes) {
        String unpadded = bytes.replaceFirst("={1,2}\\z", "");
        try {
            byte[] decoded = Base64.getDecoder().decode(unpadded);
            boolean isCanonical =
                    Base64.getEncoder().withoutPadding().encodeToString(decoded).equals(unpadded)
                            && unpadded.isEmpty() == bytes.isEmpty();
            return isCanonical
                    ? Optional.of(new String(decoded, ISO_8859_1).replaceFirst("\0+\\z", ""))
                    : Optional.empty();
        } catch (IllegalArgumentException notBase64) {
            return Optional.empty();
        }
    }
}
