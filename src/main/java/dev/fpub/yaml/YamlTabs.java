package dev.fpub.yaml;

import java.util.regex.Pattern;

/**
 * Falco and falcoctl accept a tab wherever YAML allows one: after a colon, inside brackets, before a comment, at the
 * end of a line. The parser under Jackson does not, so those become spaces. No column moves.
 */
final class YamlTabs {
    private static final Pattern SEPARATING =
            Pattern.compile("(?<=:)[ \\t]++|(?<=[,\\[])\\s++|(?<![ \\t])[ \\t]++(?=[#\\]]|$)", Pattern.MULTILINE);

    private YamlTabs() {}

    static String withoutSeparatingTabs(String text) {
        return text.indexOf('\t') < 0
                ? text
                : SEPARATING.matcher(text).replaceAll(gap -> gap.group().replace('\t', ' '));
    }
}
