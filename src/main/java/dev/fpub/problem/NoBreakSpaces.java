package dev.fpub.problem;

import java.util.Locale;

/** Names the no-break spaces that come with text from web pages and chats, since they look like any other space. */
public final class NoBreakSpaces {
    private static final String SPACES = "\u00A0\u2007\u202F";

    private NoBreakSpaces() {}

    /** A message with each no-break space that it quotes spelt out. */
    static String named(String message) {
        String named = message;
        for (char space : SPACES.toCharArray()) {
            named = named.indexOf(space) < 0 ? named : named.replace(String.valueOf(space), "<" + name(space) + ">");
        }
        return named;
    }

    /** A message about a line, with a note if the line has a no-break space that the message does not name. */
    public static String noted(String message, int number, String line) {
        return line.chars()
                .filter(character ->
                        SPACES.indexOf(character) >= 0 && !named(message).contains(name(character)))
                .mapToObj(space ->
                        message + "; line " + number + " has a " + name(space) + ", which does not count as a space")
                .findFirst()
                .orElse(message);
    }

    private static String name(int space) {
        return String.format(Locale.ROOT, "no-break space U+%04X", space);
    }
}
