package dev.fpub.lang.binding;

import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.stream.Stream;

/**
 * Compiles a pattern as RE2 does in its POSIX mode, which Falco uses. RE2/J offers only the Perl mode, so this first
 * refuses what only that mode has, and rewrites what only the POSIX mode has.
 */
final class PosixRegex {
    private static final String PERL_ESCAPES = "dDsSwWbBAzCQEpP";
    private static final int MOST_REPEATS = 1000;

    private final String pattern;
    private final StringBuilder perl = new StringBuilder();
    private int at;

    private PosixRegex(String pattern) {
        this.pattern = pattern;
    }

    /** Throws {@link PatternSyntaxException} for a pattern that Falco cannot compile. */
    static Pattern compile(String pattern) {
        PosixRegex regex = new PosixRegex(pattern);
        while (regex.at < pattern.length()) {
            regex.sequence();
            regex.copy(Math.min(1, pattern.length() - regex.at));
        }
        // In the POSIX mode, ^ and $ match at each line break too.
        return Pattern.compile(regex.perl.toString(), Pattern.MULTILINE);
    }

    /** Copies up to a ')' or the end, and returns how often the most repeated part of that can occur. */
    private long sequence() {
        long most = 1;
        while (at < pattern.length() && peek(0) != ')') {
            int start = perl.length();
            long repeats = atom();
            for (int stacked = 0; repetition() > 0; stacked++) {
                repeats *= count(pattern.substring(at, at + repetition()));
                if (repeats > MOST_REPEATS) {
                    throw new PatternSyntaxException("a part is repeated more than " + MOST_REPEATS + " times");
                }
                // POSIX lets one repetition follow another, as in a+*, where Perl wants a group.
                if (stacked > 0) {
                    perl.insert(start, "(?:").append(')');
                }
                copy(repetition());
            }
            most = Math.max(most, repeats);
        }
        return most;
    }

    private long atom() {
        if (peek(0) == '(') {
            if (peek(1) == '?') {
                throw new PatternSyntaxException("'(?' is Perl's syntax");
            }
            copy(1);
            long inside = sequence();
            copy(Math.min(1, pattern.length() - at));
            return inside;
        }
        if (peek(0) == '[') {
            characterClass();
        } else {
            character();
        }
        return 1;
    }

    private void character() {
        if (peek(0) == '\\' && PERL_ESCAPES.indexOf(peek(1)) >= 0) {
            throw new PatternSyntaxException("\\" + peek(1) + " is Perl's syntax");
        }
        copy(peek(0) == '\\' && at + 1 < pattern.length() ? 2 : 1);
    }

    private void characterClass() {
        copy(peek(1) == '^' ? 2 : 1);
        for (int first = at; at < pattern.length() && (peek(0) != ']' || at == first); ) {
            if (peek(0) == '-' && at > first && peek(1) != ']') {
                throw new PatternSyntaxException("a '-' in brackets must be first, last or part of a range");
            }
            int namedEnd = pattern.startsWith("[:", at) ? pattern.indexOf(":]", at + 2) : -1;
            if (namedEnd > 0) {
                copy(namedEnd + 2 - at);
                continue;
            }
            character();
            if (peek(0) == '-' && peek(1) != ']' && at + 1 < pattern.length()) {
                copy(1);
                character();
            }
        }
        copy(Math.min(1, pattern.length() - at));
    }

    /** The length of the repetition operator that comes next, or 0 if there is none. */
    private int repetition() {
        if ("*+?".indexOf(peek(0)) >= 0) {
            return 1;
        }
        int end = peek(0) == '{' ? pattern.indexOf('}', at) + 1 : 0;
        return end > 0 && pattern.substring(at, end).matches("\\{(0|[1-9]\\d{0,7})(,(0|[1-9]\\d{0,7})?)?}")
                ? end - at
                : 0;
    }

    private static long count(String repetition) {
        return Stream.of(repetition.split("\\D"))
                .filter(number -> !number.isEmpty())
                .mapToLong(Long::parseLong)
                .reduce(1, Math::max);
    }

    private char peek(int ahead) {
        return at + ahead < pattern.length() ? pattern.charAt(at + ahead) : '\0';
    }

    private void copy(int length) {
        perl.append(pattern, at, at + length);
        at += length;
    }
}
