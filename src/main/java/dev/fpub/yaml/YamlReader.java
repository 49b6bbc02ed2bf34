package dev.fpub.yaml;

import dev.fpub.files.Limits;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Location;
import dev.fpub.problem.NoBreakSpaces;
import dev.fpub.tasks.Lazy;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonToken;

/** Builds {@link Yaml} nodes from tokens, resolving aliases and enforcing {@link Limits}. */
final class YamlReader {
    private static final String PAST_LIMIT = "Check that this is the right file, or split it.";
    private static final int CHARACTERS_PER_NODE = 64;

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
    private Lazy<List<String>> lines = new Lazy<>(List::of);
    private long weight;
    private int lastLine;
    private int searchedLines;

    YamlReader(String name, Failure.Kind kind) {
        this.name = name;
        this.kind = kind;
    }

    YamlFile read(String text) {
        refuseLongLines(text);
        refuseCrowds(text);
        lines = new Lazy<>(() -> text.lines().toList());
        YamlTokens tokens = YamlTokens.of(
                YamlTabs.withoutSeparatingTabs(text, line -> oddities.putIfAbsent(Oddity.TAB_AFTER_VALUE, line)));
        try (tokens) {
            while (tokens.nextToken() != null) {
                Yaml document = node(tokens, 0);
                if (document.isPresent()) {
                    documents.add(document);
                }
            }
            return new YamlFile(name, documents, aliases, oddities);
        } catch (JacksonException e) {
            throw malformed(e, text, tokens.line());
        }
    }

    private Yaml node(YamlTokens tokens, int depth) {
        if (depth > Limits.YAML_DEPTH) {
            throw failure(
                    tokens.line(),
                    "the YAML nests deeper than the limit of " + Limits.YAML_DEPTH + " levels",
                    PAST_LIMIT);
        }
        if (tokens.isCurrentAlias()) {
            return alias(tokens);
        }
        Optional<String> anchor = tokens.anchor();
        long weightBefore = weight;
        weigh(1, tokens);
        Yaml node =
                switch (tokens.currentToken()) {
                    case START_ARRAY -> sequence(tokens, depth);
                    case START_OBJECT -> mapping(tokens, depth);
                    default -> scalar(tokens);
                };
        if (anchor.isPresent()) {
            anchors.put(
                    anchor.get(),
                    new Anchored(
                            node,
                            weight - weightBefore + node.text().length() / CHARACTERS_PER_NODE,
                            documents.size()));
        }
        return node;
    }

    private Yaml scalar(YamlTokens tokens) {
        lastLine = tokens.lastLine();
        if (tokens.style() == Yaml.Style.DOUBLE_QUOTED
                && !oddities.containsKey(Oddity.SURROGATE_ESCAPE)
                && tokens.getString().chars().anyMatch(unit -> Character.isSurrogate((char) unit))) {
            // The value cannot tell an escaped pair from the character itself, so its lines are looked at, each once.
            IntStream.rangeClosed(Math.max(tokens.line(), searchedLines + 1), lastLine)
                    .filter(line ->
                            SURROGATE_ESCAPE.matcher(lines.get().get(line - 1)).find())
                    .findFirst()
                    .ifPresent(line -> oddities.put(Oddity.SURROGATE_ESCAPE, line));
            searchedLines = lastLine;
        }
        return tokens.currentToken() == JsonToken.VALUE_NULL
                ? new Yaml.Empty(tokens.line())
                : new Yaml.Scalar(tokens.getString(), tokens.style(), tokens.line(), tokens.column());
    }

    private Yaml sequence(YamlTokens tokens, int depth) {
        int line = tokens.line();
        Yaml.Layout layout = tokens.layout();
        List<Yaml> items = new ArrayList<>();
        while (tokens.nextToken() != JsonToken.END_ARRAY) {
            items.add(node(tokens, depth + 1));
        }
        lastLine = layout == Yaml.Layout.FLOW ? tokens.line() : lastLine;
        return new Yaml.Sequence(List.copyOf(items), layout, line, lastLine);
    }

    private Yaml mapping(YamlTokens tokens, int depth) {
        int line = tokens.line();
        Yaml.Layout layout = tokens.layout();
        List<Yaml.Field> fields = new ArrayList<>();
        while (tokens.nextToken() != JsonToken.END_OBJECT) {
            weigh(1, tokens);
            String key = keys.computeIfAbsent(tokens.currentName(), Function.identity());
            int keyLine = tokens.line();
            int column = tokens.column();
            tokens.nextToken();
            Yaml value = node(tokens, depth + 1);
            fields.add(new Yaml.Field(key, value, keyLine, column, lastLine));
        }
        lastLine = layout == Yaml.Layout.FLOW ? tokens.line() : lastLine;
        return new Yaml.Mapping(List.copyOf(fields), layout, line, lastLine);
    }

    private Yaml alias(YamlTokens tokens) {
        String anchor = tokens.getString();
        Anchored target = anchors.get(anchor);
        if (target == null) {
            throw failure(
                    tokens.line(),
                    "invalid YAML: the alias *" + anchor + " has no anchor before it",
                    "Define &" + anchor + " first, or put the text in quotes.");
        }
        if (aliases.size() == Limits.YAML_ALIASES) {
            throw failure(
                    tokens.line(), "the YAML has more aliases than the limit of " + Limits.YAML_ALIASES, PAST_LIMIT);
        }
        weigh(target.weight(), tokens);
        if (target.document() < documents.size()) {
            oddities.putIfAbsent(Oddity.ALIAS_ACROSS_DOCUMENTS, tokens.line());
        }
        aliases.add(new YamlFile.Alias(anchor, tokens.line(), tokens.column(), target.node()));
        lastLine = tokens.line();
        return target.node();
    }

    private void weigh(long nodes, YamlTokens tokens) {
        weight += nodes;
        if (weight > Limits.YAML_NODES) {
            throw failure(
                    tokens.line(),
                    "with its aliases expanded, the YAML has more keys and values than the limit of "
                            + Limits.YAML_NODES,
                    PAST_LIMIT);
        }
    }

    /**
     * Refuses a file with too many nodes early, by counting the marks that introduce them. That takes a hundredth of
     * the time of parsing.
     */
    private void refuseCrowds(String text) {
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

    private void refuseLongLines(String text) {
        int line = 1;
        for (int start = 0; start < text.length(); line++) {
            int newline = text.indexOf('\n', start);
            int end = newline < 0 ? text.length() : newline;
            if (end - start > Limits.YAML_LINE) {
                throw failure(
                        line, "the line is longer than the limit of " + Limits.describe(Limits.YAML_LINE), PAST_LIMIT);
            }
            start = end + 1;
        }
    }

    private Failure malformed(JacksonException e, String text, int lastGoodLine) {
        int line = lastGoodLine;
        String problem = e.getOriginalMessage();
        if (e.getCause() instanceof MarkedYamlEngineException marked) {
            line = marked.getProblemMark().map(mark -> mark.getLine() + 1).orElse(line);
            problem = marked.getProblem()
                    + marked.getContextMark()
                            .map(mark -> ", " + marked.getContext() + " on line " + (mark.getLine() + 1))
                            .orElse("");
        } else if (e.getCause() instanceof ReaderException unprintable) {
            int position = Math.max(0, text.indexOf(unprintable.getCodePoint()));
            line = 1
                    + (int) text.chars()
                            .limit(position)
                            .filter(character -> character == '\n')
                            .count();
            problem = String.format(
                    Locale.ROOT, "the control character U+%04X is not allowed", unprintable.getCodePoint());
        }
        // The parser stumbles over a no-break space on its line or soon after.
        for (int near = Math.min(line, lines.get().size());
                near >= Math.max(1, Math.min(line - 1, lastGoodLine));
                near--) {
            problem = NoBreakSpaces.noted(problem, near, lines.get().get(near - 1));
        }
        return failure(
                        line,
                        "invalid YAML: " + problem,
                        "Check the indentation (spaces, not tabs), quotes and brackets there.")
                .causedBy(e);
    }

    private Failure failure(int line, String problem, String fix) {
        return new Failure(kind, new Location(name, line), problem, fix);
    }
}
