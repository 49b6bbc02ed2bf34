package dev.fpub.lang.syntax;

import java.util.List;

/** A position in a condition's text, and the tokens that can be read from there. A read that fails moves nothing. */
public final class Cursor {
    private static final int LONGEST_QUOTE = 40;
    /** Stands for a byte that is not UTF-8, which Falco takes only in quotes. U+FFFD cannot, since a file may really have that. */
    public static final char UNDECODABLE = '\uFDD0';

    private final String text;
    private int at;

    public Cursor(String text, int start) {
        this.text = text;
        this.at = start;
    }

    static boolean isLetter(char character) {
        return (character >= 'a' && character <= 'z') || (character >= 'A' && character <= 'Z');
    }

    public static boolean isDigit(char character) {
        return character >= '0' && character <= '9';
    }

    static boolean isNamePart(char character) {
        return isLetter(character) || isDigit(character) || character == '_';
    }

    static boolean isSpace(char character) {
        return character == ' ' || (character >= '\t' && character <= '\r');
    }

    public int position() {
        return at;
    }

    public void moveTo(int position) {
        at = position;
    }

    public Span since(int start) {
        return new Span(start, at);
    }

    public boolean atEnd() {
        return at >= text.length();
    }

    /** The next character, or NUL at the end. */
    public char peek() {
        return charAt(at);
    }

    public boolean sees(String token) {
        return text.startsWith(token, at);
    }

    public boolean take(String token) {
        boolean seen = sees(token);
        at += seen ? token.length() : 0;
        return seen;
    }

    /** Returns whether there was a blank to skip. */
    public boolean skipBlanks() {
        int start = at;
        while (" \t\n\r\b".indexOf(peek()) >= 0) {
            at++;
        }
        return at > start;
    }

    /** Reads a letter and the letters, digits and underscores after it; empty text if there is none. */
    public String identifier() {
        return takeUpTo(endOfIdentifier(at));
    }

    /** Reads two or more identifiers with dots between them; empty text if there are none. */
    public String fieldName() {
        int first = endOfIdentifier(at);
        int end = first;
        while (end > at && charAt(end) == '.' && isLetter(charAt(end + 1))) {
            end = endOfIdentifier(end + 1);
        }
        return end == first ? "" : takeUpTo(end);
    }

    /** Reads up to a blank, a quote or one of the given characters. */
    String bareText(String stops) {
        int end = at;
        while (end < text.length()
                && !isSpace(charAt(end))
                && charAt(end) != '"'
                && charAt(end) != '\''
                && charAt(end) != UNDECODABLE
                && stops.indexOf(charAt(end)) < 0) {
            end++;
        }
        return takeUpTo(end);
    }

    /** Reads a decimal or hexadecimal number; empty text if there is none. */
    String number() {
        if ((sees("0x") || sees("0X")) && Character.digit(charAt(at + 2), 16) >= 0) {
            int end = at + 2;
            while (Character.digit(charAt(end), 16) >= 0) {
                end++;
            }
            return takeUpTo(end);
        }
        int digits = at + (peek() == '+' || peek() == '-' ? 1 : 0);
        int end = endOfDigits(digits);
        if (end == digits) {
            return "";
        }
        end = charAt(end) == '.' ? endOfDigits(end + 1) : end;
        boolean exponent = Character.toLowerCase(charAt(end)) == 'e'
                && (charAt(end + 1) == '+' || charAt(end + 1) == '-')
                && isDigit(charAt(end + 2));
        return takeUpTo(exponent ? endOfDigits(end + 2) : end);
    }

    boolean seesQuote() {
        return peek() == '"' || peek() == '\'';
    }

    /** Reads quoted text, which ends at the first matching quote that no backslash precedes. */
    String quoted(List<TextDiagnostic> diagnostics) {
        int start = at;
        int end = start + 1;
        while (end < text.length() && (charAt(end) != peek() || charAt(end - 1) == '\\')) {
            end++;
        }
        if (end >= text.length()) {
            throw new SyntaxError(
                    new Span(start, start + 1),
                    "opens a " + peek() + " quote that is never closed",
                    "Close it. A quote right after a backslash does not, even after \\\\; and in a list, quote an item that has a quote in it.");
        }
        at = end + 1;
        return Quoting.unquote(text, since(start), diagnostics);
    }

    /** The word or the character that comes next, to point a message at. */
    public Span nextToken() {
        int end = at + 1;
        boolean alone = "(),".indexOf(peek()) >= 0;
        while (!alone
                && end < text.length()
                && end - at < LONGEST_QUOTE
                && !isSpace(charAt(end))
                && "(),".indexOf(charAt(end)) < 0) {
            end++;
        }
        return new Span(Math.min(at, text.length()), Math.min(end, text.length()));
    }

    String textOf(Span span) {
        return text.substring(span.start(), span.end());
    }

    private char charAt(int position) {
        return position < text.length() ? text.charAt(position) : '\0';
    }

    private int endOfIdentifier(int start) {
        int end = start;
        while (end == start ? isLetter(charAt(end)) : isNamePart(charAt(end))) {
            end++;
        }
        return end;
    }

    private int endOfDigits(int start) {
        int end = start;
        while (isDigit(charAt(end))) {
            end++;
        }
        return end;
    }

    private String takeUpTo(int end) {
        String token = text.substring(at, end);
        at = end;
        return token;
    }
}
