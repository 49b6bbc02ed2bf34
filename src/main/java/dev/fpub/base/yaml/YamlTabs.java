package dev.fpub.base.yaml;

import dev.fpub.base.files.Limits;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.IntConsumer;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/**
 * Falco and falcoctl accept a tab wherever it only separates. SnakeYAML does not, so those tabs become
 * spaces, and no column moves. To find them, the text is parsed with spaces for tabs; then each tab that is part of a
 * value, or that indents, is put back.
 */
final class YamlTabs {
    /** The first line of a block scalar sets its indentation, so a tab there must not count as a space. */
    private static final Pattern FIRST_BLOCK_LINE =
            Pattern.compile("[:-][ \\t]++[|>][-+\\d]{0,2}+(?:[ \\t]++#.*+)?+(?:[ \\t]*+\\n)++ ++\\t(?=[ \\t]*+\\S)");

    /** A list or a mapping that is open. In a mapping, every second node is a key. */
    private static final class Parent {
        final CollectionStartEvent start;
        int nodes;

        Parent(CollectionStartEvent start) {
            this.start = start;
        }

        boolean awaitsBlockKey() {
            return !start.isFlow() && start.getEventId() == Event.ID.MappingStart && nodes % 2 == 0;
        }
    }

    private final String text;
    private final char[] result;
    private final IntConsumer tabAfterValue;
    private final Deque<Parent> parents = new ArrayDeque<>();
    /** The last mark that was asked for. The parser counts code points, and a string counts UTF-16 units. */
    private int codePoints;

    private int offset;

    private YamlTabs(String text, IntConsumer tabAfterValue) {
        this.text = text;
        this.tabAfterValue = tabAfterValue;
        this.result = text.replace('\t', ' ').toCharArray();
        FIRST_BLOCK_LINE.matcher(text).results().forEach(found -> result[found.end() - 1] = '\t');
    }

    /** {@code tabAfterValue} is told the lines of {@link Oddity#TAB_AFTER_VALUE}. */
    static String withoutSeparatingTabs(String text, IntConsumer tabAfterValue) {
        return text.indexOf('\t') < 0 ? text : new YamlTabs(text, tabAfterValue).rewritten();
    }

    private String rewritten() {
        try {
            for (Event event : YamlReader.events(new String(result))) {
                if (parents.size() > Limits.YAML_DEPTH) {
                    break;
                }
                meet(event);
            }
        } catch (YamlEngineException malformed) {
            // The reader meets the same fault, or first a tab that indents and so is its likely cause.
            for (int line = text.indexOf('\n', offset) + 1; line > 0; line = text.indexOf('\n', line) + 1) {
                if (hasContent(line)) {
                    putBack(line, skipBlanks(line));
                }
            }
        }
        return new String(result);
    }

    private void meet(Event event) {
        if (event instanceof CollectionEndEvent) {
            parents.pop();
        }
        if (!(event instanceof NodeEvent)) {
            return;
        }
        int start = offsetOf(event.getStartMark().orElseThrow());
        Parent parent = parents.peek();
        if (parent != null && parent.awaitsBlockKey()) {
            keepTabsBefore(start);
        } else if (parent != null && !parent.start.isFlow() && parent.start.getEventId() == Event.ID.SequenceStart) {
            keepTabsBefore(dashBefore(start));
        }
        if (event instanceof ScalarEvent scalar) {
            meetScalar(scalar, start, offsetOf(event.getEndMark().orElseThrow()));
        }
        if (parent != null) {
            parent.nodes++;
        }
        if (event instanceof CollectionStartEvent collection) {
            parents.push(new Parent(collection));
        }
    }

    private void meetScalar(ScalarEvent scalar, int start, int end) {
        Parent parent = parents.peek();
        int indentation = parent == null || parent.start.isFlow()
                ? 0
                : parent.start.getStartMark().orElseThrow().getColumn() + 1;
        int line = scalar.getStartMark().orElseThrow().getLine() + 1;
        int first = afterProperties(scalar, start, end);
        if (scalar.isLiteral() || scalar.isFolded()) {
            keepTabsOfBlock(first, end, indentation, line);
        } else if (!scalar.isPlain()) {
            putBack(first, end);
        } else if (first < end) {
            keepTabsOfPlain(first, end, indentation, line);
        }
    }

    /** Tabs between words are text. Those around a line break only separate, if enough spaces come before them. */
    private void keepTabsOfPlain(int start, int end, int indentation, int firstLine) {
        for (int at = start; at < end; at++) {
            int next = skipBlanks(at);
            if (next > at && text.charAt(at - 1) != '\n' && text.charAt(next) != '\n') {
                putBack(at, next);
            }
            at = next;
        }
        checkIndentation(start, end, indentation, firstLine);
    }

    private void keepTabsOfBlock(int header, int end, int least, int firstLine) {
        int body = nextLine(header);
        int first = body;
        while (first < end && isEmptyLine(first)) {
            first = nextLine(first);
        }
        int indentation = first < end ? Math.max(least, skipSpaces(first) - first) : least;
        for (int line = first; line < end; line = nextLine(line)) {
            if (skipSpaces(line) - line >= indentation) {
                putBack(line, nextLine(line));
            }
        }
        checkIndentation(header, Math.max(header, end - 1), indentation, firstLine);
    }

    /** Looks at the lines of a value with no quotes, and at those after it up to the first that is not empty, as Falco does. */
    private void checkIndentation(int start, int end, int indentation, int firstLine) {
        int last = end;
        while (last < text.length() && " \t\n".indexOf(text.charAt(last)) >= 0) {
            last++;
        }
        int number = firstLine;
        for (int at = start; at < last; at++) {
            if (text.charAt(at) != '\n') {
                continue;
            }
            number++;
            int tab = skipSpaces(at + 1);
            if (text.startsWith("\t", tab) && tab - (at + 1) < indentation) {
                if (hasContent(at + 1)) {
                    putBack(tab, tab + 1);
                } else {
                    tabAfterValue.accept(number);
                }
            }
        }
    }

    /** A tab before a key or a dash would indent it, which no parser allows. */
    private void keepTabsBefore(int token) {
        int gap = token;
        while (gap > 0 && isBlank(gap - 1)) {
            gap--;
        }
        putBack(gap, token);
    }

    private int dashBefore(int item) {
        int at = item - 1;
        while (at > 0 && (isBlank(at) || text.charAt(at) == '\n')) {
            at--;
        }
        return text.startsWith("-", at) ? at : 0;
    }

    /** Where a scalar's own text starts, after its anchor and its tag. */
    private int afterProperties(ScalarEvent scalar, int start, int end) {
        int at = start;
        for (int left = (scalar.getAnchor().isPresent() ? 1 : 0)
                        + (scalar.getTag().isPresent() ? 1 : 0);
                left > 0;
                left--) {
            while (at < end && !Character.isWhitespace(text.charAt(at))) {
                at++;
            }
            while (at < end && Character.isWhitespace(text.charAt(at))) {
                at++;
            }
        }
        return at;
    }

    private void putBack(int start, int end) {
        text.getChars(start, end, result, start);
    }

    private int offsetOf(Mark mark) {
        offset = text.offsetByCodePoints(offset, mark.getIndex() - codePoints);
        codePoints = mark.getIndex();
        return offset;
    }

    private int nextLine(int at) {
        int newline = text.indexOf('\n', at);
        return newline < 0 ? text.length() : newline + 1;
    }

    private boolean isEmptyLine(int line) {
        return skipBlanks(line) == text.length() || text.charAt(skipBlanks(line)) == '\n';
    }

    private boolean hasContent(int line) {
        return !isEmptyLine(line) && text.charAt(skipBlanks(line)) != '#';
    }

    private boolean isBlank(int at) {
        return text.charAt(at) == ' ' || text.charAt(at) == '\t';
    }

    private int skipBlanks(int start) {
        int at = start;
        while (at < text.length() && isBlank(at)) {
            at++;
        }
        return at;
    }

    private int skipSpaces(int start) {
        int at = start;
        while (text.startsWith(" ", at)) {
            at++;
        }
        return at;
    }
}
