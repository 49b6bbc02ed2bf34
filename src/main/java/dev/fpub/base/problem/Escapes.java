package dev.fpub.base.problem;

import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Keeps text from files and registries from acting on a terminal or a Markdown page. */
public final class Escapes {
    private static final Pattern MARKUP = Pattern.compile("[\\\\`*\\[\\]|~$]|(?<![A-Za-z0-9])_|_(?![A-Za-z0-9])");

    private Escapes() {}

    /** The text on one line, with every control character written as an escape. */
    public static String line(String text) {
        return isPlain(text)
                ? text
                : escaped(text.replace('\n', ' ').replace('\t', ' ').codePoints());
    }

    /** The same JSON, with the control characters that JSON allows in a string escaped too. */
    public static String json(String json) {
        return isPlain(json) ? json : escaped(json.chars());
    }

    private static String escaped(IntStream characters) {
        StringBuilder out = new StringBuilder();
        characters.forEach(character -> {
            if (isHidden(character)) {
                out.append(escape(character));
            } else {
                out.appendCodePoint(character);
            }
        });
        return out.toString();
    }

    /** The text, escaped for a Markdown table cell or list item. */
    public static String markdown(String text) {
        String html = line(text.replace("\r", ""))
                .replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;");
        return MARKUP.matcher(html).replaceAll("\\\\$0");
    }

    /** A code span where the text allows one, otherwise escaped text. */
    public static String code(String text) {
        return text.matches("[\\w.:/@, -]+") ? "`" + text + "`" : markdown(text);
    }

    /** Nearly all text is printable ASCII, and {@code eval} prints a great deal of it. */
    private static boolean isPlain(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    public static boolean isHidden(int character) {
        int type = Character.getType(character);
        return type == Character.CONTROL
                || type == Character.FORMAT
                || type == Character.SURROGATE
                || type == Character.LINE_SEPARATOR
                || type == Character.PARAGRAPH_SEPARATOR
                || character == 0xFFFE
                || character == 0xFFFF;
    }

    public static String escape(int character) {
        return String.format(Locale.ROOT, "\\u%04x", character);
    }
}
