package dev.fpub.lang.source;

import dev.fpub.lang.syntax.Span;
import java.util.ArrayList;
import java.util.List;

/** A condition or an output that is put together from several places, and remembers which part came from where. */
public final class SourceText {

    /** The text from {@code start} on is the node's from {@code offset} on. */
    private record Piece(int start, Node node, int offset) {}

    private final String text;
    private final List<Piece> pieces;

    private SourceText(String text, List<Piece> pieces) {
        this.text = text;
        this.pieces = pieces;
    }

    /** The quote that Falco puts around a value of a list or an exception, or empty text if it puts none. */
    public static String quoteFor(String value) {
        return value.contains(" ") && !value.startsWith("\"") && !value.startsWith("'") ? "\"" : "";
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
        return text;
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

    /** Puts a text together from left to right. */
    public static final class Builder {
        private final StringBuilder text = new StringBuilder();
        private final List<Piece> pieces = new ArrayList<>(1);

        public Builder add(Node node) {
            pieces.add(new Piece(text.length(), node, 0));
            return glue(node.text());
        }

        /** Adds text that Falco writes itself. It counts as the end of what came before. */
        public Builder glue(String glue) {
            text.append(glue);
            return this;
        }

        /** Adds text that stands for what is at a place. */
        public Builder standIn(String standIn, Place place) {
            pieces.add(new Piece(text.length(), place.node(), place.span().start()));
            return glue(standIn);
        }

        /** Adds a value, in quotes if Falco would put it in quotes. */
        public Builder addQuoted(Node value) {
            String quote = quoteFor(value.text());
            return standIn(quote, value.place()).add(value).glue(quote);
        }

        public Builder add(SourceText other, int from, int to) {
            for (int i = other.pieceAt(from);
                    from < to && i < other.pieces.size() && other.pieces.get(i).start < to;
                    i++) {
                Piece piece = other.pieces.get(i);
                int skipped = Math.max(0, from - piece.start);
                pieces.add(
                        new Piece(text.length() + Math.max(0, piece.start - from), piece.node, piece.offset + skipped));
            }
            text.append(other.text, from, to);
            return this;
        }

        /** Drops up to {@code most} of the given characters from the end, and returns whether there was one. */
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

        public SourceText build() {
            // Most texts are one node's, and share its characters to save memory.
            String first = pieces.isEmpty() ? "" : pieces.get(0).node.text();
            return new SourceText(first.contentEquals(text) ? first : text.toString(), List.copyOf(pieces));
        }
    }
}
