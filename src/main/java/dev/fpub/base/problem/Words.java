package dev.fpub.base.problem;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.function.Function;

/** Counts and lists, as messages write them. */
public final class Words {
    private Words() {}

    /** Such as "1 rule" or "2 rules", for a noun whose plural adds an s. */
    public static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }

    /** Such as "a, b, c". */
    public static String list(Collection<?> items) {
        return list(items, Object::toString);
    }

    public static <T> String list(Collection<T> items, Function<T, String> name) {
        return items.stream().map(name).collect(joining(", "));
    }

    public static String shortened(String text, int longest) {
        return text.length() > longest ? text.substring(0, longest) + "…" : text;
    }

    /** Such as "a, b and 3 more". */
    public static String first(int most, Collection<?> items) {
        return list(items.stream().limit(most).toList())
                + (items.size() > most ? " and " + (items.size() - most) + " more" : "");
    }
}
