package dev.fpub.lang.syntax;

/** Ends the parsing of a text that no release of Falco can parse. */
public final class SyntaxError extends RuntimeException {
    private final transient TextDiagnostic diagnostic;

    SyntaxError(TextDiagnostic.Kind kind, Span span, String complaint, String fix) {
        super(complaint, null, false, false);
        this.diagnostic = TextDiagnostic.of(kind, span, complaint, fix);
    }

    SyntaxError(Span span, String complaint, String fix) {
        this(TextDiagnostic.Kind.SYNTAX, span, complaint, fix);
    }

    public TextDiagnostic diagnostic() {
        return diagnostic;
    }
}
