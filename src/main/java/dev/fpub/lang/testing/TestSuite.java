package dev.fpub.lang.testing;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.EventReader;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.OptionalRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * Tests bound to the rules that they are for.
 *
 * @param problems the mistakes in the tests. A suite that has any is not run
 */
public record TestSuite(List<BoundCase> cases, List<Finding> problems, List<String> notices) {

    /** A test of a rule in rules that do not load is a problem too. */
    public static TestSuite bind(TestFiles files, List<LoadedRulesfile> rulesfiles) {
        List<Finding> problems = new ArrayList<>(files.problems());
        List<BoundCase> cases = new ArrayList<>();
        Map<Evaluator, EventReader> readers = new LinkedHashMap<>();
        Map<Evaluator, Recurrence> recurrences = new HashMap<>();
        for (RuleTest written : files.tests()) {
            int known = cases.size() + problems.size();
            for (LoadedRulesfile rulesfile : owners(written, rulesfiles, problems)) {
                for (Evaluator evaluator : rulesfile.evaluators()) {
                    EventReader reader = readers.computeIfAbsent(evaluator, EventReader::new);
                    Optional<Rule> named = written.isOfEveryRule()
                            ? firstOfSource(written, rulesfile, reader)
                            : evaluator.rule(written.rule());
                    if (named.isEmpty()) {
                        continue;
                    }
                    Rule rule = named.get();
                    RuleTest test = rule.switchedOff().isPresent() ? written.withoutEvents() : written;
                    Event shared = new Event(rule.source(), fields(test.event(), reader.of(rule.source()), problems));
                    List<BoundCase.Extracted> extracted =
                            extracted(test, rulesfile, reader.of(rule.source()), problems);
                    for (RuleTest.Case each : test.cases()) {
                        Map<String, FieldValue> changes = fields(each.changes(), reader.of(rule.source()), problems);
                        Optional<AlertFile> alerts = each.alerts()
                                .map(file -> AlertFile.checked(each, rule, reader, shared, changes, problems));
                        cases.add(new BoundCase(
                                test,
                                each,
                                rulesfile,
                                evaluator,
                                rule,
                                shared.with(changes),
                                test.isAlert()
                                        ? Optional.of(shared.with(changes).with(shared.fields()))
                                        : Optional.empty(),
                                recurrences.computeIfAbsent(evaluator, rules -> new Recurrence(rules, Optional::empty)),
                                alerts,
                                extracted));
                    }
                }
            }
            // A deployment need not have the source at all.
            if (written.isOfEveryRule()
                    && known == cases.size() + problems.size()
                    && rulesfiles.stream()
                            .allMatch(each -> each.deployment().isEmpty()
                                    && !each.evaluators().isEmpty())) {
                problems.add(FindingId.TEST_INVALID.at(
                        written.location(),
                        "no enabled rule is for the source of this test's events",
                        "Check the names of its fields, or give the plugin that makes them."));
            }
        }
        return new TestSuite(
                cases,
                problems.stream()
                        .distinct()
                        .sorted(Comparator.<Finding, String>comparing(
                                        problem -> problem.location().file())
                                .thenComparingInt(problem -> problem.location().line()))
                        .toList(),
                Stream.concat(
                                readers.values().stream().flatMap(reader -> reader.notice().stream()),
                                cases.stream().flatMap(bound -> bound.alerts().flatMap(AlertFile::notice).stream()))
                        .distinct()
                        .toList());
    }

    public TestSuite only(Predicate<BoundCase> wanted) {
        return new TestSuite(cases.stream().filter(wanted).toList(), problems, notices);
    }

    public List<CaseResult> run() {
        try {
            List<BoundCase> runnable = problems.isEmpty() ? cases : List.of();
            IdentityHashMap<BoundCase, CaseResult> shared = SharedStart.resultsOf(runnable);
            return runnable.stream()
                    .flatMap(bound -> shared.containsKey(bound) ? Stream.of(shared.get(bound)) : bound.run().stream())
                    .toList();
        } finally {
            cases.forEach(bound -> bound.rulesfile().plugins().ifPresent(PluginRunner::close));
        }
    }

    /** A test of every rule is bound to the first one of the source that its events are from: a plugin's, or the one that has its fields. */
    private static Optional<Rule> firstOfSource(RuleTest test, LoadedRulesfile rulesfile, EventReader reader) {
        Evaluator evaluator = reader.evaluator();
        Set<String> made = rulesfile.plugins().map(PluginRunner::sources).orElse(Set.of());
        boolean runsPlugin = test.cases().stream().anyMatch(each -> each.input().isPresent());
        List<String> fields = Stream.concat(
                        test.event().stream(), test.cases().stream().flatMap(each -> each.changes().stream()))
                .map(RuleTest.GivenField::name)
                .toList();
        ToLongFunction<String> known = source -> fields.stream()
                .filter(name -> !name.startsWith("evt.") && reader.of(source).knows(name))
                .count();
        return evaluator.sources().stream()
                .filter(source -> runsPlugin
                        ? made.contains(source) || (made.isEmpty() && !source.equals(BuiltIns.SYSCALL))
                        : known.applyAsLong(source) > 0 || fields.stream().allMatch(name -> name.startsWith("evt.")))
                .max(Comparator.comparingLong(known))
                .flatMap(source -> evaluator.activeRules(source).stream().findFirst());
    }

    /** If a plugin cannot be asked for its fields, the cases that need it are not run, and say that instead. */
    private static List<BoundCase.Extracted> extracted(
            RuleTest test, LoadedRulesfile rulesfile, FieldReader reader, List<Finding> problems) {
        if (test.extracted().isEmpty()
                || rulesfile.plugins().filter(PluginRunner::knowsEveryField).isEmpty()) {
            return List.of();
        }
        return test.extracted().stream()
                .flatMap(given -> fields(List.of(given), reader, problems).values().stream()
                        .map(value -> new BoundCase.Extracted(
                                reader.term(given.name()).orElseThrow(), value)))
                .toList();
    }

    /** The rulesfiles that define or change the test's rule, or else the one that has it in its base. */
    private static List<LoadedRulesfile> owners(RuleTest test, List<LoadedRulesfile> all, List<Finding> problems) {
        List<String> names = all.stream().map(LoadedRulesfile::name).toList();
        List<LoadedRulesfile> named = all.stream()
                .filter(rulesfile ->
                        test.rulesfile().map(rulesfile.name()::equals).orElse(true))
                .toList();
        if (test.isOfEveryRule() && !named.isEmpty()) {
            return named;
        }
        List<LoadedRulesfile> having = named.stream()
                .filter(rulesfile -> rulesfile.rule(test.rule()).isPresent())
                .toList();
        List<LoadedRulesfile> writing = having.stream()
                .filter(rulesfile ->
                        rulesfile.rule(test.rule()).orElseThrow().provenance().isOwn())
                .toList();
        if (named.isEmpty() && test.rulesfile().isPresent()) {
            problems.add(FindingId.TEST_INVALID.at(
                    test.location(),
                    "there is no rulesfile named '" + test.rulesfile().get() + "'",
                    Spelling.hintOrList(test.rulesfile().get(), names)));
        } else if (having.isEmpty()) {
            problems.add(FindingId.TEST_INVALID.at(
                    test.location(),
                    "there is no rule named '" + test.rule() + "'",
                    unknownRuleFix(test.rule(), named)));
        } else if (writing.isEmpty() && having.size() > 1) {
            problems.add(FindingId.TEST_INVALID.at(
                    test.location(),
                    "the rule '" + test.rule() + "' is in the base of several rulesfiles",
                    "Say which one to test it with, as in 'rulesfile: "
                            + having.get(0).name() + "'."));
        }
        return writing.isEmpty() ? having : writing;
    }

    public static String unknownRuleFix(String name, List<LoadedRulesfile> rulesfiles) {
        if (!rulesfiles.isEmpty()
                && rulesfiles.get(0).load().deployment().config().isWhole()) {
            return Spelling.hint(
                            name,
                            rulesfiles.get(0).load().ruleSet().all(Rule.class).stream()
                                    .map(Rule::name)
                                    .limit(Limits.NAMES_COMPARED)
                                    .toList())
                    .orElse(
                            "Have the deployment load the file that defines it; `fpub check` says which files it leaves out.");
        }
        return DefaultRules.names(Item.Kind.RULE.key()).contains(name)
                ? "It is one of Falco's default rules: name those with --base, or with `base` in fpub.yaml."
                : OptionalRules.hint(Item.Kind.RULE.key(), name)
                        .or(() -> Spelling.hint(
                                name,
                                rulesfiles.stream()
                                        .flatMap(rulesfile -> rulesfile.load().ruleSet().all(Rule.class).stream())
                                        .map(Rule::name)
                                        .limit(Limits.NAMES_COMPARED)
                                        .toList()))
                        .orElse(
                                "Check its name. If it is in rules that yours build on, name those with --base. If only a deployment has it, name that under the test's key `deployments`.");
    }

    private static Map<String, FieldValue> fields(
            List<RuleTest.GivenField> given, FieldReader reader, List<Finding> problems) {
        Map<String, FieldValue> fields = new HashMap<>();
        for (RuleTest.GivenField field : given) {
            try {
                reader.put(field.name(), field.value(), fields);
            } catch (Failure invalid) {
                problems.add(invalid.asFinding(FindingId.TEST_INVALID, field.location()));
            }
        }
        return fields;
    }
}
