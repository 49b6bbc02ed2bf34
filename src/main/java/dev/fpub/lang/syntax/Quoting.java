package dev.fpub.lang.syntax;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.List;
import java.util.regex.Pattern;

/** The escapes in a condition's quoted text. */
public final class Quoting {
    private static final String ESCAPES = "bfnrt\\/ ";

    /** What each of {@link #ESCAPES} stands for. Falco reads a backslash and a space as a backslash. */
    private static final String MEANINGS = "\b\f\n\r\t\\/\\";

    private static final Pattern HEX_ESCAPE = Pattern.compile("\\\\x\\p{XDigit}{2}");
    private static final Triple HEX_ESCAPE_ENGINE = new Triple(0, 63, 0);

    private Quoting() {}

    /** The value of the quoted text that fills the span, quotes included. */
    static String unquote(String text, Span span, List<TextDiagnostic> diagnostics) {
        char quote = text.charAt(span.start());
        StringBuilder value = new StringBuilder();
        int at = span.start() + 1;
        while (at < span.end() - 1) {
            char character = text.charAt(at++);
            if (character != '\\') {
                value.append(character);
                continue;
            }
            if (HEX_ESCAPE.matcher(text).region(at - 1, span.end()).lookingAt()) {
                diagnostics.add(Kind.LATER_SYNTAX
                        .at(
                                new Span(at - 1, at + 3),
                                "has the escape " + text.substring(at - 1, at + 3) + ", which came with the engine "
                                        + HEX_ESCAPE_ENGINE,
                                "Write the character itself, or state 'required_engine_version: " + HEX_ESCAPE_ENGINE
                                        + "'.")
                        .on(FalcoVersions.KNOWN.without(FalcoVersions.withEngineFor(HEX_ESCAPE_ENGINE))));
                value.append((char) Integer.parseInt(text, at + 1, at + 3, 16));
                at += 3;
                continue;
            }
            char escaped = text.charAt(at++);
            if (escaped != quote && ESCAPES.indexOf(escaped) < 0) {
                throw new SyntaxError(
                        new Span(at - 2, at),
                        "has the escape \\" + escaped + ", which Falco does not know in " + quote + " quotes",
                        "Write \\\\ for a backslash. The other kind of quote needs no escape.");
            }
            value.append(escaped == quote ? quote : MEANINGS.charAt(ESCAPES.indexOf(escaped)));
        }
        return value.toString();
    }

    public static String quote(String value) {
        StringBuilder text = new StringBuilder("\"");
        for (int at = 0; at < value.length(); at++) {
            char character = value.charAt(at);
            int escape = character == '/' ? -1 : MEANINGS.indexOf(character);
            if (character == '\\' && at == value.length() - 1) {
                // A quote after a backslash never ends the text, even after an escaped one.
                text.append("\\ ");
            } else if (escape >= 0 || character == '"') {
                text.append('\\').append(escape >= 0 ? ESCAPES.charAt(escape) : character);
            } else {
                text.append(character);
            }
        }
        return text.append('"').toString();
    }
}
