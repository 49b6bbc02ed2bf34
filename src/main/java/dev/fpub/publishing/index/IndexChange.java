package dev.fpub.publishing.index;

import dev.fpub.base.problem.Log;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Edits and removals, which can be applied to any version of an index. */
public record IndexChange(List<EntryEdit> edits, List<String> removals) {

    public static IndexChange of(List<EntryEdit> edits) {
        return new IndexChange(edits, List.of());
    }

    /**
     * What to carry from a working copy to a branch that may have moved on: each entry that differs from {@code base}
     * or is among {@code named}. A field that the working copy merely gained fills a gap and no more, since it may
     * have been derived.
     */
    public static IndexChange carrying(Index base, Index working, Set<String> named, boolean carriesCommitted) {
        List<EntryEdit> edits = new ArrayList<>();
        for (Entry entry : working.entries()) {
            Map<String, Object> before =
                    base.entry(entry.name()).map(Entry::data).orElse(Map.of());
            Map<String, Object> now = entry.data();
            if (carriesCommitted || named.contains(entry.name()) || !now.equals(before)) {
                Map<String, Object> set = new LinkedHashMap<>(now);
                set.entrySet()
                        .removeIf(field -> before.containsKey(field.getKey())
                                ? !carriesCommitted && field.getValue().equals(before.get(field.getKey()))
                                : Metadata.KEYS.contains(field.getKey()));
                edits.add(new EntryEdit(entry.name(), set, now));
            }
        }
        return new IndexChange(
                edits,
                base.entries().stream()
                        .map(Entry::name)
                        .filter(name -> working.entry(name).isEmpty())
                        .toList());
    }

    /** Drops each edit that would send an entry's users to another repository, unless that has a {@code latest}. */
    public IndexChange movingOnlyTo(Predicate<Repository> hasLatest, Index current, Log log) {
        List<EntryEdit> kept = new ArrayList<>();
        for (EntryEdit edit : edits) {
            Optional<Entry> entry = current.entry(edit.name());
            edit.repository()
                    .filter(target -> entry.isPresent() && !entry.get().isAt(target) && !hasLatest.test(target))
                    .ifPresentOrElse(
                            target -> log.notice("the index keeps " + edit.name() + " at "
                                    + entry.orElseThrow().address() + ", since " + target + " has no latest"),
                            () -> kept.add(edit));
        }
        return new IndexChange(kept, removals);
    }

    public Set<String> editedNames() {
        return edits.stream().map(EntryEdit::name).collect(Collectors.toSet());
    }
}
