package dev.fpub.lang.syntax;

/** A stretch of a text, from {@code start} up to but not including {@code end}. */
public record Span(int start, int end) {}
