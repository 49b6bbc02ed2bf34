package dev.fpub.publishing.index;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An index cut into blocks of lines, each an entry with its comments, so that entries can move without being rewritten.
 */
final class IndexText {
    private static final Pattern DOCUMENT_MARKER = Pattern.compile("(?:---|\\.\\.\\.)(?:\\s+(#.*)?)?");

    /**
     * An entry's lines, with its comments. {@code blankLines} is the gap above it, or -1 to take the file's usual one.
     */
    private record Block(String name, int blankLines, List<String> lines) {}

    private final Lines lines;
    private final List<Block> blocks = new ArrayList<>();
    private final List<String> header = new ArrayList<>();
    private int indent = -1;
    /** The last line that was given to the header or to a block. */
    private int taken;

    private IndexText(Lines lines) {
        this.lines = lines;
    }

    /**
     * Returns the index's new text. {@code changes} has the fields to write for each name; a name that the file lacks
     * is a new entry.
     */
    static String rewrite(String text, YamlFile yaml, Map<String, Map<String, Object>> changes, Set<String> removals) {
        IndexText index = new IndexText(Lines.of(text));
        Map<String, Map<String, Object>> unwritten = new HashMap<>(changes);
        for (Yaml document : yaml.documents()) {
            index.read((Yaml.Sequence) document, yaml.name(), unwritten);
        }
        List<String> footer = index.lines.range(index.taken + 1, index.lines.count());
        if (yaml.documents().isEmpty()) {
            index.header.addAll(withoutMarkers(footer).stream()
                    .filter(line -> line.isBlank() || Lines.isComment(line))
                    .toList());
            footer = List.of();
        }
        int usualGap = index.blocks.size() > 1 ? index.blocks.get(1).blankLines() : 0;
        unwritten.forEach((name, fields) -> index.blocks.add(new Block(name, -1, YamlText.item(fields))));
        index.blocks.removeIf(block -> removals.contains(block.name()));
        return index.render(Math.max(0, usualGap), footer);
    }

    private void read(Yaml.Sequence document, String file, Map<String, Map<String, Object>> changes) {
        if (document.layout() == Yaml.Layout.FLOW) {
            header.addAll(withoutMarkers(lines.range(taken + 1, document.line() - 1)));
            header.addAll(lines.commentsIn(document.line(), document.lastLine()));
            taken = document.lastLine();
        }
        for (Yaml item : document.items()) {
            Entry entry = new Entry(item, file);
            Map<String, Object> fields = requireNonNullElse(changes.remove(entry.name()), Map.of());
            blocks.add(
                    document.layout() == Yaml.Layout.FLOW
                            ? new Block(entry.name(), -1, rendered(entry, fields))
                            : cut(entry, fields));
        }
    }

    private Block cut(Entry entry, Map<String, Object> fields) {
        Yaml.Mapping mapping = (Yaml.Mapping) entry.node();
        int dash = lines.dashOf(mapping);
        int depth = Lines.indentOf(lines.get(dash));
        boolean first = indent < 0;
        if (first) {
            indent = depth;
            takeHeader(dash);
        }
        List<String> above = withoutMarkers(lines.range(taken + 1, dash - 1));
        List<String> text =
                new ArrayList<>(above.stream().dropWhile(String::isBlank).toList());
        int blankLines = first ? -1 : above.size() - text.size();
        if (fields.isEmpty()) {
            text.addAll(lines.range(dash, mapping.lastLine()));
        } else if (mapping.layout() == Yaml.Layout.FLOW) {
            text.addAll(YamlText.indent(lines.commentsIn(dash, mapping.lastLine()), depth));
            text.addAll(YamlText.indent(rendered(entry, fields), depth));
        } else {
            text.addAll(EntryText.edited(lines, mapping, fields));
        }
        taken = mapping.lastLine();
        while (taken < lines.count()
                && Lines.isComment(lines.get(taken + 1))
                && Lines.indentOf(lines.get(taken + 1)) > depth) {
            text.add(lines.get(++taken));
        }
        return new Block(
                entry.name(),
                blankLines,
                text.stream()
                        .map(line -> line.substring(Math.min(depth, Lines.indentOf(line))))
                        .toList());
    }

    /**
     * Takes what precedes the first entry as the header. Comments right above that entry are its own, unless they also
     * start the file.
     */
    private void takeHeader(int dash) {
        int end = dash - 1;
        while (end > taken && Lines.isComment(lines.get(end))) {
            end--;
        }
        end = end == 0 ? dash - 1 : end;
        header.addAll(lines.range(taken + 1, end));
        taken = end;
    }

    private String render(int usualGap, List<String> footer) {
        blocks.sort(Comparator.comparing(Block::name, Index.NAME_ORDER));
        List<String> out = new ArrayList<>(header);
        for (int i = 0; i < blocks.size(); i++) {
            Block block = blocks.get(i);
            out.addAll(Collections.nCopies(i == 0 ? 0 : block.blankLines() < 0 ? usualGap : block.blankLines(), ""));
            out.addAll(indent > 0 ? YamlText.indent(block.lines(), indent) : block.lines());
        }
        if (blocks.isEmpty()) {
            out.add("[]");
        }
        out.addAll(footer);
        return Lines.join(out);
    }

    private static List<String> rendered(Entry entry, Map<String, Object> changes) {
        Map<String, Object> data = entry.data();
        data.putAll(changes);
        return YamlText.item(data);
    }

    private static List<String> withoutMarkers(List<String> between) {
        List<String> kept = new ArrayList<>();
        for (String line : between) {
            Matcher marker = DOCUMENT_MARKER.matcher(line);
            if (!marker.matches()) {
                kept.add(line);
            } else if (marker.group(1) != null) {
                kept.add(marker.group(1));
            }
        }
        return kept;
    }
}
