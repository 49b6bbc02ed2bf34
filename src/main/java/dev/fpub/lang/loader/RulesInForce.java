package dev.fpub.lang.loader;

import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.SourceText;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Applies Falco's settings to the rules that it has loaded: which of them run, in which order, and what they print. */
record RulesInForce(Deployment deployment, Sources sources) {
    /** {@code index} is the rule's place in the order in which Falco tries them. */
    private record State(boolean isOn, Optional<Cause> cause, int index) {}

    RuleSet of(RuleSet loaded) {
        if (!deployment.config().isWhole()) {
            return loaded;
        }
        int end = loaded.items().values().stream()
                        .mapToInt(item -> item.provenance().index())
                        .max()
                        .orElse(0)
                + 1;
        Map<String, Item> items = new LinkedHashMap<>();
        loaded.items().values().stream()
                .map(item -> item instanceof Rule rule ? inForce(rule, loaded, end) : item)
                .sorted(Comparator.comparingInt(item -> item.provenance().index()))
                .forEach(item -> items.put(item.title(), item));
        return new RuleSet(items, loaded.reaches(), loaded.config());
    }

    private Rule inForce(Rule rule, RuleSet loaded, int end) {
        Optional<Cause> excluded = exclusion(rule, loaded);
        State state = excluded.isPresent()
                ? new State(false, excluded, rule.provenance().index())
                : selected(rule, end);
        SourceText.Builder output = new SourceText.Builder()
                .add(rule.output(), 0, rule.output().toString().stripTrailing().length());
        deployment.config().extraOutputs().stream()
                .filter(extra -> extra.isFor(rule) && !extra.text().isEmpty())
                .forEach(extra -> output.glue(" " + extra.text()));
        return rule.inForce(state.isOn, state.cause, state.index, output.build());
    }

    /** What no selection in falco.yaml can undo. */
    private Optional<Cause> exclusion(Rule rule, RuleSet loaded) {
        FalcoConfig config = deployment.config();
        Provenance written = rule.provenance();
        if (sources.isAbsent(rule.source())) {
            return Optional.of(new Cause(
                    written.node().get("source").orElse(written.node()).location(),
                    "no loaded plugin gives its source, " + rule.source()));
        }
        if (loaded.skipping(rule).overlaps(deployment.falco().known())) {
            return Optional.of(new Cause(written.node().location(), "skip-if-unknown-filter makes Falco skip it"));
        }
        return config.threshold()
                .filter(threshold -> threshold.excludes(rule))
                .map(threshold -> new Cause(
                        threshold.location(),
                        "its priority, " + rule.priority().orElseThrow() + ", is below Falco's `priority: "
                                + threshold.lowest().name().toLowerCase(Locale.ROOT) + "`"))
                .or(() -> Optional.ofNullable(config.capture().closedSources().get(rule.source())));
    }

    /** A rule that an entry turns on goes after all the others. Those of one entry share a place, since Falco has no order for them. */
    private State selected(Rule rule, int end) {
        State state =
                new State(rule.isEnabled(), Optional.empty(), rule.provenance().index());
        List<FalcoConfig.Selection> selections = deployment.config().selections();
        for (int i = 0; i < selections.size(); i++) {
            FalcoConfig.Selection entry = selections.get(i);
            if (entry.enables() != state.isOn && entry.selects(rule)) {
                state = entry.enables()
                        ? new State(true, Optional.empty(), end + i)
                        : new State(
                                false,
                                Optional.of(new Cause(entry.location(), "an entry of Falco's `rules` disables it")),
                                state.index);
            }
        }
        return state;
    }
}
