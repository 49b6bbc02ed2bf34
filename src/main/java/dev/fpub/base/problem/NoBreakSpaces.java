package dev.fpub.base.problem;

import java.util.List;
import java.util.Locale;

/** Names the no-break spaces that come with text from web pages and chats, since they look like any other space. */
public final class NoBreakSpaces {
    private static final List<String> SPACES = List.of("\u00A0", "\u2007", "\u202F");

    private NoBreakSpaces() {}

    /** A message with each no-break space that it quotes spelt out. */
    static String named(String message) {
        String named = message;
        for (String space : SPACES) {
            named = named.contains(space) ? named.replace(space, "<" + name(space) + ">") : named;
        }
        return named;
    }

    /** A message about a line, with a note if the line has a no-break space that the message does not name. */
    public static String noted(String message, int number, String line) {
        return SPACES.stream()
                .filter(space -> line.contains(space) && !named(message).contains(name(space)))
                .map(space ->
                        message + "; line " + number + " has a " + name(space) + ", which does not count as a space")
                .findFirst()
                .orElse(message);
    }

    private static String name(String space) {
        return String.format(Locale.ROOT, "no-break space U+%04X", space.codePointAt(0));
    }
}
