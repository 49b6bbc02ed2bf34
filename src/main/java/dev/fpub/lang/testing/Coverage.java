package dev.fpub.lang.testing;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.Comparison;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * How much of the author's own rules the cases pin down. Each rule needs a case each way. Each comparison and each
 * value of an exception needs a case in which it holds, and whose result would change if it did not.
 *
 * @param emptyFields the fields of the plugins that were run that had no value on any event. They do not count.
 */
public record Coverage(int total, List<Gap> gaps, List<String> emptyFields) {

    /** What no case pins down. */
    public enum Kind {
        FIRES,
        SILENT,
        COMPARISON,
        EXCEPTION;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** One such thing. A comparison in a macro is given with the first rule that uses it. */
    public record Gap(Kind kind, String rule, Location location, String description) {}

    public static Coverage of(List<LoadedRulesfile> rulesfiles, Predicate<Rule> wanted, List<CaseResult> results) {
        Map<String, Gap> all = new LinkedHashMap<>();
        rulesfiles.forEach(rulesfile -> new Inventory(rulesfile, all).add(wanted));
        int total = all.size();
        Map<String, Boolean> hadValue = new TreeMap<>();
        for (CaseResult result : results) {
            BoundCase bound = result.bound();
            result.pluginFields().forEach((field, had) -> hadValue.merge(field, had, Boolean::logicalOr));
            if (!result.evidence().isEmpty()) {
                all.remove(key(bound.rulesfile(), bound.rule(), bound.written().mustFire() ? Kind.FIRES : Kind.SILENT));
                pinnedBy(result).forEach(all::remove);
            }
        }
        hadValue.values().removeIf(had -> had);
        return new Coverage(total, List.copyOf(all.values()), List.copyOf(hadValue.keySet()));
    }

    /** A silent case depends on each of its events. One that must fire depends only on what all that fire have in common. */
    private static Set<String> pinnedBy(CaseResult result) {
        Rule rule = result.bound().rule();
        List<Set<String>> each = result.evidence().stream()
                .map(event -> Reason.critical(rule, event).stream()
                        .filter(reason -> reason.truth() == Truth.TRUE)
                        .flatMap(reason -> keys(reason).stream())
                        .collect(Collectors.toSet()))
                .toList();
        return each.stream()
                .flatMap(Set::stream)
                .filter(key ->
                        !result.bound().written().mustFire() || each.stream().allMatch(keys -> keys.contains(key)))
                .collect(Collectors.toSet());
    }

    public int covered() {
        return total - gaps.size();
    }

    /** Rounded down, so that only full coverage reads as 100. */
    public int percent() {
        return total == 0 ? 100 : (int) (100L * covered() / total);
    }

    public boolean reaches(double least) {
        return 100.0 * covered() >= least * total;
    }

    private static String key(LoadedRulesfile rulesfile, Rule rule, Kind kind) {
        return rulesfile.name() + " " + rule.title() + " " + kind;
    }

    /** What a comparison pins down by being true: itself, or those values of its exception that match. */
    static List<String> keys(Reason reason) {
        return reason.exception().isPresent() && reason.leaf() instanceof Comparison comparison
                ? comparison.valuePlacesMatching(reason.event()).stream()
                        .map(place -> key(
                                reason.rule(), valueAt(place, reason.exception().get())))
                        .toList()
                : List.of(reason.leaf().place().key());
    }

    private static String key(Rule rule, Node value) {
        return (value.items().isEmpty() ? value : value.items().get(0)).place().key() + " " + rule.title();
    }

    /** The exception's value that has a constant. For one that comes from a list, it is the exception as a whole. */
    private static Node valueAt(Place constant, ExceptionClause exception) {
        return exception.values().stream()
                .filter(value -> holds(value, constant.node()))
                .findFirst()
                .orElse(exception.item());
    }

    private static boolean holds(Node value, Node part) {
        return (value.yaml().equals(part.yaml()) && value.file().equals(part.file()))
                || value.items().stream().anyMatch(member -> holds(member, part));
    }

    /** Lists all that could be covered. */
    private record Inventory(LoadedRulesfile rulesfile, Map<String, Gap> all) {

        void add(Predicate<Rule> wanted) {
            Set<String> entered = new HashSet<>();
            for (Rule rule : rulesfile.newest().sources().stream()
                    .flatMap(source -> rulesfile.newest().activeRules(source).stream())
                    .filter(wanted)
                    .toList()) {
                if (rule.provenance().isOwn()) {
                    Location location = at(
                            rule.provenance().node().isOwn()
                                    ? rule.provenance().node().place()
                                    : rule.provenance().parts().stream()
                                            .map(Provenance.Part::value)
                                            .filter(Node::isOwn)
                                            .findFirst()
                                            .orElseThrow()
                                            .place());
                    all.put(
                            key(rulesfile, rule, Kind.FIRES),
                            new Gap(
                                    Kind.FIRES,
                                    rule.name(),
                                    location,
                                    "the " + rule.title() + " has no case that fires"));
                    all.put(
                            key(rulesfile, rule, Kind.SILENT),
                            new Gap(Kind.SILENT, rule.name(), location, "the " + rule.title() + " has no silent case"));
                }
                rulesfile
                        .newest()
                        .condition(rule)
                        .forEachLeaf(call -> entered.add(call.name() + " " + rule.source()), leaf -> {
                            if (leaf instanceof Comparison comparison && !comparison.isPlaceholder()) {
                                add(rule, comparison);
                            }
                        });
            }
        }

        private void add(Rule rule, Comparison comparison) {
            Optional<ExceptionClause> exception = rule.exceptionAt(comparison.place());
            if (exception.isPresent()) {
                // The author may have added values to an exception of the base.
                comparison.valuePlaces().stream()
                        .map(place -> valueAt(place, exception.get()))
                        .filter(Node::isOwn)
                        .forEach(value -> all.putIfAbsent(
                                key(rule, value),
                                new Gap(
                                        Kind.EXCEPTION,
                                        rule.name(),
                                        at(value.place()),
                                        "no case depends on the exception '"
                                                + exception.get().name() + "' of the " + rule.title()
                                                + (value.isMapping() ? "" : " for " + value.shown()))));
            } else if (comparison.place().node().isOwn()) {
                all.putIfAbsent(
                        comparison.place().key(),
                        new Gap(
                                Kind.COMPARISON,
                                rule.name(),
                                at(comparison.place()),
                                "no case depends on `" + comparison + "` being true"));
            }
        }

        private Location at(Place place) {
            return rulesfile.load().location(place);
        }
    }
}
