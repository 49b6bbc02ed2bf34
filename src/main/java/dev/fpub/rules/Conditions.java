package dev.fpub.rules;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The little that fpub needs of Falco's condition syntax: where the quoted text is. */
final class Conditions {
    private static final Pattern QUOTED = Pattern.compile("\"(?:[^\"\\\\]++|\\\\.)*+\"?|'(?:[^'\\\\]++|\\\\.)*+'?");
    private static final Pattern QUOTED_OR_SPACE = Pattern.compile(QUOTED.pattern() + "|\\s++");

    private Conditions() {}

    static String withoutQuoted(String condition) {
        return QUOTED.matcher(condition).replaceAll("\"\"");
    }

    /** A form of the condition that is the same for two which differ only in how they are wrapped. */
    static String normalized(String condition) {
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
