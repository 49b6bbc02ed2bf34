package dev.fpub.lang.testing;

import dev.fpub.lang.binding.Value;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Makes a short text that a pattern matches, by taking each first alternative and each repetition's fewest. */
final class RegexExample {
    private static final Pattern ATOM =
            Pattern.compile("\\[\\^?]?(?:\\[:\\w+:]|\\\\.|[^]])*+]|\\\\.|.", Pattern.DOTALL);
    private static final Pattern REPETITION = Pattern.compile("[*?+]|\\{(\\d+)(,\\d*)?}");

    private final String pattern;
    private int at;

    RegexExample(String pattern) {
        this.pattern = pattern.replace("(?:", "(");
    }

    String text() {
        String first = sequence();
        while (pattern.startsWith("|", at)) {
            at++;
            sequence();
        }
        return first;
    }

    private String sequence() {
        StringBuilder text = new StringBuilder();
        while (at < pattern.length() && "|)".indexOf(pattern.charAt(at)) < 0) {
            String atom = atom();
            Matcher repetition = REPETITION.matcher(pattern).region(at, pattern.length());
            boolean isRepeated = repetition.lookingAt();
            at = isRepeated ? repetition.end() : at;
            text.append(atom.repeat(
                    !isRepeated || repetition.group().equals("+")
                            ? 1
                            : repetition.group(1) == null ? 0 : Integer.parseInt(repetition.group(1))));
        }
        return text.toString();
    }

    private String atom() {
        if (pattern.charAt(at) == '(') {
            at++;
            String inside = text();
            at = Math.min(pattern.length(), at + 1);
            return inside;
        }
        Matcher next = ATOM.matcher(pattern).region(at, pattern.length());
        String atom = next.lookingAt() ? next.group() : "";
        at += atom.length();
        if (atom.length() > 1 && atom.startsWith("[")) {
            Value.Regex members = Value.Regex.of(atom);
            return IntStream.concat(IntStream.of('x', '1'), IntStream.range(' ', 127))
                    .mapToObj(Character::toString)
                    .filter(members::matches)
                    .findFirst()
                    .orElse("");
        }
        return atom.equals(".")
                ? "x"
                : atom.equals("^") || atom.equals("$")
                        ? ""
                        : atom.substring(atom.length() > 1 && atom.startsWith("\\") ? 1 : 0);
    }
}
