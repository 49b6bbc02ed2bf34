package dev.fpub.lang.source;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.loader.Verdict;
import dev.fpub.lang.syntax.Flaw;

/**
 * Something that the loader met. An error is one that stops Falco on the given releases; what it weighs for the author
 * is for {@link Verdict} to say.
 *
 * @param subject what it is about, if all faults of its id about that are to be told as one
 */
public record Fault(
        FindingId id,
        Severity severity,
        Place place,
        Wording wording,
        Releases releases,
        Outlook outlook,
        String subject) {
    record Wording(String message, String fix) {}

    /** What could change the fault's effect. */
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

    public static Fault of(Flaw flaw, SourceText text) {
        Fault fault = text.placeOf(flaw.span())
                .fault(flaw.kind().id(), flaw.complaint(), flaw.fix())
                .as(flaw.severity())
                .on(flaw.releases());
        return flaw.kind() == Flaw.Kind.LATER_SYNTAX
                ? fault.with(Outlook.PASSES_LATER)
                : flaw.kind().mayPassLater() ? fault.with(Outlook.MAY_PASS_LATER) : fault;
    }

    public String message() {
        return wording.message();
    }

    public String fix() {
        return wording.fix();
    }

    public boolean stopsFalco() {
        return isError() && outlook != Outlook.DORMANT;
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public Fault on(Releases only) {
        return new Fault(id, severity, place, wording, only, outlook, subject);
    }

    public Fault as(Severity other) {
        return new Fault(id, other, place, wording, releases, outlook, subject);
    }

    /** The same fault under another id, with that id's severity. */
    public Fault as(FindingId other) {
        return new Fault(other, other.severity(), place, wording, releases, outlook, subject);
    }

    /** An error that fpub cannot be sure of, as a warning that keeps the verdict from saying "loads". */
    public Fault doubted() {
        return as(Severity.WARNING).with(Outlook.UNCONFIRMED);
    }

    public Fault with(Outlook other) {
        return new Fault(id, severity, place, wording, releases, other, subject);
    }

    public Fault about(String name) {
        return new Fault(id, severity, place, wording, releases, outlook, name);
    }

    public Fault saying(String newMessage, String newFix) {
        return new Fault(id, severity, place, new Wording(newMessage, newFix), releases, outlook, subject);
    }
}
