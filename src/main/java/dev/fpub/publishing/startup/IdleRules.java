package dev.fpub.publishing.startup;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Warns of the author's rules that load and cannot alert in a deployment, and of the settings that touch no rule. */
record IdleRules(LoadedRules load, FalcoVersion release) {
    List<Finding> findings() {
        List<Rule> rules = load.ruleSet().all(Rule.class);
        Stream<Finding> ofSettings = load.deployment().base().isComplete()
                ? load.deployment().config().selections().stream().flatMap(entry -> ofSelection(entry, rules).stream())
                : Stream.empty();
        return Stream.concat(
                        ofSettings,
                        rules.stream().filter(rule -> rule.provenance().isOwn()).flatMap(rule -> ofRule(rule).stream()))
                .toList();
    }

    private Optional<Finding> ofSelection(FalcoConfig.Selection entry, List<Rule> rules) {
        List<Rule> selected = rules.stream().filter(entry::selects).toList();
        if (selected.isEmpty()) {
            boolean byName = !entry.name().isEmpty();
            return Optional.of(
                    FindingId.CONFIG_IGNORED.at(
                            entry.location(),
                            "no rule has the " + (byName ? "name '" + entry.name() : "tag '" + entry.tag())
                                    + "', so this entry of `rules` has no effect",
                            Spelling.hint(
                                            byName ? entry.name() : entry.tag(),
                                            rules.stream()
                                                    .flatMap(rule ->
                                                            byName ? Stream.of(rule.name()) : rule.tags().stream())
                                                    .limit(Limits.NAMES_COMPARED)
                                                    .toList())
                                    .orElse(
                                            "Correct or remove it. A name is compared whole, with * as the only wildcard, and a tag has none.")));
        }
        return load.deployment()
                .config()
                .threshold()
                .filter(threshold -> entry.enables() && selected.stream().allMatch(threshold::excludes))
                .map(threshold -> FindingId.CONFIG_IGNORED.at(
                        entry.location(),
                        "this entry enables only rules that are below Falco's `priority`, and those never run",
                        "Lower `priority`, or raise the rule's with an override."));
    }

    /** A rule that its author or a selection in falco.yaml has disabled is off on purpose. */
    private Optional<Finding> ofRule(Rule rule) {
        Provenance written = rule.provenance();
        boolean isDisabled = written.values("enabled").stream()
                .anyMatch(value -> value.yaml().isFalse());
        boolean isAuthors = !written.isOfBase()
                || Stream.of("priority", "enabled")
                        .flatMap(key -> written.values(key).stream())
                        .anyMatch(Node::isOwn);
        Node item = written.history().get(written.history().size() - 1).ownedBy("the " + rule.title());
        FalcoConfig config = load.deployment().config();
        if (isDisabled || !isAuthors) {
            return Optional.empty();
        }
        if (rule.isEnabled()) {
            return load.ruleSet().droppedCalls(rule, release).values().stream()
                    .findFirst()
                    .map(
                            cause -> load.finding(
                                    item.diagnostic(
                                            FindingId.RULES_OFF,
                                            "misses events, since " + cause,
                                            "Have Falco capture it, which may cost much processor time, or take that call out of the rule.")));
        }
        boolean isOnPurpose = rule.off()
                        .filter(cause -> config.selections().stream()
                                .anyMatch(entry -> entry.location().equals(cause.location())))
                        .isPresent()
                || !load.ruleSet().skipping(rule).isEmpty();
        return rule.off()
                .filter(cause -> !isOnPurpose)
                .map(cause -> load.finding(item.diagnostic(
                        FindingId.RULES_OFF,
                        "never runs, since " + cause,
                        config.threshold()
                                        .filter(threshold ->
                                                threshold.location().equals(cause.location())
                                                        && threshold.excludes(rule))
                                        .isPresent()
                                ? "Raise the rule's priority, or lower Falco's."
                                : "Give this Falco that source, or move the rule to one that has it.")));
    }
}
