package dev.fpub.lang.source;

import dev.fpub.lang.syntax.Span;
import java.util.ArrayList;
import java.util.List;

/** A condition or an output that is put together from several places, and remembers which part came from where. */
public final class SourceText {
    /** The text from {@code start} on is the node's from {@code offset} on. */
    private record Piece(int start, Node node, int offset) {}

    private final StringBuilder text = new StringBuilder();
    private final List<Piece> pieces = new ArrayList<>(1);

    public SourceText add(Node node) {
        pieces.add(new Piece(text.length(), node, 0));
        text.append(node.text());
        return this;
    }

    /** Adds text that Falco writes itself. It counts as the end of what came before. */
    public SourceText glue(String glue) {
        text.append(glue);
        return this;
    }

    /** Adds text that stands for what is at a place. */
    public SourceText standIn(String standIn, Place place) {
        pieces.add(new Piece(text.length(), place.node(), place.span().start()));
        return glue(standIn);
    }

    /** Adds a value, in quotes if Falco would put it in quotes. */
    public SourceText addQuoted(Node value) {
        String quote = quoteFor(value.text());
        return standIn(quote, value.place()).add(value).glue(quote);
    }

    public static String quoteFor(String value) {
        return value.contains(" ") && !value.startsWith("\"") && !value.startsWith("'") ? "\"" : "";
    }

    public SourceText add(SourceText other) {
        return add(other, 0, other.length());
    }

    public SourceText add(SourceText other, int from, int to) {
        for (int i = other.pieceAt(from); from < to && i < other.pieces.size() && other.pieces.get(i).start < to; i++) {
            Piece piece = other.pieces.get(i);
            int skipped = Math.max(0, from - piece.start);
            pieces.add(new Piece(text.length() + Math.max(0, piece.start - from), piece.node, piece.offset + skipped));
        }
        text.append(other.text, from, to);
        return this;
    }

    /**
     * Drops the characters at the end that are among the given ones, but no more than {@code most}. Returns whether it
     * dropped any.
     */
    public boolean dropTrailing(String characters, int most) {
        int end = text.length();
        while (end > 0 && text.length() - end < most && characters.indexOf(text.charAt(end - 1)) >= 0) {
            end--;
        }
        boolean dropped = end < text.length();
        text.setLength(end);
        while (pieces.size() > 1 && pieces.get(pieces.size() - 1).start > end) {
            pieces.remove(pieces.size() - 1);
        }
        return dropped;
    }

    public int length() {
        return text.length();
    }

    public Place placeOf(Span span) {
        Piece piece = pieces.get(pieceAt(span.start()));
        int start = piece.offset + Math.max(0, span.start() - piece.start);
        return new Place(piece.node, new Span(start, start + span.end() - span.start()));
    }

    @Override
    public String toString() {
        return text.toString();
    }

    private int pieceAt(int position) {
        int low = 0;
        for (int high = pieces.size() - 1; low < high; ) {
            int middle = (low + high + 1) / 2;
            if (pieces.get(middle).start <= position) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        return low;
    }
}
