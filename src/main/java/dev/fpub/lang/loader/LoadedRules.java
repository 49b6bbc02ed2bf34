package dev.fpub.lang.loader;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.source.Fault;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.TextLines;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What came of loading some rules on every release that fpub knows. */
public final class LoadedRules {
    private final List<Fault> faults;
    private final IdentityHashMap<RulesFile, TextLines> lines = new IdentityHashMap<>();
    private final Map<String, Integer> fileOrder = new HashMap<>();
    private final Releases admitted;
    private final Map<String, Map<Releases, EventSearch.Matches>> matches;

    private final Reliance reliance;

    /** Whether the files use a name that none of them defines. */
    enum Reliance {
        NONE,
        ON_OTHER_RULES,
        /** At least one such name is of Falco's default rules. */
        ON_DEFAULT_RULES
    }

    LoadedRules(
            List<Fault> faults,
            List<RulesFile> files,
            Releases admitted,
            Map<String, Map<Releases, EventSearch.Matches>> matches,
            Reliance reliance) {
        this.reliance = reliance;
        this.faults = faults;
        this.admitted = admitted;
        this.matches = matches;
        files.forEach(file -> fileOrder.putIfAbsent(file.yaml().name(), fileOrder.size()));
    }

    /** The releases that load the rules, among those whose way of loading fpub knows. */
    public Releases loading() {
        return Trait.MODELLED.without(
                faults.stream().filter(Fault::stopsFalco).map(Fault::releases).reduce(Releases.NONE, Releases::or));
    }

    public boolean standAlone() {
        return reliance == Reliance.NONE;
    }

    public boolean needDefaultRules() {
        return reliance == Reliance.ON_DEFAULT_RULES;
    }

    /** What a rule or a macro matches on a release. */
    public Optional<EventSearch.Matches> matches(Item.Kind kind, String name, Releases release) {
        return matches.getOrDefault(kind.key() + " '" + name + "'", Map.of()).entrySet().stream()
                .filter(search -> search.getKey().covers(release))
                .map(Map.Entry::getValue)
                .findFirst();
    }

    /** The findings about names that only other rules can define, by the name, such as "macro 'outbound'". */
    public Map<String, Finding> outsideNames() {
        Map<String, Finding> names = new LinkedHashMap<>();
        faults.stream()
                .filter(fault -> fault.id() == FindingId.RULES_OUTSIDE_NAME)
                .forEach(fault -> names.put(fault.subject(), finding(fault)));
        return names;
    }

    List<Fault> faults() {
        return faults;
    }

    /** The releases whose engine is what the rules ask for. */
    public Releases admitted() {
        return admitted;
    }

    Finding finding(Fault fault) {
        return fault.place()
                .finding(fault, lines.computeIfAbsent(fault.place().node().file(), file -> TextLines.of(file.text())));
    }

    /** The order of the files, and of the lines in each. */
    Comparator<Finding> readingOrder() {
        return Comparator.<Finding>comparingInt(
                        finding -> fileOrder.getOrDefault(finding.location().file(), 0))
                .thenComparingInt(finding -> finding.location().line());
    }
}
