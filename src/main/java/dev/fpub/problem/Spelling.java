package dev.fpub.problem;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** "Did you mean" hints. */
public final class Spelling {
    private Spelling() {}

    public static Optional<String> hint(String typed, Collection<String> known) {
        String lower = typed.toLowerCase(Locale.ROOT);
        int tolerated = Math.max(2, typed.length() / 3);
        return known.stream()
                .filter(word -> Math.abs(word.length() - lower.length()) <= tolerated)
                .filter(word -> distance(lower, word) <= tolerated)
                .min(Comparator.comparingInt(word -> distance(lower, word)))
                .map(word -> "Did you mean '" + word + "'?");
    }

    /** A hint when one word is close, otherwise all of them. */
    public static String hintOrList(String typed, Collection<String> known) {
        return hint(typed, known).orElseGet(() -> "Use one of: " + String.join(", ", known) + ".");
    }

    private static int distance(String from, String to) {
        int[] row = IntStream.rangeClosed(0, to.length()).toArray();
        for (int i = 1; i <= from.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= to.length(); j++) {
                int replaced = diagonal + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[to.length()];
    }
}
