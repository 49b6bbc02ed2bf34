package dev.fpub.lang.eval;

import static java.util.Objects.requireNonNull;

import dev.fpub.lang.binding.CheckedComparison;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Constants;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ConditionWalk;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Evaluates loaded rules as one release of Falco does. A rule is compiled when it is first needed. It is not thread-safe. */
public final class Evaluator {
    private static final String NAME_THE_BASE = ", which these rules do not define; name the rules that do with --base";

    private final LoadedRules load;
    private final FalcoVersion release;
    private final RuleSet ruleSet;
    private final CheckedRules checked;
    private final Map<String, List<Rule>> activeBySource = new LinkedHashMap<>();
    private final Map<String, Integer> macroSlots = new HashMap<>();
    private final ConditionWalk<CompiledCondition> walk;
    private final Map<String, CompiledCondition> conditions = new HashMap<>();
    private final Map<String, RuleIndex> indexes = new HashMap<>();
    private final Map<String, Output> outputs = new HashMap<>();
    private final Map<String, Set<Term.FromField>> fieldsBySource = new HashMap<>();
    private final Map<String, FieldValue> staticFields = new HashMap<>();

    /** The rules must load on the release. */
    public Evaluator(LoadedRules load, FalcoVersion release) {
        this.load = load;
        this.release = release;
        this.ruleSet = load.ruleSet();
        this.checked = load.checked();
        this.walk = new ConditionWalk<>(checked, source -> new Compiler());
        ruleSet.config()
                .staticFields()
                .forEach((name, value) ->
                        value.ifPresent(text -> staticFields.put(name, FieldValue.of(List.of(Value.Text.of(text))))));
        ruleSet.all(Macro.class).forEach(macro -> macroSlots.put(macro.name(), macroSlots.size()));
        for (Rule rule : ruleSet.all(Rule.class)) {
            List<Rule> active = activeBySource.computeIfAbsent(rule.source(), source -> new ArrayList<>());
            if (rule.isEnabled() && !isSkipped(rule)) {
                active.add(rule);
            }
        }
    }

    public LoadedRules load() {
        return load;
    }

    public FalcoVersion release() {
        return release;
    }

    public RuleSet ruleSet() {
        return ruleSet;
    }

    public Vocabulary vocabulary(String source) {
        return checked.vocabulary(source);
    }

    public Set<String> sources() {
        return Collections.unmodifiableSet(activeBySource.keySet());
    }

    /** The rules that Falco tries on an event of the source, in load order. */
    public List<Rule> activeRules(String source) {
        return activeBySource.getOrDefault(source, List.of());
    }

    public Optional<Rule> rule(String name) {
        return ruleSet.find(Item.Kind.RULE, name).map(Rule.class::cast);
    }

    public boolean isSkipped(Rule rule) {
        return ruleSet.skipping(rule).contains(release);
    }

    /** Why Falco does not run the rule, as a clause. Empty if it does. */
    public Optional<String> whyOff(Rule rule) {
        if (rule.isEnabled()) {
            return isSkipped(rule)
                    ? Optional.of("skip-if-unknown-filter makes this Falco skip the rule")
                    : Optional.empty();
        }
        return Optional.of(rule.switchedOff()
                .map(cause -> "the rule is off, since " + cause)
                .orElse("the rule is disabled"));
    }

    Map<String, FieldValue> staticFields() {
        return staticFields;
    }

    /** A field that the event leaves out is not known. */
    public Evaluation ofPartial(Event event) {
        return new Evaluation(this, event, /* isComplete= */ false, macroSlots.size());
    }

    /** A field that the event leaves out has no value. */
    public Evaluation ofComplete(Event event) {
        return new Evaluation(this, event, /* isComplete= */ true, macroSlots.size());
    }

    public CompiledCondition condition(Rule rule) {
        return conditions.computeIfAbsent(
                rule.name(),
                name -> walk.of(checked.condition(rule), rule.source()).orElseGet(() -> unreadable(rule)));
    }

    /** The fields that the conditions and the outputs of the rules read, each once. */
    public Set<Term.FromField> fieldsOf(Collection<Rule> rules) {
        return termsOf(rules).stream()
                .map(term -> (Term.FromField) term.extraction())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** The same for the source's active rules. */
    public Set<Term.FromField> fieldsOf(String source) {
        return fieldsBySource.computeIfAbsent(source, name -> fieldsOf(activeRules(name)));
    }

    List<Term> termsOf(Collection<Rule> rules) {
        List<Term> terms = new ArrayList<>();
        Set<String> entered = new HashSet<>();
        for (Rule rule : rules) {
            condition(rule).forEachLeaf(call -> entered.add(call.name()), leaf -> terms.addAll(leaf.fields()));
            checked.output(rule, release)
                    .forEach(segment -> segment.placeholder()
                            .ifPresent(placeholder ->
                                    terms.addAll(placeholder.term().fields())));
        }
        return terms;
    }

    RuleIndex index(String source) {
        return indexes.computeIfAbsent(source, name -> new RuleIndex(activeRules(name), this::condition));
    }

    Output output(Rule rule) {
        return outputs.computeIfAbsent(rule.name(), name -> new Output(checked.output(rule, release), release));
    }

    private static CompiledCondition unreadable(Item item) {
        return new CompiledCondition.Unseen(
                item.provenance().node().place(), "fpub cannot read the condition of the " + item.title());
    }

    private final class Compiler implements ConditionWalk.Visitor<CompiledCondition> {
        @Override
        public CompiledCondition comparison(Condition.Comparison comparison, CheckedCondition whole) {
            return compare(comparison, whole);
        }

        @Override
        public CompiledCondition junction(Condition.Connective connective, List<CompiledCondition> parts) {
            return new CompiledCondition.Junction(Truth.of(connective == Condition.Connective.OR), parts);
        }

        @Override
        public CompiledCondition negation(CompiledCondition negated) {
            return new CompiledCondition.Negation(negated);
        }

        @Override
        public CompiledCondition macro(String name, Place use, Optional<CompiledCondition> body) {
            Optional<Item> macro = ruleSet.find(Item.Kind.MACRO, name);
            if (macro.isEmpty()) {
                return new CompiledCondition.Unseen(
                        use,
                        use.node().text().contains(name)
                                ? "it uses the macro '" + name + "'" + NAME_THE_BASE
                                : "it changes " + use.node().owner() + NAME_THE_BASE);
            }
            return new CompiledCondition.MacroCall(
                    name, use, requireNonNull(macroSlots.get(name)), body.orElseGet(() -> unreadable(macro.get())));
        }
    }

    private CompiledCondition compare(Condition.Comparison comparison, CheckedCondition condition) {
        Place place = condition.text().placeOf(comparison.left().span());
        Optional<CheckedComparison.Binding> binding = condition.of(comparison).on(release);
        if (binding.isEmpty()) {
            return new CompiledCondition.Unseen(
                    place, "fpub does not know " + comparison.left() + " in this form; give its plugin with --plugin");
        }
        CompiledCondition known = new Comparison(comparison, condition.text(), binding.get(), release);
        // A list that fpub has not seen may hold any value, but the values beside it still count.
        return unseenList(comparison, binding.get())
                .<CompiledCondition>map(list -> new CompiledCondition.Junction(
                        Truth.TRUE,
                        List.of(
                                known,
                                new CompiledCondition.Unseen(
                                        place, "it uses the list '" + list + "'" + NAME_THE_BASE))))
                .orElse(known);
    }

    private Optional<String> unseenList(Condition.Comparison comparison, CheckedComparison.Binding binding) {
        if (load.deployment().base().isComplete() || comparison.operator() == Operator.REGEX) {
            return Optional.empty();
        }
        return comparison.values().stream()
                .filter(value -> value.writing() == Operand.Writing.BARE)
                .map(Operand.Value::text)
                .filter(word -> (DefaultRules.names(Item.Kind.LIST.key()).contains(word)
                                && ruleSet.find(Item.Kind.LIST, word).isEmpty())
                        || Constants.parse(word, binding.left().type()).isEmpty())
                .findFirst();
    }
}
