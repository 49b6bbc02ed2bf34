package dev.fpub.lang.alert;

import dev.fpub.lang.binding.CheckedOutput;
import dev.fpub.lang.eval.WrittenEvent;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A rule's output as a pattern that takes a text alert apart.
 *
 * @param literals the text before each field, and then the text after the last
 * @param fields each one's name, or empty text for something that is printed in another form than it is compared
 */
record OutputForm(List<String> literals, List<String> fields) {
    /** What {@code append_output} usually adds. */
    private static final String APPENDED = " [^\\s=]+=";

    /** An alert ends with its line, so only the first line of an output counts. */
    static OutputForm of(List<CheckedOutput.Segment> segments) {
        List<String> literals = new ArrayList<>();
        List<String> fields = new ArrayList<>();
        for (CheckedOutput.Segment segment : segments) {
            int end = segment.text().indexOf('\n');
            if (end >= 0 || segment.placeholder().isEmpty()) {
                literals.add((end >= 0 ? segment.text().substring(0, end) : segment.text()).stripTrailing());
                break;
            }
            CheckedOutput.Placeholder placeholder = segment.placeholder().get();
            literals.add(segment.text());
            fields.add(
                    placeholder.width() == 0 && placeholder.term().isField(any -> true)
                            ? placeholder.term().written()
                            : "");
        }
        return new OutputForm(literals, fields);
    }

    /** With one more field at the end. */
    OutputForm then(String literal, String field) {
        List<String> more = new ArrayList<>(literals);
        more.set(fields.size(), last() + literal);
        more.add("");
        return new OutputForm(
                more, Stream.concat(fields.stream(), Stream.of(field)).toList());
    }

    String last() {
        return literals.get(fields.size());
    }

    /** How much of an alert is fixed. Of two forms that fit, the one with more is the likelier. */
    int weight() {
        return literals.stream().mapToInt(String::length).sum();
    }

    boolean fits(String text) {
        return text.startsWith(literals.get(0)) && earliest(text).length > 0;
    }

    /**
     * Gives each field's text. A value may hold the text that follows it, so the literals are placed both as early and as
     * late as they can be. A field is {@link WrittenEvent#UNCLEAR} unless both ways give it the same text.
     *
     * @param mayHaveMore whether Falco may have appended text that this form lacks
     */
    Map<String, Object> split(String text, boolean mayHaveMore) {
        int[] early = earliest(text);
        int[] late = early.clone();
        for (int i = fields.size() - 1; i > 0; i--) {
            late[i] = text.lastIndexOf(
                    literals.get(i), late[i + 1] - literals.get(i).length());
        }
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < fields.size(); i++) {
            String value = text.substring(early[i] + literals.get(i).length(), early[i + 1]);
            boolean isCertain = early[i] == late[i]
                    && early[i + 1] == late[i + 1]
                    && !(mayHaveMore
                            && i == fields.size() - 1
                            && value.contains("=")
                            && Pattern.compile(Pattern.quote(last()) + APPENDED)
                                    .matcher(value)
                                    .find());
            if (isCertain) {
                values.put(fields.get(i), value);
            } else {
                values.putIfAbsent(fields.get(i), WrittenEvent.UNCLEAR);
            }
        }
        values.remove("");
        return values;
    }

    /** Where each literal starts at the earliest, or nothing if the text does not fit. */
    private int[] earliest(String text) {
        int[] starts = new int[literals.size()];
        int end = literals.get(0).length();
        for (int i = 1; i < starts.length; i++) {
            String literal = literals.get(i);
            starts[i] = i < fields.size() ? text.indexOf(literal, end) : text.length() - literal.length();
            if (starts[i] < end || !text.startsWith(literal, starts[i])) {
                return new int[0];
            }
            end = starts[i] + literal.length();
        }
        return end == text.length() ? starts : new int[0];
    }
}
