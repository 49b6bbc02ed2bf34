package dev.fpub.lang.eval;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.binding.Binder;
import dev.fpub.lang.binding.CheckedComparison;
import dev.fpub.lang.binding.Constants;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Reads the fields that a person or an alert gives for an event of one source, by their types. */
public final class FieldReader {
    /** What a key names: a field, or else why it names none. {@code isSeveral} marks a field of all ancestors or of both ends. */
    private record Lookup(Optional<Term> term, String key, boolean isSeveral, String problem, String fix) {}

    private final Vocabulary vocabulary;
    private final FalcoVersion release;
    private final Map<String, Lookup> lookups = new HashMap<>();

    public FieldReader(Evaluator evaluator, String source) {
        this.vocabulary = evaluator.vocabulary(source);
        this.release = evaluator.release();
    }

    /** Empty if there is no such field. */
    public Optional<Term> term(String name) {
        return lookup(name).term;
    }

    /** The name under which an {@link Event} has the field, if there is such a field. */
    public Optional<String> key(String name) {
        Lookup lookup = lookup(name);
        return lookup.term.isPresent() ? Optional.of(lookup.key) : Optional.empty();
    }

    public boolean knows(String name) {
        return lookup(name).term.isPresent();
    }

    /**
     * Adds a field that a person wrote. The value is null, text, a number, a boolean or a list of those. An unknown field
     * or a value that does not suit it throws a {@link Failure}.
     */
    public void put(String name, @Nullable Object raw, Map<String, FieldValue> fields) {
        Lookup lookup = lookup(name);
        Term term = lookup.term.orElseThrow(() -> Failure.usage(lookup.problem, lookup.fix));
        FieldValue value = value(term, raw)
                .orElseThrow(() -> Failure.usage(
                        name + " is " + (term.isList() ? "a list, and each member is " : "")
                                + term.type().family() + ", but its value here is "
                                + YamlText.flow(requireNonNull(raw)),
                        advice(term)));
        if (isUnknownEventType(name, value)) {
            throw Failure.usage(
                    "Falco has no event type '" + raw + "'",
                    Spelling.hint(value.bytes(), new TreeSet<>(BuiltIns.eventTypes()))
                            .orElse("`falco --list-events` shows the types."));
        }
        fields.put(lookup.key, value);
    }

    private boolean isUnknownEventType(String name, FieldValue value) {
        return name.equals("evt.type")
                && value.isKnown()
                && vocabulary.withEventType(value.bytes()).isEmpty();
    }

    /** Adds a field that an alert printed, and returns false if it is one that fpub cannot read. */
    public boolean putPrinted(String name, @Nullable Object raw, Map<String, FieldValue> fields) {
        Lookup lookup = lookup(name);
        if (lookup.term.isEmpty()) {
            return name.contains("(");
        }
        Term term = lookup.term.get();
        if (isUnclear(name, raw)) {
            fields.put(lookup.key, FieldValue.UNKNOWN);
            return true;
        }
        // An alert prints these in another form than conditions see: a time as a number, a network as <IPNET>.
        boolean isOtherForm = lookup.isSeveral
                || "<IPNET>".equals(raw)
                || (raw instanceof Number
                        && name.startsWith("evt.")
                        && term.type() == FieldType.CHARBUF
                        && name.contains("time"));
        Optional<FieldValue> value =
                isOtherForm ? Optional.empty() : value(term, raw).filter(known -> !isUnknownEventType(name, known));
        value.ifPresent(known -> fields.put(lookup.key, known));
        return isOtherForm || value.isPresent();
    }

    /** Falco prints a dot for each byte of a buffer that is no text, and a device's number in hexadecimal. */
    private static boolean isUnclear(String name, @Nullable Object raw) {
        return WrittenEvent.UNCLEAR.equals(raw)
                || (raw instanceof String text
                        && (name.equals("fd.dev") || (name.equals("evt.buffer") && text.contains("."))));
    }

    private static Optional<FieldValue> value(Term term, @Nullable Object raw) {
        if (raw == null) {
            return Optional.of(FieldValue.NONE);
        }
        if (!(raw instanceof List<?> members)) {
            return member(raw, term.type()).map(FieldValue::of);
        }
        List<Value> values = members.stream()
                .flatMap(member -> member(member, term.type()).stream())
                .toList();
        return term.shape() == Term.Shape.SINGLE || values.size() < members.size()
                ? Optional.empty()
                : Optional.of(values.isEmpty() ? FieldValue.NONE : FieldValue.of(values));
    }

    private static Optional<Value> member(@Nullable Object raw, FieldType type) {
        if (raw instanceof String text && type.family() == FieldType.Family.TEXT) {
            return Optional.of(Value.Text.of(text));
        }
        if (raw == null || raw instanceof List || raw instanceof Map) {
            return Optional.empty();
        }
        if (raw instanceof Long number
                && (type.family() == FieldType.Family.NUMBER || type == FieldType.PORT)
                && type != FieldType.DOUBLE
                && type.wrap(number) == number
                && (number >= 0 || type.isSigned())) {
            return Optional.of(new Value.Whole(number));
        }
        String text = raw.toString();
        if (type == FieldType.DOUBLE) {
            return text.matches("-?\\d+(\\.\\d+)?([eE][-+]?\\d+)?")
                    ? Optional.of(new Value.Decimal(Double.parseDouble(text)))
                    : Optional.empty();
        }
        // A field that is compared with networks holds an address.
        Optional<Value> value = Constants.parse(text, type == FieldType.IPNET ? FieldType.IPADDR : type);
        boolean isNumber = type.family() == FieldType.Family.NUMBER || (type == FieldType.PORT && text.matches("\\d*"));
        // Falco itself shows a missing id as -1 and as 4294967295. Any other number must fit its type.
        return value.filter(parsed -> !isNumber
                || text.equals("-1")
                || (!text.isEmpty() && new BigInteger(text.trim()).toString().equals(Output.text(parsed, type))));
    }

    private static String advice(Term term) {
        return switch (term.type().family()) {
                    case BOOLEAN -> "Write true or false.";
                    case NUMBER, PORT ->
                        "Write a whole decimal number that fits the type "
                                + term.type().name().toLowerCase(Locale.ROOT) + ".";
                    case ADDRESS, NETWORK -> "Write one address, such as 192.0.2.1.";
                    default -> "Write one piece of text, in quotes if it has brackets or a colon.";
                }
                + " Write null if the field has no value.";
    }

    private Lookup lookup(String name) {
        Lookup known = lookups.get(name);
        if (known == null) {
            known = resolve(name);
            // Alerts can have keys without end, such as a pod's labels.
            if (lookups.size() < Limits.NAMES_COMPARED) {
                lookups.put(name, known);
            }
        }
        return known;
    }

    private Lookup resolve(String name) {
        if (!(ConditionParser.parse(name + " exists").tree().orElse(null) instanceof Condition.Comparison comparison
                && comparison.left() instanceof Operand.FieldUse)) {
            return new Lookup(
                    Optional.empty(),
                    name,
                    false,
                    "'" + name + "' is not a field",
                    vocabulary
                            .nearest(name.replaceFirst("_", "."))
                            .map(near -> "Did you mean '" + near + "'?")
                            .orElse("Write a field as in a condition, such as proc.name or proc.aname[2]."));
        }
        CheckedComparison checked = new Binder(vocabulary).bind(comparison);
        // A field of another release is accepted, so that one test can serve several.
        Optional<Term> term = checked.on(release)
                .or(() -> checked.bindings().stream().findFirst())
                .map(CheckedComparison.Binding::left);
        return term.map(known -> new Lookup(
                        term,
                        ((Term.FromField) known.extraction()).key(),
                        known.shape() == Term.Shape.ANCESTORS || known.shape() == Term.Shape.BOTH_ENDS,
                        "",
                        ""))
                .orElseGet(() -> {
                    TextDiagnostic why =
                            checked.diagnostics().get(checked.diagnostics().size() - 1);
                    return new Lookup(term, name, false, "the event " + why.complaint(), why.fix());
                });
    }
}
