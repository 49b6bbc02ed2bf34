package dev.fpub.command.rules;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.lint.Contradictions;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.RuleTest;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.lang.testing.TestSuite;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.project.Project;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** The job of {@code fpub rules}. {@code tested} are the names of the rules that have a test. */
public record RuleListing(LoadedRulesfile loaded, Set<String> tested) {
    public static RuleListing of(RulesChoice choice) {
        Project project = choice.project();
        LoadedRulesfile loaded = choice.together();
        TestFiles tests = project.tests();
        tests.problems().stream()
                .findFirst()
                .ifPresent(problem -> choice.log()
                        .notice("some tests could not be read, so their rules count as untested: "
                                + problem.sentence()));
        if (!loaded.load().deployment().base().isComplete() && !loaded.load().standAlone()) {
            choice.log()
                    .notice(
                            "these rules build on others, which are not listed; name those with --base, as in --base falco-rules:5");
        }
        return new RuleListing(
                loaded, tests.tests().stream().map(RuleTest::rule).collect(Collectors.toSet()));
    }

    /** In load order. */
    public List<ListedRule> all() {
        Contradictions contradictions = contradictions();
        return loaded.newest().ruleSet().all(Rule.class).stream()
                .map(rule -> listed(rule, contradictions))
                .toList();
    }

    public ListedRule named(String name) {
        Rule rule = loaded.rule(name)
                .orElseThrow(() -> Failure.usage(
                        "there is no rule and no file named '" + name + "'",
                        TestSuite.unknownRuleFix(name, List.of(loaded))));
        return listed(rule, contradictions());
    }

    /** The rule's condition with its exceptions, macros and lists put in, a clause on each line. */
    public List<String> condition(Rule rule) {
        return new FullCondition(loaded.load().checked(), rule).lines();
    }

    private Contradictions contradictions() {
        return new Contradictions(loaded.load().checked(), loaded.newest().release());
    }

    private ListedRule listed(Rule rule, Contradictions contradictions) {
        Evaluator evaluator = loaded.newest();
        EventSearch.Matches matches = evaluator.ruleSet().eventTypes(rule, evaluator.release());
        boolean knowsTypes = rule.source().equals(BuiltIns.SYSCALL)
                && (matches.certainty() == EventSearch.Certainty.EXACT
                        || !matches.holding().isNearlyAll());
        Optional<EventTypes> types = knowsTypes ? Optional.of(matches.holding()) : Optional.empty();
        Map<String, Cause> dropped = evaluator.ruleSet().droppedCalls(rule, evaluator.release());
        Optional<String> obstacle = evaluator.isSkipped(rule)
                ? Optional.of("skip-if-unknown-filter makes Falco " + evaluator.release() + " skip it")
                : contradictions
                        .obstacle(rule)
                        .map(complaint -> "it " + complaint)
                        .or(() -> types.filter(EventTypes::isEmpty).map(none -> "no type of event passes it"))
                        .or(() -> types.filter(known -> dropped.keySet().equals(known.names()))
                                .flatMap(all -> dropped.values().stream().findFirst())
                                .map(Cause::toString));
        return new ListedRule(rule, obstacle, types, tested.contains(rule.name()));
    }
}
