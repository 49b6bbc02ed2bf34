package dev.fpub.lang.source;

import dev.fpub.lang.syntax.Span;

/**
 * The text in another YAML file that holds a rules file, such as a value under Helm's {@code customRules}.
 *
 * @param lines those of the other file
 */
public record Embedding(Node text, TextLines lines) {
    /** The place in the other file of a stretch of the rules. */
    Place of(int offset, int length) {
        return new Place(text, new Span(offset, offset + length));
    }
}
