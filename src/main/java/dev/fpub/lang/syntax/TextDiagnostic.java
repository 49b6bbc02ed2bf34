package dev.fpub.lang.syntax;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;

/**
 * A mistake in a condition or an output, or something in it that deserves a warning.
 *
 * @param versions the releases on which it holds
 * @param subject the field, the event type or the value that it is about, if any
 * @param complaint continues a sentence that starts with the rule or the macro, as "uses the field a.b, which …" does
 */
public record TextDiagnostic(
        Kind kind, Severity severity, Span span, FalcoVersions versions, String subject, String complaint, String fix) {
    /** What is wrong. */
    public enum Kind {
        SYNTAX(FindingId.RULES_BAD_CONDITION),
        /** An operator, a transformer or other syntax that some releases lack, or that none has. */
        UNKNOWN_SYNTAX(FindingId.RULES_BAD_CONDITION),
        /** Syntax that came with an engine after the newest one that fpub knows. */
        LATER_SYNTAX(FindingId.RULES_BAD_CONDITION),
        TOO_LARGE(FindingId.RULES_TOO_LARGE),
        OUTPUT_SYNTAX(FindingId.RULES_BAD_OUTPUT),
        /** A mistake in an output that Falco reports as it does an unknown field. */
        UNKNOWN_OUTPUT(FindingId.RULES_BAD_OUTPUT),
        UNKNOWN_FIELD(FindingId.RULES_UNKNOWN_FIELD),
        UNKNOWN_EVENT(FindingId.RULES_UNKNOWN_EVENT),
        ARGUMENT(FindingId.RULES_BAD_ARGUMENT),
        /** An argument that makes Falco take the field for an unknown one. */
        UNKNOWN_FORM(FindingId.RULES_BAD_ARGUMENT),
        TYPE(FindingId.RULES_BAD_COMPARISON),
        VALUE(FindingId.RULES_BAD_COMPARISON),
        REGEX(FindingId.RULES_BAD_REGEX),
        DEPRECATED(FindingId.RULES_DEPRECATED),
        SUSPECT_VALUE(FindingId.RULES_SUSPECT_VALUE),
        CRASH(FindingId.RULES_CRASH),
        NEVER_TRUE(FindingId.RULES_NEVER_TRUE),
        VALUES_IGNORED(FindingId.RULES_VALUES_IGNORED),
        /** No mistake in itself: the use of a registry plugin's field, which the rules should then require. */
        PLUGIN_USE(FindingId.RULES_UNDECLARED_PLUGIN);

        private final FindingId id;

        Kind(FindingId id) {
            this.id = id;
        }

        public FindingId id() {
            return id;
        }

        /** An error on every release, about nothing with a name. */
        public TextDiagnostic at(Span span, String complaint, String fix) {
            return new TextDiagnostic(this, Severity.ERROR, span, Feature.MODELLED, "", complaint, fix);
        }

        /** Whether {@code skip-if-unknown-filter} lets Falco skip a rule that has this error. */
        public boolean isSkippable() {
            return this == UNKNOWN_FIELD || this == UNKNOWN_EVENT || this == UNKNOWN_FORM || this == UNKNOWN_OUTPUT;
        }

        /** Whether a later Falco could accept it by adding a name, a form or a type. */
        public boolean mayPassLater() {
            return this != SYNTAX
                    && this != TOO_LARGE
                    && this != OUTPUT_SYNTAX
                    && this != UNKNOWN_OUTPUT
                    && this != REGEX;
        }
    }

    /** An error on the releases that lack a feature. */
    public static TextDiagnostic without(Feature feature, Span span, String what, String fix) {
        return new TextDiagnostic(
                Kind.UNKNOWN_SYNTAX,
                Severity.ERROR,
                span,
                feature.lacking(),
                "",
                "uses " + what + ", which came with Falco "
                        + feature.having().list().get(0),
                fix);
    }

    public TextDiagnostic on(FalcoVersions only) {
        return new TextDiagnostic(kind, severity, span, versions.and(only), subject, complaint, fix);
    }

    public TextDiagnostic about(String name) {
        return new TextDiagnostic(kind, severity, span, versions, name, complaint, fix);
    }

    public TextDiagnostic as(Kind other) {
        return new TextDiagnostic(other, severity, span, versions, subject, complaint, fix);
    }

    public TextDiagnostic asWarning() {
        return new TextDiagnostic(kind, Severity.WARNING, span, versions, subject, complaint, fix);
    }

    public boolean isError() {
        return severity == Severity.ERROR;
    }

    public TextDiagnostic at(Span other) {
        return new TextDiagnostic(kind, severity, other, versions, subject, complaint, fix);
    }

    /** The same error, of a kind that {@code skip-if-unknown-filter} excuses. */
    public TextDiagnostic skippable() {
        return kind.isSkippable() ? this : as(kind == Kind.ARGUMENT ? Kind.UNKNOWN_FORM : Kind.UNKNOWN_OUTPUT);
    }
}
