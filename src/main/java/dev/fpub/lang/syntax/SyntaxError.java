package dev.fpub.lang.syntax;

/** Ends the parsing of a text that no release of Falco can parse. */
public final class SyntaxError extends RuntimeException {
    private final transient Flaw flaw;

    SyntaxError(Flaw.Kind kind, Span span, String complaint, String fix) {
        super(complaint, null, false, false);
        this.flaw = Flaw.of(kind, span, complaint, fix);
    }

    SyntaxError(Span span, String complaint, String fix) {
        this(Flaw.Kind.SYNTAX, span, complaint, fix);
    }

    public Flaw flaw() {
        return flaw;
    }
}
