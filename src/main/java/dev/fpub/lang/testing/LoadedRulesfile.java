package dev.fpub.lang.testing;

import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import java.util.List;
import java.util.Optional;

/**
 * Loaded rules, ready to evaluate on each release of Falco that was asked for.
 *
 * @param evaluators oldest release first; none if the rules do not load
 * @param plugins runs the plugins that come with the rules
 * @param deployment the name that fpub.yaml gives the deployment, if this is one
 */
public record LoadedRulesfile(
        String name,
        LoadedRules load,
        List<Evaluator> evaluators,
        Optional<PluginRunner> plugins,
        Optional<String> deployment) {

    /** With no choice of releases, the newest that loads the rules is taken. */
    public static LoadedRulesfile of(String name, LoadedRules load) {
        FalcoVersions judged = load.verdict().judged().isEmpty()
                ? FalcoVersions.NEWEST
                : load.verdict().loading();
        List<FalcoVersion> releases = load.verdict().obstacles().isEmpty() ? judged.list() : List.of();
        return new LoadedRulesfile(
                name,
                load,
                releases.stream()
                        .skip(load.deployment().falco().isEmpty() ? Math.max(0, releases.size() - 1) : 0)
                        .map(release -> new Evaluator(load, release))
                        .toList(),
                Optional.empty(),
                Optional.empty());
    }

    public LoadedRulesfile runBy(PluginRunner runner) {
        return new LoadedRulesfile(name, load, evaluators, Optional.of(runner), deployment);
    }

    public LoadedRulesfile asDeployment(String named) {
        return new LoadedRulesfile(name, load, evaluators, plugins, Optional.of(named));
    }

    public boolean matchesAll() {
        return load.deployment().config().matchesAll();
    }

    public Optional<Rule> rule(String name) {
        return load.ruleSet().find(Item.Kind.RULE, name).map(Rule.class::cast);
    }

    /** Whether it has what the test is about. */
    public boolean has(RuleTest test) {
        return test.isOfEveryRule() || rule(test.rule()).isPresent();
    }

    public Evaluator newest() {
        return evaluators.get(evaluators.size() - 1);
    }

    /** The enabled rules that the author's own files define or change. */
    public List<Rule> ownRules() {
        return load.ruleSet().all(Rule.class).stream()
                .filter(rule -> rule.isEnabled() && rule.provenance().isOwn())
                .toList();
    }
}
