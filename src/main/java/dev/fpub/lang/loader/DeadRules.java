package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Warns of rules that load and can never alert. A later file can bring such a rule to life, so this reports last. */
final class DeadRules {
    private final Macros macros;
    private final HiddenRules hidden;
    private final Map<String, Contradictions> bySource = new HashMap<>();
    private final Map<String, Constraints.Obstacle> obstacles = new HashMap<>();

    DeadRules(Macros macros) {
        this.macros = macros;
        this.hidden = new HiddenRules(macros);
    }

    void forgetMacros() {
        bySource.clear();
        hidden.forgetMacros();
    }

    /** Returns whether the rule's condition can never be true. */
    boolean note(ExpandedCondition expanded, CheckedCondition checked, Vocabulary vocabulary) {
        hidden.note(expanded);
        String name = expanded.item().name();
        obstacles.remove(name);
        bySource.computeIfAbsent(
                        vocabulary.source(),
                        source -> new Contradictions(
                                macro -> macros.checked(macro, vocabulary),
                                Contradictions.Hooks.MAY_BE_FILLED,
                                FalcoVersions.NEWEST))
                .obstacle(checked)
                .ifPresent(obstacle -> obstacles.put(name, obstacle));
        return obstacles.containsKey(name);
    }

    void report(RuleSet ruleSet, Consumer<Diagnostic> diagnostics) {
        List<Rule> alive = new ArrayList<>();
        for (Rule rule : ruleSet.all(Rule.class)) {
            Constraints.Obstacle obstacle = obstacles.get(rule.name());
            if (rule.isEnabled() && obstacle != null) {
                Place place = new Place(
                        obstacle.place().node().ownedBy("the " + rule.title()),
                        obstacle.place().span());
                diagnostics.accept(place.diagnostic(
                        FindingId.RULES_NEVER_TRUE,
                        "can never fire, since it " + obstacle.complaint(),
                        obstacle.fix()));
            } else if (rule.isEnabled()
                    && rule.provenance().isWhole()
                    && ruleSet.skipping(rule).isEmpty()) {
                alive.add(rule);
            }
        }
        hidden.report(alive, diagnostics);
    }
}
