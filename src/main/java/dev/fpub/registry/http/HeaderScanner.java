package dev.fpub.registry.http;

/** Reads the tokens and quoted strings that Link and WWW-Authenticate headers are made of. */
final class HeaderScanner {
    private final String text;
    private int position;

    HeaderScanner(String text) {
        this.text = text;
    }

    boolean atEnd() {
        skip(" \t");
        return position >= text.length();
    }

    void skip(String characters) {
        while (position < text.length() && characters.indexOf(text.charAt(position)) >= 0) {
            position++;
        }
    }

    boolean take(char expected) {
        boolean found = !atEnd() && text.charAt(position) == expected;
        position += found ? 1 : 0;
        return found;
    }

    String until(String stops) {
        skip(" \t");
        int start = position;
        while (position < text.length() && stops.indexOf(text.charAt(position)) < 0) {
            position++;
        }
        return text.substring(start, position);
    }

    /** Reads a quoted string, or else the text up to one of the given characters. */
    String value(String stops) {
        if (!take('"')) {
            return until(stops);
        }
        StringBuilder value = new StringBuilder();
        while (position < text.length() && text.charAt(position) != '"') {
            position += text.charAt(position) == '\\' && position + 1 < text.length() ? 1 : 0;
            value.append(text.charAt(position++));
        }
        take('"');
        return value.toString();
    }
}
