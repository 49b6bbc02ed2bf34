package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.source.Fault;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Collects faults. One that is met again, in a later pass or on other releases, is kept once. */
final class Faults {
    private final Map<String, Fault> faults = new LinkedHashMap<>();
    private final Map<String, Set<String>> places = new HashMap<>();
    private final Map<Severity, Integer> counts = new EnumMap<>(Severity.class);
    private Releases refusing = Releases.NONE;
    private Optional<Fault> firstDropped = Optional.empty();

    void add(Fault fault) {
        if (fault.releases().isEmpty()
                || (!fault.isError() && !fault.place().node().isOwn())) {
            return;
        }
        String key = fault.id() + " " + fault.severity() + " "
                + (fault.subject().isEmpty() ? fault.place().key() + fault.message() : fault.subject());
        boolean changesVerdict = fault.stopsFalco() && !refusing.covers(fault.releases());
        if (!faults.containsKey(key)
                && counts.merge(fault.severity(), 1, Integer::sum) > Limits.RULES_FINDINGS
                && !changesVerdict) {
            firstDropped = firstDropped.or(() -> Optional.of(fault));
            return;
        }
        refusing = fault.stopsFalco() ? refusing.or(fault.releases()) : refusing;
        faults.merge(key, fault, (first, again) -> first.on(first.releases().or(again.releases())));
        if (!fault.subject().isEmpty()) {
            places.computeIfAbsent(key, absent -> new HashSet<>())
                    .add(fault.place().key());
        }
    }

    List<Fault> list() {
        List<Fault> all = new ArrayList<>();
        faults.forEach((key, fault) -> {
            int others = places.getOrDefault(key, Set.of()).size() - 1;
            all.add(
                    others > 0
                            ? fault.saying(
                                    fault.message() + " (and in " + others + " more place" + (others > 1 ? "s)" : ")"),
                                    fault.fix())
                            : fault);
        });
        firstDropped.ifPresent(fault -> all.add(fault.as(FindingId.RULES_UNCHECKED)
                .on(Trait.MODELLED)
                .saying(
                        "there are more findings than the " + Limits.RULES_FINDINGS
                                + " of each severity that are shown",
                        "Fix these, and check again.")));
        return all;
    }
}
