package dev.fpub.lang.eval;

/** What C does to text, on strings in which each character is one byte. Only ASCII letters have a case. */
final class Bytes {
    private Bytes() {}

    static String toLower(String bytes) {
        return shifted(bytes, 'A', 'a');
    }

    static String toUpper(String bytes) {
        return shifted(bytes, 'a', 'A');
    }

    /** Rules may have thousands of these comparisons, so it makes no copy of the text. */
    static boolean containsInAnyCase(String bytes, String lower) {
        if (lower.isEmpty()) {
            return true;
        }
        int first = lower.charAt(0);
        for (int start = 0, last = bytes.length() - lower.length(); start <= last; start++) {
            if (toLower(bytes.charAt(start)) == first && hasAt(bytes, start, lower)) {
                return true;
            }
        }
        return false;
    }

    private static boolean hasAt(String bytes, int start, String lower) {
        for (int at = 1; at < lower.length(); at++) {
            if (toLower(bytes.charAt(start + at)) != lower.charAt(at)) {
                return false;
            }
        }
        return true;
    }

    private static int toLower(char one) {
        return one >= 'A' && one <= 'Z' ? one - 'A' + 'a' : one;
    }

    static String upToNul(String bytes) {
        int nul = bytes.indexOf(0);
        return nul < 0 ? bytes : bytes.substring(0, nul);
    }

    private static String shifted(String bytes, char from, char to) {
        char[] shifted = bytes.toCharArray();
        for (int at = 0; at < shifted.length; at++) {
            if (shifted[at] >= from && shifted[at] <= from + 'z' - 'a') {
                shifted[at] = (char) (shifted[at] - from + to);
            }
        }
        return new String(shifted);
    }
}
