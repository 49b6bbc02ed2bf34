package dev.fpub.command.copy;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.remote.Unreleased;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;

/**
 * Plans the copy of an index's entries, and of all that they depend on.
 *
 * @param indexes the request's index, and those in which dependencies are looked up
 * @param transfers gives the transfer from a repository to its place in the mirror
 */
record Mirror(Copy.OfIndex request, MergedIndexes indexes, Stores from, Memo<Repository, Transfer> transfers) {

    /** The plans, and the entries that the mirror's index is to have. */
    record Planned(List<Plan> plans, List<Entry> entries) {}

    Planned plan(List<String> names, FindingPolicy policy, Log log) {
        Map<String, SortedMap<Version, Artifact>> wanted = new TreeMap<>();
        List<Finding> findings = new CopyOnWriteArrayList<>();
        Set<Need> seen = new HashSet<>();
        List<Need> round =
                names.stream().map(name -> new Need(name, Reference.LATEST)).toList();
        while (!round.isEmpty()) {
            List<Need> next = new ArrayList<>();
            List<Map<Version, Artifact>> fetched = Parallel.map(round, need -> fetch(need, findings));
            for (int i = 0; i < round.size(); i++) {
                Entry entry = entry(round.get(i).name());
                wanted.computeIfAbsent(entry.name(), absent -> new TreeMap<>()).putAll(fetched.get(i));
                fetched.get(i).values().forEach(artifact -> next.addAll(dependencies(entry, artifact, findings)));
            }
            next.removeIf(need -> !seen.add(need));
            round = next.isEmpty()
                    ? replacements(wanted).stream().filter(seen::add).toList()
                    : next;
        }
        policy.enforce(findings, log);
        return new Planned(
                plans(wanted), wanted.keySet().stream().map(this::entry).toList());
    }

    private List<Need> dependencies(Entry entry, Artifact artifact, List<Finding> findings) {
        List<Need> needs = new ArrayList<>();
        for (Dependency dependency : artifact.config().dependencies()) {
            if (indexes.entry(dependency.name()).isPresent()) {
                needs.add(dependency.need());
            } else {
                findings.add(FindingId.DEPENDENCY_MISSING.at(
                        entry.location("name"),
                        entry.name() + " depends on " + dependency.need()
                                + ", which no given index names, so the mirror would lack it",
                        "Add the index that has it with --dependency-index, or --ignore dependency-missing."));
            }
        }
        return needs;
    }

    private List<Need> replacements(Map<String, SortedMap<Version, Artifact>> wanted) {
        return Parallel.flatMap(
                wanted.entrySet(),
                each -> transfers
                        .get(entry(each.getKey()).repository())
                        .replacements(each.getValue().keySet())
                        .stream()
                        .map(version -> new Need(each.getKey(), version.toString()))
                        .toList());
    }

    private Map<Version, Artifact> fetch(Need need, List<Finding> findings) {
        Entry entry = entry(need.name());
        Store store = from.toRead(entry.repository());
        if (!need.version().equals(Reference.LATEST)) {
            return Map.of(
                    need.semantic()
                            .orElseThrow(() -> Failure.damaged("the dependency " + need + " has no semantic version")),
                    Artifact.read(store, Reference.checkedTag(need.version())));
        }
        Optional<Manifest> latest = store.manifest(Reference.LATEST);
        Optional<Version> preRelease = latest.isPresent() ? Optional.empty() : Unreleased.newest(store);
        preRelease.ifPresent(version -> findings.add(Unreleased.finding(entry, version)));
        if (request.everyVersion()) {
            return new TagReader(store).everyVersion();
        }
        Artifact newest = latest.map(root -> Artifact.read(store, root))
                .orElseGet(() ->
                        Artifact.read(store, preRelease.map(Version::toString).orElse(Reference.LATEST)));
        return Map.of(Transfer.versionOf(newest), newest);
    }

    private List<Plan> plans(Map<String, SortedMap<Version, Artifact>> wanted) {
        Map<Repository, SortedMap<Version, Artifact>> bySource = new LinkedHashMap<>();
        wanted.forEach(
                (name, artifacts) -> bySource.computeIfAbsent(entry(name).repository(), absent -> new TreeMap<>())
                        .putAll(artifacts));
        if (bySource.keySet().stream().map(Repository::path).distinct().count() < bySource.size()) {
            throw Failure.refused(
                    "two entries have the same path on different registries, and would collide below " + request.base(),
                    "Mirror them from separate indexes, each to its own path.");
        }
        return Parallel.flatMap(
                bySource.entrySet(), each -> transfers.get(each.getKey()).some(each.getValue()));
    }

    private Entry entry(String name) {
        return indexes.entry(name).orElseThrow();
    }
}
