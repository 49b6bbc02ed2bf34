package dev.fpub.lang.source;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;

/**
 * Something that the loader found wrong. An error stops Falco on the given releases. {@code Verdict} decides how it is shown to the author.
 *
 * @param subject what it is about, such as a field's name. Diagnostics with the same id and subject are reported as one
 */
public record Diagnostic(
        FindingId id,
        Severity severity,
        Place place,
        String message,
        String fix,
        FalcoVersions versions,
        Outlook outlook,
        String subject) {

    /** What could change the diagnostic's effect. */
    public enum Outlook {
        FIRM,
        /** A Falco that fpub does not know could accept it. */
        MAY_PASS_LATER,
        /** The releases after those that fpub knows accept it. */
        PASSES_LATER,
        /** It would stop Falco, unless a plugin or rules that fpub has not seen make it right. */
        UNCONFIRMED,
        /** It is in a macro, and stops Falco only once a rule uses that. */
        DORMANT
    }

    public static Diagnostic of(TextDiagnostic inText, SourceText text) {
        Diagnostic diagnostic = text.placeOf(inText.span())
                .diagnostic(inText.kind().id(), inText.complaint(), inText.fix())
                .as(inText.severity())
                .on(inText.versions());
        return inText.kind() == Kind.LATER_SYNTAX
                ? diagnostic.with(Outlook.PASSES_LATER)
                : inText.kind().mayPassLater() ? diagnostic.with(Outlook.MAY_PASS_LATER) : diagnostic;
    }

    public boolean stopsFalco() {
        return isError() && outlook != Outlook.DORMANT;
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Diagnostic on(FalcoVersions only) {
        return new Diagnostic(id, severity, place, message, fix, only, outlook, subject);
    }

    public Diagnostic as(Severity other) {
        return new Diagnostic(id, other, place, message, fix, versions, outlook, subject);
    }

    /** The same diagnostic under another id, with that id's severity. */
    public Diagnostic as(FindingId other) {
        return new Diagnostic(other, other.severity(), place, message, fix, versions, outlook, subject);
    }

    /** An error that fpub cannot be sure of, as a warning that keeps the verdict from saying "loads". */
    public Diagnostic doubted() {
        return as(Severity.WARNING).with(Outlook.UNCONFIRMED);
    }

    public Diagnostic with(Outlook other) {
        return new Diagnostic(id, severity, place, message, fix, versions, other, subject);
    }

    public Diagnostic about(String name) {
        return new Diagnostic(id, severity, place, message, fix, versions, outlook, name);
    }

    public Diagnostic saying(String newMessage, String newFix) {
        return new Diagnostic(id, severity, place, newMessage, newFix, versions, outlook, subject);
    }
}
