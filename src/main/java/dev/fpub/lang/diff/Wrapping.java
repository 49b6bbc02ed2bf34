package dev.fpub.lang.diff;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes the wrapping out of a condition's text. Falco appends text to text, so a part need not parse and its brackets matter. */
final class Wrapping {
    private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"?|'(?:[^'\\\\]++|\\\\.)*+'?");
    private static final Pattern QUOTED_OR_SPACE = Pattern.compile(QUOTED.pattern() + "|\\s++");

    private Wrapping() {}

    /** A form of the condition that is the same for two which differ only in how they are wrapped. */
    static String removed(String condition) {
        return QUOTED_OR_SPACE.matcher(condition).replaceAll(part -> {
            if (!part.group().isBlank()) {
                return Matcher.quoteReplacement(part.group());
            }
            boolean separates = part.start() > 0
                    && part.end() < condition.length()
                    && "(),=".indexOf(condition.charAt(part.start() - 1)) < 0
                    && "(),=!<>".indexOf(condition.charAt(part.end())) < 0;
            return separates ? " " : "";
        });
    }
}
