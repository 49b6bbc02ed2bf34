package dev.fpub.lang.binding;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.stream.Stream;

/** Binds conditions to the fields of a source. What does not exist, or does not suit its field, becomes a diagnostic. */
public final class Binder {
    private static final String EVENT_TYPE = "evt.type";

    private final Vocabulary vocabulary;
    private final OperandBinder operands;

    public Binder(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.operands = new OperandBinder(new FieldResolver(vocabulary));
    }

    public CheckedCondition bind(SourceText text, Optional<Condition> tree) {
        IdentityHashMap<Condition, CheckedComparison> comparisons = new IdentityHashMap<>(4);
        for (Condition leaf : tree.map(Condition::leaves).orElse(List.of())) {
            if (leaf instanceof Condition.Comparison comparison) {
                comparisons.put(leaf, bind(comparison));
            }
        }
        return new CheckedCondition(text, tree, Collections.unmodifiableMap(comparisons));
    }

    public CheckedComparison bind(Condition.Comparison comparison) {
        List<TextDiagnostic> diagnostics = new ArrayList<>(0);
        List<CheckedComparison.Binding> bindings = new ArrayList<>(1);
        List<Term> lefts = new ArrayList<>(1);
        for (Term left : operands.of(comparison.left(), diagnostics)) {
            if (suits(comparison.operator(), left)) {
                lefts.add(left);
            } else {
                diagnostics.add(unsuitable(comparison, left));
            }
        }
        if (comparison.right().orElse(null) instanceof Operand.Call call) {
            for (Term right : operands.of(call, diagnostics)) {
                for (Term left : lefts) {
                    checkFields(comparison, left.on(right.versions()), right, diagnostics);
                    bindings.add(
                            new CheckedComparison.Binding(left.on(right.versions()), Optional.of(right), List.of()));
                }
            }
        } else {
            List<Operand.Value> values = comparison.values();
            for (Term left : lefts) {
                List<Value> constants = new ArrayList<>(values.size());
                values.forEach(value -> constant(comparison.operator(), left, value, diagnostics)
                        .ifPresent(constants::add));
                bindings.add(
                        new CheckedComparison.Binding(left, Optional.empty(), Collections.unmodifiableList(constants)));
            }
            values.forEach(value -> checkLooksLikeField(value, diagnostics));
        }
        bindings.forEach(binding -> new ComparisonCheck(comparison, binding, diagnostics).check());
        diagnostics.removeIf(diagnostic -> diagnostic.versions().isEmpty());
        return new CheckedComparison(List.copyOf(bindings), List.copyOf(diagnostics));
    }

    private static boolean suits(Operator operator, Term left) {
        return left.isList()
                ? operator.suitsLists()
                : operator.suits(left.type().family());
    }

    private static TextDiagnostic unsuitable(Condition.Comparison comparison, Term left) {
        String usable = Operator.ALL.stream()
                .filter(operator -> operator != Operator.DOUBLE_EQUALS && suits(operator, left))
                .map(Operator::toString)
                .collect(joining(" "));
        return left.diagnostic(
                Kind.TYPE,
                comparison.operatorSpan(),
                "uses " + comparison.operator() + " on " + left.name() + ", which is " + left.description(),
                "Use one of: " + usable + ".");
    }

    private static void checkFields(
            Condition.Comparison comparison, Term left, Term right, List<TextDiagnostic> diagnostics) {
        Span span = comparison.right().orElseThrow().span();
        String complaint = "compares " + left.name() + " with the field " + right.name() + ", but ";
        Optional<Term> barred = Stream.of(left, right)
                .filter(side -> side.is(Field.Flag.NO_FIELD_COMPARISON) || side.type() == FieldType.IPNET)
                .findFirst();
        Term blamed = right.is(Field.Flag.DOCUMENTED_ONLY) ? right.on(left.versions()) : left;
        if (comparison.operator() == Operator.PMATCH || comparison.operator() == Operator.REGEX) {
            diagnostics.add(left.diagnostic(
                    Kind.TYPE, span, complaint + comparison.operator() + " takes only constants", "Give it a value."));
        } else if (barred.isPresent()) {
            diagnostics.add(blamed.diagnostic(
                    Kind.TYPE,
                    span,
                    complaint + barred.get().name() + " can be compared only with constants",
                    "Give it a value."));
        } else if (left.type() != right.type() || left.isList() != right.isList()) {
            diagnostics.add(blamed.diagnostic(
                    Kind.TYPE,
                    span,
                    complaint + "their types differ: " + typeName(left) + " and " + typeName(right),
                    "Compare fields of one type."));
        }
    }

    private static String typeName(Term typed) {
        return (typed.isList() ? "list of " : "") + typed.type().name().toLowerCase(Locale.ROOT);
    }

    private Optional<Value> constant(
            Operator operator, Term left, Operand.Value value, List<TextDiagnostic> diagnostics) {
        Optional<Value> parsed =
                operator.takesHex() ? Constants.parseHex(value.text()) : Constants.parse(value.text(), left.type());
        if (parsed.isEmpty()) {
            diagnostics.add(
                    operator.takesHex()
                            ? mismatch(
                                    left,
                                    value,
                                    "is not pairs of hexadecimal digits",
                                    "Write the bytes as in 7f454c46, or use contains for text.")
                            : mismatch(left, value, "is not " + left.type().family(), Constants.advice(left.type())));
        } else if (parsed.get() instanceof Value.Text text && text.bytes().length() > Constants.LONGEST_BYTES) {
            diagnostics.add(mismatch(
                    left,
                    value,
                    "is longer than Falco's limit of " + Constants.LONGEST_BYTES + " bytes",
                    "Shorten it, and use startswith or contains."));
        } else if (operator == Operator.REGEX) {
            return regex(left, value, diagnostics);
        } else {
            checkMeaning(operator, left, value, diagnostics);
        }
        return parsed;
    }

    private static TextDiagnostic mismatch(Term left, Operand.Value value, String problem, String fix) {
        String shown = Words.shortened(value.text(), 60);
        return left.diagnostic(
                        Kind.VALUE,
                        value.span(),
                        "compares " + left.name() + " with '" + shown + "', which " + problem,
                        fix)
                .about(nameIn(value));
    }

    private static Optional<Value> regex(Term left, Operand.Value value, List<TextDiagnostic> diagnostics) {
        try {
            return Optional.of(Value.Regex.of(value.text()));
        } catch (com.google.re2j.PatternSyntaxException e) {
            TextDiagnostic diagnostic = Kind.REGEX
                    .at(
                            value.span(),
                            "has a pattern that Falco cannot compile: " + e.getDescription(),
                            "Write it in RE2's POSIX syntax, which has [0-9] and [[:space:]] but no \\d, \\s, (?i) or look-ahead.")
                    .on(left.versions());
            diagnostics.add(diagnostic.on(Feature.REGEX_VALIDATED.having()));
            diagnostics.add(diagnostic
                    .on(Feature.REGEX_VALIDATED.lacking().and(Feature.REGEX_OPERATOR.having()))
                    .asWarning());
            return Optional.empty();
        }
    }

    /** Checks a value of the right type against what its field can hold. */
    private void checkMeaning(Operator operator, Term left, Operand.Value value, List<TextDiagnostic> diagnostics) {
        String text = value.text();
        if (left.name().equals(EVENT_TYPE)) {
            checkEventType(value, left.versions().without(vocabulary.withEventType(text)), diagnostics);
        } else if (left.name().equals("evt.around")
                && operator != Operator.EQUALS
                && operator != Operator.DOUBLE_EQUALS) {
            diagnostics.add(
                    left.diagnostic(Kind.TYPE, value.span(), "uses " + operator + " on evt.around", "Use '='."));
        } else if (text.equals("<NA>")
                && (left.name().startsWith("ka.") || left.name().startsWith("jevt."))) {
            diagnostics.add(Kind.SUSPECT_VALUE
                    .at(
                            value.span(),
                            "compares " + left.name()
                                    + " with <NA>, which is how a missing value is printed, and never equals one",
                            "Write 'not " + left.name() + " exists'.")
                    .asWarning());
        }
    }

    private static void checkEventType(Operand.Value value, FalcoVersions unknown, List<TextDiagnostic> diagnostics) {
        if (unknown.isEmpty()) {
            return;
        }
        FalcoVersions having = Feature.MODELLED.without(unknown);
        Optional<String> hint = having.isEmpty()
                ? Spelling.hint(value.text(), new TreeSet<>(BuiltIns.eventTypes()))
                : Optional.of("Leave it out.");
        String which = having.isEmpty()
                ? "Falco does not know"
                : unknown.overlaps(having.later())
                        ? "Falco " + having.later().list().get(0) + " dropped"
                        : "came with Falco " + having.list().get(0);
        // A word that is near an event type, or is one on some release, is not taken for a list of other rules.
        diagnostics.add(Kind.UNKNOWN_EVENT
                .at(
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

    private void checkLooksLikeField(Operand.Value value, List<TextDiagnostic> diagnostics) {
        String text = value.text();
        int bracket = text.indexOf('(');
        boolean call = bracket > 0
                && text.endsWith(")")
                && Transformer.named(text.substring(0, bracket)).isPresent();
        boolean field = value.writing() == Operand.Writing.BARE && text.indexOf('.') > 0 && isField(text);
        if (call || field) {
            diagnostics.add(Kind.SUSPECT_VALUE
                    .at(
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
