package dev.fpub.mirror;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import dev.fpub.index.Entry;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.MergedIndexes;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Store;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Log;
import dev.fpub.publish.Plan;
import dev.fpub.publish.TagReader;
import dev.fpub.tasks.Parallel;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiFunction;

/**
 * Plans the copy of an index's entries, and of all that they depend on.
 *
 * @param indexes the index and those in which dependencies are looked up
 * @param base the HOST/PATH of the mirror, below which each repository keeps its path
 */
record Mirror(
        Index index,
        MergedIndexes indexes,
        Stores from,
        BiFunction<Repository, Repository, Transfer> transfers,
        String base,
        Copy.Extent extent) {
    /** The plans, and the text of an index that points at the mirror. */
    record Planned(List<Plan> plans, byte[] index) {}

    Planned plan(FindingPolicy policy, Log log) {
        Map<String, SortedMap<Version, Artifact>> wanted = new TreeMap<>();
        List<Finding> findings = new ArrayList<>();
        List<Need> round = index.entries().stream()
                .map(entry -> new Need(entry.name(), Reference.LATEST))
                .toList();
        Set<Need> seen = new HashSet<>(round);
        while (!round.isEmpty()) {
            List<Need> next = new ArrayList<>();
            List<Map<Version, Artifact>> fetched = Parallel.map(round, this::fetch);
            for (int i = 0; i < round.size(); i++) {
                Entry entry = entry(round.get(i).name());
                wanted.computeIfAbsent(entry.name(), absent -> new TreeMap<>()).putAll(fetched.get(i));
                fetched.get(i).values().stream()
                        .flatMap(artifact -> artifact.config().dependencies().stream())
                        .forEach(dependency -> {
                            if (indexes.entry(dependency.name()).isEmpty()) {
                                findings.add(
                                        FindingId.DEPENDENCY_MISSING.at(
                                                entry.location("name"),
                                                entry.name() + " depends on " + dependency.need()
                                                        + ", which no given index names, so the mirror would lack it",
                                                "Add the index that has it with --dependency-index, or --ignore dependency-missing."));
                            } else if (seen.add(dependency.need())) {
                                next.add(dependency.need());
                            }
                        });
            }
            round = next;
        }
        policy.enforce(findings, log);
        return new Planned(
                plans(wanted),
                index.edited(
                        IndexChange.of(wanted.keySet().stream().map(this::edit).toList())));
    }

    private Map<Version, Artifact> fetch(Need need) {
        Store store = from.open(entry(need.name()).repository(), Stores.Access.READ);
        if (!need.version().equals(Reference.LATEST)) {
            return Map.of(
                    need.semantic()
                            .orElseThrow(() -> Failure.damaged("the dependency " + need + " has no semantic version")),
                    Artifact.read(store, Reference.checkedTag(need.version())));
        }
        if (extent == Copy.Extent.EVERY_VERSION) {
            return new TagReader(store).everyVersion();
        }
        Artifact latest = Artifact.read(store, Reference.LATEST);
        return Map.of(Transfer.versionOf(latest), latest);
    }

    private List<Plan> plans(Map<String, SortedMap<Version, Artifact>> wanted) {
        Map<Repository, SortedMap<Version, Artifact>> bySource = new LinkedHashMap<>();
        wanted.forEach(
                (name, artifacts) -> bySource.computeIfAbsent(entry(name).repository(), absent -> new TreeMap<>())
                        .putAll(artifacts));
        if (bySource.keySet().stream().map(Repository::path).distinct().count() < bySource.size()) {
            throw Failure.refused(
                    "two entries have the same path on different registries, and would collide below " + base,
                    "Mirror them from separate indexes, each to its own path.");
        }
        return Parallel.flatMap(
                bySource.entrySet(),
                (Map.Entry<Repository, SortedMap<Version, Artifact>> each) ->
                        transfers.apply(each.getKey(), mirrored(each.getKey())).some(each.getValue()));
    }

    private EntryEdit edit(String name) {
        return EntryEdit.copying(entry(name)).at(mirrored(entry(name).repository()));
    }

    private Repository mirrored(Repository source) {
        return Repository.parse(base + "/" + source.path());
    }

    private Entry entry(String name) {
        return indexes.entry(name).orElseThrow();
    }
}
