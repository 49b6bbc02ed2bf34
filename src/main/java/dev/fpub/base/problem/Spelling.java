package dev.fpub.base.problem;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Suggests the known word that a mistyped one was meant to be, or nothing if none is near. */
public final class Spelling {

    /** Comparing takes time and memory by the square of the length. */
    private static final int LONGEST_WORD = 200;

    private Spelling() {}

    public static Optional<String> nearest(String typed, Collection<String> known) {
        String wanted = comparable(typed);
        return known.stream()
                .filter(word -> isNear(wanted, comparable(word)))
                .min(Comparator.comparingInt(word -> slips(wanted, comparable(word))));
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
                && slips(one.toLowerCase(Locale.ROOT), other.toLowerCase(Locale.ROOT)) <= tolerated;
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

    /** Counts the letters that were added, dropped or replaced, and the neighbours that were swapped. */
    private static int slips(String one, String other) {
        // What two names share at their ends costs nothing, and names that are compared in numbers share the most.
        int start = 0;
        int shorter = Math.min(one.length(), other.length());
        while (start < shorter && one.charAt(start) == other.charAt(start)) {
            start++;
        }
        int end = 0;
        while (start + end < shorter && one.charAt(one.length() - 1 - end) == other.charAt(other.length() - 1 - end)) {
            end++;
        }
        return distance(one.substring(start, one.length() - end), other.substring(start, other.length() - end));
    }

    private static int distance(String from, String to) {
        int[][] cost = new int[from.length() + 1][to.length() + 1];
        for (int i = 0; i <= from.length(); i++) {
            for (int j = 0; j <= to.length(); j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int replaced = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
                cost[i][j] = Math.min(replaced, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1
                        && j > 1
                        && from.charAt(i - 1) == to.charAt(j - 2)
                        && from.charAt(i - 2) == to.charAt(j - 1)) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[from.length()][to.length()];
    }
}
