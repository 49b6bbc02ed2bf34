package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.source.Diagnostic;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Collects diagnostics. One that is found again, in a later pass or on other releases, is kept once. */
final class Diagnostics {
    private final Map<String, Diagnostic> diagnostics = new LinkedHashMap<>();
    private final Map<String, Set<String>> places = new HashMap<>();
    private final Map<Severity, Integer> counts = new EnumMap<>(Severity.class);
    private final Waivers waivers = new Waivers();
    private FalcoVersions refusing = FalcoVersions.NONE;
    private Optional<Diagnostic> firstDropped = Optional.empty();

    Waivers waivers() {
        return waivers;
    }

    void add(Diagnostic diagnostic) {
        if (diagnostic.versions().isEmpty()
                || (!diagnostic.isError() && !diagnostic.place().node().isOwn())) {
            return;
        }
        // A waived diagnostic must not stand for the same one on other items.
        String key = diagnostic.id() + " " + diagnostic.severity() + (waivers.covers(diagnostic) ? " waived " : " ")
                + (diagnostic.subject().isEmpty()
                        ? diagnostic.place().key() + diagnostic.message()
                        : diagnostic.subject());
        boolean changesVerdict = diagnostic.stopsFalco() && !refusing.covers(diagnostic.versions());
        if (!diagnostics.containsKey(key)
                && counts.merge(diagnostic.severity(), 1, Integer::sum) > Limits.RULES_FINDINGS
                && !changesVerdict) {
            firstDropped = firstDropped.or(() -> Optional.of(diagnostic));
            return;
        }
        refusing = diagnostic.stopsFalco() ? refusing.or(diagnostic.versions()) : refusing;
        diagnostics.merge(
                key, diagnostic, (first, again) -> first.on(first.versions().or(again.versions())));
        if (!diagnostic.subject().isEmpty()) {
            places.computeIfAbsent(key, absent -> new HashSet<>())
                    .add(diagnostic.place().key());
        }
    }

    List<Diagnostic> list() {
        List<Diagnostic> all = new ArrayList<>();
        diagnostics.forEach((key, diagnostic) -> {
            int others = places.getOrDefault(key, Set.of()).size() - 1;
            all.add(
                    others > 0
                            ? diagnostic.saying(
                                    diagnostic.message() + " (and in " + Words.count(others, "more place") + ")",
                                    diagnostic.fix())
                            : diagnostic);
        });
        firstDropped.ifPresent(diagnostic -> all.add(diagnostic
                .as(FindingId.RULES_UNCHECKED)
                .on(Feature.MODELLED)
                .saying(
                        "there are more findings than the " + Limits.RULES_FINDINGS
                                + " of each severity that are shown",
                        "Fix these, and check again.")));
        return all;
    }
}
