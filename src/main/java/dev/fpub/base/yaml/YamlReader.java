package dev.fpub.base.yaml;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.NoBreakSpaces;
import dev.fpub.base.tasks.Lazy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds {@link Yaml} nodes from SnakeYAML's events, resolving aliases and enforcing {@link Limits}. */
final class YamlReader {
    private static final String PAST_LIMIT = "Check that this is the right file, or split it.";
    private static final int CHARACTERS_PER_NODE = 64;
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    /** The parser copies its window at every refill, so a small buffer would make long lines quadratic. */
    private static final LoadSettings SETTINGS = LoadSettings.builder()
            .setBufferSize(32 * 1024)
            .setCodePointLimit(Integer.MAX_VALUE)
            .build();

    /** An escape of half a character, after a backslash that is not itself escaped. */
    private static final Pattern SURROGATE_ESCAPE =
            Pattern.compile("(?<!\\\\)(?:\\\\\\\\)*+\\\\(?:u|U0000)[dD][89a-fA-F]");

    private record Anchored(Yaml node, long weight, int document) {}

    private final String name;
    private final Failure.Kind kind;
    private final Map<String, Anchored> anchors = new HashMap<>();
    private final Map<String, String> keys = new HashMap<>();
    private final List<YamlFile.Alias> aliases = new ArrayList<>();
    private final Map<Oddity, Integer> oddities = new EnumMap<>(Oddity.class);
    private final List<Yaml> documents = new ArrayList<>();
    private final String text;
    private final Lazy<List<String>> lines;
    private Iterator<Event> events = Collections.emptyIterator();
    /** The line of the event that was read last. */
    private int line = 1;

    private long weight;
    private int lastLine;
    private int searchedLines;

    YamlReader(String name, String text, Failure.Kind kind) {
        this.name = name;
        this.text = text;
        this.kind = kind;
        this.lines = new Lazy<>(() -> text.lines().toList());
    }

    static Iterable<Event> events(String text) {
        return new Parse(SETTINGS).parseString(text);
    }

    YamlFile read() {
        refuseLongLines();
        refuseCrowds();
        events = events(YamlTabs.withoutSeparatingTabs(text, at -> oddities.putIfAbsent(Oddity.TAB_AFTER_VALUE, at)))
                .iterator();
        try {
            while (events.hasNext()) {
                if (next() instanceof NodeEvent start) {
                    Optional.of(node(start, 0)).filter(Yaml::isPresent).ifPresent(documents::add);
                }
            }
            return new YamlFile(name, documents, aliases, oddities);
        } catch (YamlEngineException e) {
            throw malformed(e);
        }
    }

    private Event next() {
        Event event = events.next();
        line = event.getStartMark().orElseThrow().getLine() + 1;
        return event;
    }

    private static int column(Event event) {
        return event.getStartMark().orElseThrow().getColumn();
    }

    private Yaml node(NodeEvent event, int depth) {
        if (depth > Limits.YAML_DEPTH) {
            throw failure(line, "the YAML nests deeper than the limit of " + Limits.YAML_DEPTH + " levels", PAST_LIMIT);
        }
        if (event instanceof AliasEvent alias) {
            return alias(alias);
        }
        long weightBefore = weight;
        weigh(1);
        Yaml node =
                event instanceof CollectionStartEvent start ? collection(start, depth) : scalar((ScalarEvent) event);
        event.getAnchor()
                .ifPresent(anchor -> anchors.put(
                        anchor.getValue(),
                        new Anchored(
                                node,
                                weight - weightBefore + node.text().length() / CHARACTERS_PER_NODE,
                                documents.size())));
        return node;
    }

    private Yaml scalar(ScalarEvent event) {
        Mark end = event.getEndMark().orElseThrow();
        // The parser ends a block scalar at the start of the line after it, which does not count.
        lastLine = Math.max(line, end.getColumn() == 0 ? end.getLine() : end.getLine() + 1);
        if (event.isDQuoted()
                && !oddities.containsKey(Oddity.SURROGATE_ESCAPE)
                && event.getValue().chars().anyMatch(unit -> Character.isSurrogate((char) unit))) {
            // The value cannot tell an escaped pair from the character itself, so its lines are looked at, each once.
            IntStream.rangeClosed(Math.max(line, searchedLines + 1), lastLine)
                    .filter(at ->
                            SURROGATE_ESCAPE.matcher(lines.get().get(at - 1)).find())
                    .findFirst()
                    .ifPresent(at -> oddities.put(Oddity.SURROGATE_ESCAPE, at));
            searchedLines = lastLine;
        }
        Yaml.Style style = event.isPlain()
                ? Yaml.Style.PLAIN
                : event.isLiteral() || event.isFolded()
                        ? Yaml.Style.BLOCK
                        : event.isDQuoted() ? Yaml.Style.DOUBLE_QUOTED : Yaml.Style.SINGLE_QUOTED;
        return event.isPlain() && NULLS.contains(event.getValue())
                ? new Yaml.Empty(line)
                : new Yaml.Scalar(event.getValue(), style, line, column(event));
    }

    private Yaml collection(CollectionStartEvent start, int depth) {
        int first = line;
        boolean isList = start.getEventId() == Event.ID.SequenceStart;
        List<Yaml> items = new ArrayList<>();
        List<Yaml.Field> fields = new ArrayList<>();
        while (next() instanceof NodeEvent event) {
            if (isList) {
                items.add(node(event, depth + 1));
            } else {
                fields.add(field(event, depth));
            }
        }
        lastLine = start.isFlow() ? line : lastLine;
        Yaml.Layout layout = start.isFlow() ? Yaml.Layout.FLOW : Yaml.Layout.BLOCK;
        return isList
                ? new Yaml.Sequence(List.copyOf(items), layout, first, lastLine)
                : new Yaml.Mapping(List.copyOf(fields), layout, first, lastLine);
    }

    private Yaml.Field field(NodeEvent key, int depth) {
        if (!(key instanceof ScalarEvent scalar)) {
            throw failure(
                    line,
                    "invalid YAML: a key is not plain text",
                    "Put a value that starts with '{' or '[' in quotes.");
        }
        weigh(1);
        int keyLine = line;
        Yaml value = node((NodeEvent) next(), depth + 1);
        return new Yaml.Field(
                keys.computeIfAbsent(scalar.getValue(), Function.identity()), value, keyLine, column(key), lastLine);
    }

    private Yaml alias(AliasEvent event) {
        String anchor = event.getAlias().getValue();
        Anchored target = anchors.get(anchor);
        if (target == null) {
            throw failure(
                    line,
                    "invalid YAML: the alias *" + anchor + " has no anchor before it",
                    "Define &" + anchor + " first, or put the text in quotes.");
        }
        if (aliases.size() == Limits.YAML_ALIASES) {
            throw failure(line, "the YAML has more aliases than the limit of " + Limits.YAML_ALIASES, PAST_LIMIT);
        }
        weigh(target.weight());
        if (target.document() < documents.size()) {
            oddities.putIfAbsent(Oddity.ALIAS_ACROSS_DOCUMENTS, line);
        }
        aliases.add(new YamlFile.Alias(anchor, line, column(event), target.node()));
        lastLine = line;
        return target.node();
    }

    private void weigh(long nodes) {
        weight += nodes;
        if (weight > Limits.YAML_NODES) {
            throw failure(
                    line,
                    "with its aliases expanded, the YAML has more keys and values than the limit of "
                            + Limits.YAML_NODES,
                    PAST_LIMIT);
        }
    }

    /** Refuses a file with too many nodes early, by counting the marks that introduce them. That takes a hundredth of
     * the time of parsing.
     */
    private void refuseCrowds() {
        long nodes = 0;
        for (int i = 0; i + 1 < text.length(); i++) {
            char mark = text.charAt(i);
            if (mark == ',' || mark == '[' || mark == '{') {
                nodes++;
            } else if (text.charAt(i + 1) <= ' ') {
                nodes += mark == ':' || mark == '?' ? 2 : mark == '-' ? 1 : 0;
            }
        }
        if (nodes > Limits.YAML_NODES) {
            throw failure(0, "the YAML has more keys and values than the limit of " + Limits.YAML_NODES, PAST_LIMIT);
        }
    }

    private void refuseLongLines() {
        int number = 1;
        for (int start = 0; start < text.length(); number++) {
            int newline = text.indexOf('\n', start);
            int end = newline < 0 ? text.length() : newline;
            if (end - start > Limits.YAML_LINE) {
                throw failure(
                        number,
                        "the line is longer than the limit of " + Limits.describe(Limits.YAML_LINE),
                        PAST_LIMIT);
            }
            start = end + 1;
        }
    }

    private Failure malformed(YamlEngineException e) {
        int at = line;
        String problem = String.valueOf(e.getMessage());
        if (e instanceof MarkedYamlEngineException marked) {
            at = marked.getProblemMark().map(mark -> mark.getLine() + 1).orElse(line);
            problem = marked.getProblem()
                    + marked.getContextMark()
                            .map(mark -> ", " + marked.getContext() + " on line " + (mark.getLine() + 1))
                            .orElse("");
        } else if (e instanceof ReaderException unprintable) {
            at = 1
                    + (int) text.chars()
                            .limit(Math.max(0, text.indexOf(unprintable.getCodePoint())))
                            .filter(character -> character == '\n')
                            .count();
            problem = String.format(
                    Locale.ROOT, "the control character U+%04X is not allowed", unprintable.getCodePoint());
        }
        // The parser stumbles over a no-break space on its line or soon after.
        for (int near = Math.min(at, lines.get().size()); near >= Math.max(1, Math.min(at - 1, line)); near--) {
            problem = NoBreakSpaces.noted(problem, near, lines.get().get(near - 1));
        }
        return failure(
                        at,
                        "invalid YAML: " + problem,
                        "Check the indentation (spaces, not tabs), quotes and brackets there.")
                .causedBy(e);
    }

    private Failure failure(int at, String problem, String fix) {
        return new Failure(kind, new Location(name, at), problem, fix);
    }
}
