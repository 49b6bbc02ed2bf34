package dev.fpub.yaml;

import java.io.Reader;
import java.io.StringReader;
import java.util.Optional;
import java.util.Set;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.io.IOContext;
import tools.jackson.dataformat.yaml.YAMLFactory;
import tools.jackson.dataformat.yaml.YAMLParser;

/** Jackson's YAML parser, extended to tell what it otherwise drops: a scalar's anchor, and the style of a node. */
final class YamlTokens extends YAMLParser {
    private static final Set<String> NULLS = Set.of("", "~", "null", "Null", "NULL");
    private static final Factory FACTORY = new Factory();

    private YamlTokens(ObjectReadContext context, IOContext io, Reader reader) {
        super(context, io, io.bufferRecycler(), 0, 0, settings(), reader);
    }

    static YamlTokens of(String text) {
        return (YamlTokens) FACTORY.createParser(ObjectReadContext.empty(), new StringReader(text));
    }

    /**
     * The parser's settings. It copies its window at every refill, so a small buffer would make long lines quadratic.
     */
    static LoadSettings settings() {
        return LoadSettings.builder()
                .setBufferSize(32 * 1024)
                .setCodePointLimit(Integer.MAX_VALUE)
                .build();
    }

    @Override
    protected JsonToken _decodeScalar(ScalarEvent scalar) {
        _textValue = scalar.getValue();
        return scalar.isPlain() && NULLS.contains(scalar.getValue()) ? JsonToken.VALUE_NULL : JsonToken.VALUE_STRING;
    }

    Optional<String> anchor() {
        return _lastEvent.getEventId() != Event.ID.Alias && _lastEvent instanceof NodeEvent node
                ? node.getAnchor().map(Anchor::getValue)
                : Optional.empty();
    }

    Yaml.Style style() {
        return switch (((ScalarEvent) _lastEvent).getScalarStyle()) {
            case SINGLE_QUOTED -> Yaml.Style.SINGLE_QUOTED;
            case DOUBLE_QUOTED -> Yaml.Style.DOUBLE_QUOTED;
            case LITERAL, FOLDED -> Yaml.Style.BLOCK;
            default -> Yaml.Style.PLAIN;
        };
    }

    Yaml.Layout layout() {
        return _lastEvent instanceof CollectionStartEvent collection && collection.isFlow()
                ? Yaml.Layout.FLOW
                : Yaml.Layout.BLOCK;
    }

    int line() {
        return _lastEvent == null ? 1 : _lastEvent.getStartMark().orElseThrow().getLine() + 1;
    }

    int column() {
        return _lastEvent.getStartMark().orElseThrow().getColumn();
    }

    /**
     * The last line of the current node. The parser ends a block scalar at the start of the line after it, which does
     * not count.
     */
    int lastLine() {
        var end = _lastEvent.getEndMark().orElseThrow();
        return Math.max(line(), end.getColumn() == 0 ? end.getLine() : end.getLine() + 1);
    }

    private static final class Factory extends YAMLFactory {
        @Override
        protected YAMLParser _createParser(ObjectReadContext context, IOContext io, Reader reader) {
            return new YamlTokens(context, io, reader);
        }
    }
}
