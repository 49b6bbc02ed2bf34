package dev.fpub.lang.syntax;

import dev.fpub.lang.syntax.TextDiagnostic.Kind;

/** Ends the parsing of a text that no release of Falco can parse. */
public final class SyntaxError extends RuntimeException {
    private final transient TextDiagnostic diagnostic;

    SyntaxError(Kind kind, Span span, String complaint, String fix) {
        super(complaint, null, false, false);
        this.diagnostic = kind.at(span, complaint, fix);
    }

    SyntaxError(Span span, String complaint, String fix) {
        this(Kind.SYNTAX, span, complaint, fix);
    }

    public TextDiagnostic diagnostic() {
        return diagnostic;
    }
}
