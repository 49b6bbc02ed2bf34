package dev.fpub.lang.lint;

import dev.fpub.lang.binding.CheckedComparison;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Oddities;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ConditionWalk;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;

/** Finds the rules whose conditions can never be true. */
public final class Contradictions {
    private static final String NEVER_TRUE = "never_true";
    private static final Pattern NOT_BY_EQUALITY = Pattern.compile("evt\\.type|fd\\.\\wip\\.name");
    private static final int MOST_VALUES = 50;
    private static final String ON_PURPOSE =
            "To switch a rule off, write `enabled: false` with `override: {enabled: replace}`.";

    /** How a hook counts, which is a macro that only says "never" until a user overrides it. */
    enum Hooks {
        MAY_BE_FILLED,
        AS_THEY_ARE
    }

    /** What follows from a condition being true, and what from its being false. */
    private record Outcomes(Constraints ifTrue, Constraints ifFalse) {
        Constraints when(boolean holds) {
            return holds ? ifTrue : ifFalse;
        }
    }

    private final CheckedRules rules;
    private final Hooks hooks;
    private final FalcoVersion release;
    private final ConditionWalk<Outcomes> walk;

    /** Takes the hooks as they now are. */
    public Contradictions(CheckedRules rules, FalcoVersion release) {
        this(rules, Hooks.AS_THEY_ARE, release);
    }

    Contradictions(CheckedRules rules, Hooks hooks, FalcoVersion release) {
        this.walk = new ConditionWalk<>(rules, Inference::new);
        this.rules = rules;
        this.hooks = hooks;
        this.release = release;
    }

    /** Why no event can match the rule, to follow "since it". Empty if fpub sees no such reason. */
    public Optional<String> obstacle(Rule rule) {
        return obstacle(rules.condition(rule), rule.source()).map(Constraints.Obstacle::complaint);
    }

    Optional<Constraints.Obstacle> obstacle(CheckedCondition condition, String source) {
        return walk.of(condition, source).flatMap(outcomes -> outcomes.ifTrue.obstacle());
    }

    private final class Inference implements ConditionWalk.Visitor<Outcomes> {
        private final String source;

        Inference(String source) {
            this.source = source;
        }

        @Override
        public Outcomes comparison(Condition.Comparison comparison, CheckedCondition whole) {
            return new Outcomes(
                    ofComparison(comparison, whole, /* holds= */ true),
                    ofComparison(comparison, whole, /* holds= */ false));
        }

        @Override
        public Outcomes junction(Condition.Connective connective, List<Outcomes> parts) {
            List<Constraints> ifTrue = parts.stream().map(Outcomes::ifTrue).toList();
            List<Constraints> ifFalse = parts.stream().map(Outcomes::ifFalse).toList();
            return connective == Condition.Connective.AND
                    ? new Outcomes(Constraints.allOf(ifTrue), Constraints.anyOf(ifFalse))
                    : new Outcomes(Constraints.anyOf(ifTrue), Constraints.allOf(ifFalse));
        }

        @Override
        public Outcomes negation(Outcomes negated) {
            return new Outcomes(/* ifTrue= */ negated.ifFalse, /* ifFalse= */ negated.ifTrue);
        }

        @Override
        public Outcomes macro(String name, Place use, Optional<Outcomes> body) {
            if (rules.macro(name, source)
                    .map(macro -> hooks == Hooks.MAY_BE_FILLED && isPlaceholder(macro))
                    .orElse(name.equals(NEVER_TRUE))) {
                // Any other macro that only says "never" is a hook, which users are meant to override.
                return new Outcomes(
                        name.endsWith(NEVER_TRUE)
                                ? Constraints.never(use, "needs the macro '" + name + "' to be true", ON_PURPOSE)
                                : Constraints.NONE,
                        Constraints.NONE);
            }
            return new Outcomes(
                    ofMacro(name, use, body, /* holds= */ true), ofMacro(name, use, body, /* holds= */ false));
        }
    }

    private static Constraints ofMacro(String name, Place use, Optional<Outcomes> body, boolean holds) {
        Constraints known = body.map(outcomes -> outcomes.when(holds)).orElse(Constraints.NONE);
        return Constraints.allOf(
                List.of(Constraints.ofTruth(name, holds, use), use.node().isOwn() ? known.usedAt(use) : known));
    }

    private boolean isPlaceholder(CheckedCondition macro) {
        Condition tree = macro.tree().orElse(null);
        return tree instanceof Condition.MacroUse use
                ? use.name().endsWith(NEVER_TRUE)
                : tree instanceof Condition.Comparison comparison
                        && comparison.operator().takes() != Operator.Takes.LIST
                        && macro.of(comparison)
                                .on(release)
                                .filter(binding -> Oddities.isPlaceholder(comparison.operator(), binding))
                                .isPresent();
    }

    private Constraints ofComparison(Condition.Comparison comparison, CheckedCondition condition, boolean holds) {
        Operator operator = comparison.operator();
        Place place = condition.text().placeOf(comparison.left().span());
        CheckedComparison.Binding binding = condition
                .of(comparison)
                .on(release)
                .filter(known -> known.right().isEmpty()
                        && known.constants().size() == comparison.values().size())
                .orElse(null);
        if (binding == null) {
            return Constraints.NONE;
        }
        if (holds && Oddities.isPlaceholder(operator, binding)) {
            return operator.takes() == Operator.Takes.LIST
                    ? Constraints.never(
                            place,
                            "needs " + comparison.left() + " to be in a list that is empty",
                            "Give the list its items. " + ON_PURPOSE)
                    : Constraints.never(place, "needs `" + comparison + "`, which holds for no event", ON_PURPOSE);
        }
        if (holds
                && hooks == Hooks.AS_THEY_ARE
                && Oddities.wantsEnter(operator, binding)
                && Feature.ENTER_EVENTS.lacking().contains(release)) {
            return Constraints.never(
                    place,
                    "needs `" + comparison + "`, and no event marks the start of a system call",
                    "Remove the test of evt.dir.");
        }
        if (!holds && hooks == Hooks.AS_THEY_ARE && Oddities.isAlwaysTrue(operator, binding)) {
            return Constraints.never(
                    place, "needs `" + comparison + "` to be false, which it is for no event", ON_PURPOSE);
        }
        if (!holds && Oddities.holdsForEveryProcess(comparison, binding)) {
            return Constraints.never(
                    place,
                    "needs `" + comparison + "` to be false, which it is for no process",
                    "Exclude less, such as one program's whole path. " + ON_PURPOSE);
        }
        Term left = binding.left();
        // A false != says nothing, since the field may have no value. Event types have a check of their own.
        boolean isEquality =
                (operator.isEquality() && comparison.modifier().isEmpty() && (holds || operator != Operator.DIFFERS))
                        || operator == Operator.IN;
        boolean mayNameUnseenList = comparison.values().stream()
                .anyMatch(value -> DefaultRules.names(Item.Kind.LIST.key()).contains(value.text())
                        || (operator == Operator.IN
                                && binding.constants().size() == 1
                                && value.writing() == Operand.Writing.BARE
                                && value.text().contains("_")));
        // The same test cannot hold and fail. Only those are kept for which the values cannot show that.
        Supplier<Constraints> truth = () -> comparison.values().size() > MOST_VALUES
                ? Constraints.NONE
                : Constraints.ofTruth(comparison.toString(), holds, place);
        if (NOT_BY_EQUALITY.matcher(left.name()).matches()) {
            return Constraints.NONE;
        }
        if (!isEquality || mayNameUnseenList || left.shape() != Term.Shape.SINGLE || left.type() == FieldType.IPNET) {
            return truth.get();
        }
        String field = comparison.left().toString();
        Constraints values = Constraints.of(
                field,
                new Constraints.Demand(
                        field,
                        new HashSet<>(binding.constants()),
                        /* excludes= */ !holds || operator == Operator.DIFFERS,
                        place));
        return operator == Operator.DIFFERS ? Constraints.allOf(List.of(values, truth.get())) : values;
    }
}
