package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** A pattern as fnmatch reads it with no flags, so {@code *} crosses {@code /}. Java's globs are for paths, and match characters and not bytes. */
public final class Glob implements Predicate<String> {
    private static final int BYTES = 256;
    private static final Pattern NAMED_CLASS =
            Pattern.compile("\\[:(alnum|alpha|blank|cntrl|digit|graph|lower|print|punct|space|upper|xdigit):]");

    /** The bytes that each position accepts. An empty Optional is a {@code *}. */
    private final List<Optional<BitSet>> steps = new ArrayList<>();

    private final String pattern;
    private final boolean ignoresCase;
    private int at;

    public Glob(String pattern, boolean ignoresCase) {
        this.pattern = ignoresCase ? Bytes.toLower(pattern) : pattern;
        this.ignoresCase = ignoresCase;
        while (at < pattern.length()) {
            if (take('*')) {
                steps.add(Optional.empty());
            } else {
                steps.add(Optional.of(step()));
            }
        }
    }

    @Override
    public boolean test(String bytes) {
        String text = Bytes.upToNul(bytes);

        int step = 0;
        int afterStar = -1;
        int starEnd = 0;
        for (int position = 0; position < text.length(); ) {
            if (step < steps.size() && steps.get(step).isEmpty()) {
                afterStar = ++step;
                starEnd = position;
            } else if (step < steps.size() && steps.get(step).orElseThrow().get(text.charAt(position))) {
                step++;
                position++;
            } else if (afterStar >= 0) {
                step = afterStar;
                position = ++starEnd;
            } else {
                return false;
            }
        }
        return steps.subList(step, steps.size()).stream().allMatch(Optional::isEmpty);
    }

    private BitSet step() {
        BitSet accepted = new BitSet(BYTES);
        int start = at;
        if (take('?')) {
            accepted.set(0, BYTES);
            return accepted;
        }
        if (take('[') && bracket(accepted)) {
            return accepted;
        }
        // A '[' that is never closed stands for itself, and a backslash at the end matches nothing.
        at = start;
        accepted.clear();
        take('\\');
        if (at < pattern.length()) {
            accepted.set(pattern.charAt(at++));
        }
        foldCase(accepted);
        return accepted;
    }

    private void foldCase(BitSet accepted) {
        for (char upper = 'A'; ignoresCase && upper <= 'Z'; upper++) {
            accepted.set(upper, accepted.get(upper - 'A' + 'a'));
        }
    }

    /** Returns whether the brackets were closed. */
    private boolean bracket(BitSet accepted) {
        boolean negated = take('!') || take('^');
        // A class such as [:upper:] is given the letter as it is, even where case is ignored.
        BitSet ofClasses = new BitSet(BYTES);
        for (int first = at; at < pattern.length(); ) {
            if (at > first && take(']')) {
                foldCase(accepted);
                accepted.or(ofClasses);
                if (negated) {
                    accepted.flip(0, BYTES);
                }
                return true;
            }
            Matcher named = NAMED_CLASS.matcher(pattern).region(at, pattern.length());
            if (named.lookingAt()) {
                Predicate<String> member = Value.Regex.of("[" + named.group() + "]")::matches;
                IntStream.range(0, BYTES / 2)
                        .filter(code -> member.test(Character.toString(code)))
                        .forEach(ofClasses::set);
                at = named.end();
                continue;
            }
            int low = character();
            boolean isRange = at + 1 < pattern.length() && pattern.charAt(at + 1) != ']' && take('-');
            accepted.set(low, Math.max(low, (isRange ? character() : low) + 1));
        }
        return false;
    }

    private int character() {
        take('\\');
        return at < pattern.length() ? pattern.charAt(at++) : 0;
    }

    private boolean take(char wanted) {
        boolean seen = at < pattern.length() && pattern.charAt(at) == wanted;
        at += seen ? 1 : 0;
        return seen;
    }
}
