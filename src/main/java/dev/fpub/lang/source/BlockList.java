package dev.fpub.lang.source;

import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Rewrites a rules file as a block list at the margin, with no document markers, so that another can follow it. */
final class BlockList {
    private static final Pattern MARKER = Pattern.compile("(---|\\.\\.\\.)(\\s.*)?");

    record Line(String text, Location origin) {}

    private final YamlFile yaml;
    private final List<String> source;
    private final List<Line> lines = new ArrayList<>();

    private BlockList(RulesFile file) {
        this.yaml = file.yaml();
        this.source = new ArrayList<>(yaml.endedByNewline(file.text()).lines().toList());
    }

    static List<Line> of(RulesFile file) {
        BlockList list = new BlockList(file);
        int start = 0;
        for (int end = 1; end <= list.source.size(); end++) {
            if (end == list.source.size()
                    || MARKER.matcher(list.source.get(end)).matches()) {
                list.addDocument(start, end);
                start = end;
            }
        }
        return list.lines;
    }

    /** Adds the source's lines from {@code start}, which may be a document's marker, up to {@code end}. */
    private void addDocument(int start, int end) {
        Optional<Yaml> content = yaml.documents().stream()
                .filter(document -> document.line() > start && document.line() <= end)
                .findFirst();
        if (MARKER.matcher(source.get(start)).matches()) {
            source.set(start, "   " + source.get(start).substring(3));
            if (!lines.isEmpty()) {
                add("#", start);
            }
        }

        if (!(content.orElse(null) instanceof Yaml.Sequence list)) {
            // All that an empty document has is comments, directives, and perhaps a null.
            IntStream.range(start, end)
                    .filter(at -> source.get(at).contains("#"))
                    .forEach(at -> add(source.get(at).substring(source.get(at).indexOf('#')), at));
        } else if (list.layout() == Yaml.Layout.FLOW) {
            addFlow(start, end);
        } else {
            int indentation = source.subList(start, end).stream()
                    .filter(line -> line.stripLeading().startsWith("-"))
                    .findFirst()
                    .map(line -> line.indexOf('-'))
                    .orElse(0);
            Pattern margin = Pattern.compile("^ {0," + indentation + "}");
            IntStream.range(start, end)
                    .filter(at -> at > start || !source.get(at).isBlank())
                    .forEach(at -> add(margin.matcher(source.get(at)).replaceFirst(""), at));
        }
    }

    /** Turns the outer brackets and commas of {@code [a, b]} into items, and indents the rest below them. */
    private void addFlow(int start, int end) {
        int depth = 0;
        char quote = 0;
        char previous = ',';
        boolean itemIsDue = false;
        for (int at = start; at < end; at++) {
            String text = source.get(at);
            StringBuilder line = new StringBuilder("  ");
            for (int i = 0; i < text.length(); i++) {
                char next = text.charAt(i);
                if (quote != 0) {
                    line.append(next);
                    if (next == '\\' && quote == '"' && i + 1 < text.length()) {
                        line.append(text.charAt(++i));
                    } else if (next == quote) {
                        quote = 0;
                    }
                    continue;
                }
                if (next == '#' && (i == 0 || Character.isWhitespace(text.charAt(i - 1)))) {
                    line.append(text, i, text.length());
                    break;
                }
                boolean outer = (depth == 0 && next == '[') || (depth == 1 && (next == ',' || next == ']'));
                if (outer) {
                    itemIsDue = true;
                } else if (itemIsDue && !Character.isWhitespace(next)) {
                    addUnlessBlank(line, at);
                    line = new StringBuilder("- ");
                    itemIsDue = false;
                }
                line.append(outer ? ' ' : next);
                depth += next == '[' || next == '{' ? 1 : next == ']' || next == '}' ? -1 : 0;
                // A quote within plain text starts nothing, and one right after another is the second half of ''.
                if ((next == '"' || next == '\'') && ("[{,:".indexOf(previous) >= 0 || previous == 0)) {
                    quote = next;
                    previous = 0;
                } else if (!Character.isWhitespace(next)) {
                    previous = next;
                }
            }
            if (text.isBlank()) {
                add("", at);
            }
            addUnlessBlank(line, at);
        }
    }

    private void addUnlessBlank(StringBuilder line, int at) {
        if (!line.toString().isBlank()) {
            add(line.toString(), at);
        }
    }

    private void add(String text, int at) {
        lines.add(new Line(text, yaml.location(at + 1)));
    }
}
