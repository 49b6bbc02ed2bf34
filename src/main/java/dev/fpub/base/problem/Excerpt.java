package dev.fpub.base.problem;

/**
 * The line of a file that a finding is about, and the stretch of it to mark.
 *
 * @param column where the stretch starts in the file's line, counted from one
 * @param start where it starts in {@code text}, which for a long line is only a part of it
 */
public record Excerpt(String text, int start, int length, int column) {
    private static final int CONTEXT = 60;

    public static Excerpt of(String line, int offset, int length) {
        int start = Math.min(offset, line.length());
        int from = start > CONTEXT ? start - CONTEXT / 2 : 0;
        int to = Math.min(line.length(), from + 2 * CONTEXT);
        String before = from > 0 ? "…" : "";
        return new Excerpt(
                before + line.substring(from, to).replace('\t', ' ') + (to < line.length() ? "…" : ""),
                before.length() + start - from,
                Math.max(1, Math.min(length, to - start)),
                start + 1);
    }

    /** The line to print below the text. */
    public String mark() {
        return " ".repeat(Escapes.line(text.substring(0, start)).length()) + "^".repeat(length);
    }
}
