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
