package dev.fpub.lang.testing;

import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import java.util.List;
import java.util.Optional;

/**
 * Loaded rules, ready to evaluate on each release of Falco that was asked for.
 *
 * @param evaluators oldest release first; none if the rules do not load
 * @param matchesAll whether Falco is run with {@code rule_matching: all}, so that no rule hides another
 * @param plugins runs the plugins that come with the rules
 */
public record LoadedRulesfile(
        String name, LoadResult load, List<Evaluator> evaluators, boolean matchesAll, Optional<PluginRunner> plugins) {

    /** With no choice of releases, the newest that loads the rules is taken. */
    public static LoadedRulesfile of(String name, LoadResult load, FalcoChoice choice, boolean matchesAll) {
        FalcoVersions judged = load.verdict().judged().isEmpty()
                ? FalcoVersions.NEWEST
                : load.verdict().loading();
        List<FalcoVersions> releases = load.verdict().obstacles().isEmpty() ? judged.each() : List.of();
        return new LoadedRulesfile(
                name,
                load,
                releases.stream()
                        .skip(choice.isEmpty() ? Math.max(0, releases.size() - 1) : 0)
                        .map(release -> new Evaluator(load, release))
                        .toList(),
                matchesAll,
                Optional.empty());
    }

    public LoadedRulesfile runBy(PluginRunner runner) {
        return new LoadedRulesfile(name, load, evaluators, matchesAll, Optional.of(runner));
    }

    public Optional<Rule> rule(String name) {
        return load.loaded().ruleSet().find(Item.Kind.RULE, name).map(Rule.class::cast);
    }

    public Evaluator newest() {
        return evaluators.get(evaluators.size() - 1);
    }

    /** The enabled rules that the author's own files define or change. */
    public List<Rule> ownRules() {
        return load.loaded().ruleSet().all(Rule.class).stream()
                .filter(rule -> rule.isEnabled() && rule.written().isOwn())
                .toList();
    }
}
