package dev.fpub.lang.binding;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Flaw;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.Transformer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Checks a comparison against the fields of a source: that they exist, and that its operator and values suit them. */
public final class TypeCheck {
    private static final String EVENT_TYPE = "evt.type";

    private final Vocabulary vocabulary;
    private final OperandTypes operands;

    public TypeCheck(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.operands = new OperandTypes(new FieldResolver(vocabulary));
    }

    /** The flaws in the order in which Falco would meet them. */
    public List<Flaw> flaws(Condition.Comparison comparison) {
        List<Flaw> flaws = new ArrayList<>(0);
        List<Typed> lefts = new ArrayList<>(1);
        for (Typed left : operands.of(comparison.left(), flaws)) {
            if (left.isList()
                    ? comparison.operator().suitsLists()
                    : comparison.operator().suits(left.type().family())) {
                lefts.add(left);
            } else {
                flaws.add(unsuitable(comparison, left));
            }
        }
        if (comparison.right().orElse(null) instanceof Operand.Call call) {
            List<Typed> rights = operands.of(call, flaws);
            lefts.forEach(
                    left -> rights.forEach(right -> checkFields(comparison, left.on(right.releases()), right, flaws)));
        } else {
            for (Operand.Value value : comparison.values()) {
                for (Typed left : lefts) {
                    checkValue(comparison.operator(), left, value, flaws);
                }
                checkLooksLikeField(value, flaws);
            }
        }
        flaws.removeIf(flaw -> flaw.releases().isEmpty());
        return flaws;
    }

    private static Flaw unsuitable(Condition.Comparison comparison, Typed left) {
        String usable = Operator.ALL.stream()
                .filter(operator -> operator != Operator.DOUBLE_EQUALS
                        && (left.isList()
                                ? operator.suitsLists()
                                : operator.suits(left.type().family())))
                .map(Operator::toString)
                .collect(joining(" "));
        return left.flaw(
                Flaw.Kind.TYPE,
                comparison.operatorSpan(),
                "uses " + comparison.operator() + " on " + left.name() + ", which is " + left.description(),
                "Use one of: " + usable + ".");
    }

    private static void checkFields(Condition.Comparison comparison, Typed left, Typed right, List<Flaw> flaws) {
        Span span = comparison.right().orElseThrow().span();
        String complaint = "compares " + left.name() + " with the field " + right.name() + ", but ";
        Optional<Typed> barred = Stream.of(left, right)
                .filter(side -> side.is(Field.Flag.NO_FIELD_COMPARISON) || side.type() == FieldType.IPNET)
                .findFirst();
        Typed blamed = right.is(Field.Flag.DOCUMENTED_ONLY) ? right.on(left.releases()) : left;
        if (comparison.operator() == Operator.PMATCH || comparison.operator() == Operator.REGEX) {
            flaws.add(left.flaw(
                    Flaw.Kind.TYPE,
                    span,
                    complaint + comparison.operator() + " takes only constants",
                    "Give it a value."));
        } else if (barred.isPresent()) {
            flaws.add(blamed.flaw(
                    Flaw.Kind.TYPE,
                    span,
                    complaint + barred.get().name() + " can be compared only with constants",
                    "Give it a value."));
        } else if (left.type() != right.type() || left.isList() != right.isList()) {
            flaws.add(blamed.flaw(
                    Flaw.Kind.TYPE,
                    span,
                    complaint + "their types differ: " + typeName(left) + " and " + typeName(right),
                    "Compare fields of one type."));
        }
    }

    private static String typeName(Typed typed) {
        return (typed.isList() ? "list of " : "") + typed.type().name().toLowerCase(Locale.ROOT);
    }

    private void checkValue(Operator operator, Typed left, Operand.Value value, List<Flaw> flaws) {
        String text = value.text();
        Optional<Constants.Mismatch> mismatch = Constants.mismatch(text, left.type(), operator);
        if (mismatch.isPresent()) {
            String shown = text.length() > 60 ? text.substring(0, 60) + "…" : text;
            flaws.add(left.flaw(
                            Flaw.Kind.VALUE,
                            value.span(),
                            "compares " + left.name() + " with '" + shown + "', which "
                                    + mismatch.get().problem(),
                            mismatch.get().fix())
                    .about(nameIn(value)));
        } else if (operator == Operator.REGEX) {
            PosixRegex.problem(text).ifPresent(problem -> {
                Flaw flaw = Flaw.of(
                                Flaw.Kind.REGEX,
                                value.span(),
                                "has a pattern that Falco cannot compile: " + problem,
                                "Write it in RE2's POSIX syntax, which has [0-9] and [[:space:]] but no \\d, \\s, (?i) or look-ahead.")
                        .on(left.releases());
                flaws.add(flaw.on(Trait.REGEX_VALIDATED.having()));
                flaws.add(flaw.on(Trait.REGEX_VALIDATED.lacking().and(Trait.REGEX_OPERATOR.having()))
                        .asWarning());
            });
        } else if (left.name().equals(EVENT_TYPE)) {
            checkEventType(value, left.releases().without(vocabulary.withEventType(text)), flaws);
        } else if (left.name().equals("evt.around")
                && operator != Operator.EQUALS
                && operator != Operator.DOUBLE_EQUALS) {
            flaws.add(left.flaw(Flaw.Kind.TYPE, value.span(), "uses " + operator + " on evt.around", "Use '='."));
        } else if (text.equals("<NA>")
                && (left.name().startsWith("ka.") || left.name().startsWith("jevt."))) {
            flaws.add(Flaw.of(
                            Flaw.Kind.SUSPECT_VALUE,
                            value.span(),
                            "compares " + left.name()
                                    + " with <NA>, which is how a missing value is printed, and never equals one",
                            "Write 'not " + left.name() + " exists'.")
                    .asWarning());
        }
    }

    private static void checkEventType(Operand.Value value, Releases unknown, List<Flaw> flaws) {
        if (unknown.isEmpty()) {
            return;
        }
        Releases having = Trait.MODELLED.without(unknown);
        Optional<String> hint = having.isEmpty()
                ? Spelling.hint(value.text(), new TreeSet<>(BuiltIns.eventTypes()))
                : Optional.of("Leave it out.");
        String which = having.isEmpty()
                ? "Falco does not know"
                : unknown.overlaps(having.later())
                        ? "Falco " + having.later().list().get(0) + " dropped"
                        : "came with Falco " + having.list().get(0);
        // A word that is near an event type, or is one on some release, is not taken for a list of other rules.
        flaws.add(Flaw.of(
                        Flaw.Kind.UNKNOWN_EVENT,
                        value.span(),
                        "names the event type '" + value.text() + "', which " + which,
                        hint.orElse("evt.type takes whole names, as `falco --list-events` shows them."))
                .about(hint.isPresent() ? "" : nameIn(value))
                .on(unknown));
    }

    /** The value's text if it could be the name of a list that fpub has not seen, and otherwise empty text. */
    private static String nameIn(Operand.Value value) {
        return value.writing() == Operand.Writing.BARE && value.text().matches("[A-Za-z][\\w-]*") ? value.text() : "";
    }

    private void checkLooksLikeField(Operand.Value value, List<Flaw> flaws) {
        String text = value.text();
        int bracket = text.indexOf('(');
        boolean call = bracket > 0
                && text.endsWith(")")
                && Transformer.named(text.substring(0, bracket)).isPresent();
        boolean field = value.writing() == Operand.Writing.BARE && text.indexOf('.') > 0 && isField(text);
        if (call || field) {
            flaws.add(Flaw.of(
                            Flaw.Kind.SUSPECT_VALUE,
                            value.span(),
                            "compares with the text '" + text + "', not with a field",
                            field
                                    ? "Write val(" + text + ") for the field, or put the text in quotes."
                                    : "Remove the quotes to use the transformer.")
                    .asWarning());
        }
    }

    private boolean isField(String name) {
        return !BuiltIns.field(name).isEmpty()
                || vocabulary.plugins().stream()
                        .anyMatch(plugin -> plugin.fields().containsKey(name));
    }
}
