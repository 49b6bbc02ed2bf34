package dev.fpub.base.problem;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Suggests the known word that a mistyped one was meant to be, or nothing if none is near. */
public final class Spelling {

    /** Comparing takes time and memory by the square of the length. */
    private static final int LONGEST_WORD = 200;

    /** Counts the letters that were added, dropped or replaced, and the neighbours that were swapped. */
    private static final DamerauLevenshteinDistance SLIPS = new DamerauLevenshteinDistance();

    private Spelling() {}

    public static Optional<String> nearest(String typed, Collection<String> known) {
        String wanted = comparable(typed);
        return known.stream()
                .filter(word -> isNear(wanted, comparable(word)))
                .min(Comparator.comparingInt(word -> SLIPS.apply(wanted, comparable(word))));
    }

    public static Optional<String> hint(String typed, Collection<String> known) {
        return nearest(typed, known).map(word -> "Did you mean '" + word + "'?");
    }

    /** A hint if one word is near, and otherwise a list of all the known words. */
    public static String hintOrList(String typed, Collection<String> known) {
        return hint(typed, known).orElseGet(() -> "Use one of: " + String.join(", ", known) + ".");
    }

    /** Whether two words differ by no more than so many slips, case aside. */
    public static boolean isWithin(int tolerated, String one, String other) {
        return Math.abs(one.length() - other.length()) <= tolerated
                && Math.max(one.length(), other.length()) <= LONGEST_WORD
                && new DamerauLevenshteinDistance(tolerated)
                                .apply(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT))
                        >= 0;
    }

    /** Drops case and a flag's dashes, which would make two short flags look more alike than they are. */
    private static String comparable(String word) {
        int start = 0;
        while (start < word.length() && word.charAt(start) == '-') {
            start++;
        }
        return word.substring(start).toLowerCase(Locale.ROOT);
    }

    private static boolean isNear(String typed, String word) {
        int shorter = Math.min(typed.length(), word.length());
        // The longer two words are, the less likely it is that they are alike by chance.
        int tolerated = shorter < 3 ? 0 : shorter < 7 ? 1 : shorter < 11 ? 2 : 4;
        return isWithin(tolerated, typed, word);
    }
}
