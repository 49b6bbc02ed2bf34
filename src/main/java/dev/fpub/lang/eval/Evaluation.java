package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Rule;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One event under evaluation. Each macro and each derived field is worked out once. */
public final class Evaluation {
    private final Evaluator evaluator;
    private final Event event;
    private final boolean isComplete;
    private final @Nullable Truth[] macros;
    private final Map<String, FieldValue> derived = new HashMap<>();

    Evaluation(Evaluator evaluator, Event event, boolean isComplete, int macroCount) {
        this.evaluator = evaluator;
        this.event = event;
        this.isComplete = isComplete;
        this.macros = new Truth[macroCount];
    }

    public Evaluator evaluator() {
        return evaluator;
    }

    public Event event() {
        return event;
    }

    /** Whether the rule's condition holds, with its exceptions. Whether the rule is enabled does not count. */
    public Truth matches(Rule rule) {
        return evaluator.condition(rule).on(this);
    }

    /** The active rules that may match, in load order. Each of the others is false for this event. */
    public List<Rule> candidates() {
        return dropped().isPresent()
                ? List.of()
                : evaluator.index(event.source()).candidates(this);
    }

    /** Why Falco does not capture the event, if it does not. */
    public Optional<Cause> dropped() {
        Map<String, Cause> calls = evaluator.ruleSet().config().capture().droppedCalls();
        FieldValue type =
                calls.isEmpty() || !event.source().equals(BuiltIns.SYSCALL) ? FieldValue.NONE : field("evt.type");
        return type.isKnown() ? Optional.ofNullable(calls.get(type.bytes())) : Optional.empty();
    }

    /** The active rules before this one that may match. With Falco's default settings, only the first that matches alerts. */
    public Stream<Rule> before(Rule rule) {
        return candidates().stream()
                .takeWhile(earlier ->
                        earlier.provenance().index() <= rule.provenance().index())
                .filter(earlier -> !earlier.name().equals(rule.name()) && matches(earlier) != Truth.FALSE);
    }

    /** The alert's text, without the time and the priority that Falco puts before it. */
    public String output(Rule rule) {
        return evaluator.output(rule).on(this);
    }

    /** A static field's value wins over a given one, and that over a derived one. */
    public FieldValue field(String key) {
        FieldValue value = evaluator.staticFields().get(key);
        if (value == null) {
            value = event.fields().get(key);
        }
        if (value == null) {
            value = derived.get(key);
        }
        if (value == null) {
            value = Derivations.of(key, event, evaluator.release());
            if (isComplete && value.isUnknown()) {
                value = value.values().isEmpty() ? FieldValue.NONE : FieldValue.of(value.values());
            }
            derived.put(key, value);
        }
        return value;
    }

    public FieldValue field(Term term) {
        return Extractor.of(term).from(this);
    }

    Optional<String> note(Term field) {
        return Optional.ofNullable(event.notes().get(((Term.FromField) field.extraction()).key()));
    }

    Truth ofMacro(CompiledCondition.MacroCall call) {
        Truth truth = macros[call.slot()];
        if (truth == null) {
            truth = call.body().on(this);
            macros[call.slot()] = truth;
        }
        return truth;
    }
}
