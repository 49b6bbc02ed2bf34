package dev.fpub.lang.lint;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Place;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Warns of rules that load and can never alert: their condition is never true, or an earlier rule hides them. */
public final class DeadRules implements Lint {
    private final CheckedRules rules;
    private final Contradictions contradictions;
    private final HiddenRules hidden;
    private final Map<String, Constraints.Obstacle> obstacles = new HashMap<>();

    public DeadRules(CheckedRules rules) {
        this.rules = rules;
        this.contradictions = new Contradictions(rules, Contradictions.Hooks.MAY_BE_FILLED, FalcoVersion.newest());
        this.hidden = new HiddenRules(rules);
    }

    @Override
    public void note(ExpandedCondition condition) {
        if (condition.item() instanceof Rule rule) {
            CheckedCondition checked = condition.bind(rules.vocabulary(rule.source()));
            hidden.note(rule, checked);
            contradictions.obstacle(checked, rule.source()).ifPresent(obstacle -> obstacles.put(rule.name(), obstacle));
        }
    }

    public boolean isNeverTrue(String ruleName) {
        return obstacles.containsKey(ruleName);
    }

    @Override
    public void report(Consumer<Diagnostic> diagnostics) {
        RuleSet ruleSet = rules.ruleSet();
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
