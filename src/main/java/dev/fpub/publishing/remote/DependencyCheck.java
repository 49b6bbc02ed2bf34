package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.registry.oci.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks that the exact tag which falcoctl fetches for a dependency exists. */
public record DependencyCheck(MergedIndexes indexes, ArtifactCache cache) {

    /** An artifact that is about to be published under some tags. */
    public record Dependant(String name, List<String> tags, List<Dependency> dependencies, Location location) {
        public static Dependant of(Release release) {
            return new Dependant(release.name(), release.tags(), release.needs().dependencies(), release.location());
        }
    }

    /** Checks artifacts that are about to be published together. Their own tags count as existing, as do the met needs. */
    public List<Finding> before(List<Dependant> releases, Set<Need> met) {
        Set<Need> written = Stream.concat(
                        met.stream(),
                        releases.stream()
                                .flatMap(release -> release.tags().stream().map(tag -> new Need(release.name(), tag))))
                .collect(Collectors.toSet());
        return Parallel.flatMap(
                releases,
                release -> Parallel.flatMap(release.dependencies(), dependency -> {
                    Location location = release.location();
                    List<Finding> findings = new ArrayList<>();
                    if (!written.contains(dependency.need())) {

                        missing(dependency.need(), release.name(), location, /* deniedMeansMissing= */ false)
                                .or(() -> downgrade(dependency.need(), release.name(), location))
                                .ifPresent(findings::add);
                    }
                    findings.addAll(alternatives(
                            dependency.alternatives().stream()
                                    .filter(need -> !written.contains(need))
                                    .toList(),
                            release.name(),
                            location));
                    return findings;
                }));
    }

    /**
     * Checks the tags of alternatives. One that no index names is not reported, since falcoctl never fetches an
     * alternative on its own.
     */
    public List<Finding> alternatives(List<Need> alternatives, String dependant, Location location) {
        return Parallel.flatMap(
                alternatives,
                need -> missing(need, dependant, location, /* deniedMeansMissing= */ false)
                        .filter(Finding::isError)
                        .map(finding -> FindingId.DEPENDENCY_ALTERNATIVE_MISSING.at(
                                location,
                                finding.message() + " (it is an alternative, which users may install instead)",
                                finding.fix()))
                        .stream()
                        .toList());
    }

    /** falcoctl installs a dependency's exact tag over whatever is there. */
    private Optional<Finding> downgrade(Need need, String dependant, Location location) {
        return indexes.entry(need.name())
                .flatMap(entry ->
                        cache.lookup(entry.repository().at(Reference.LATEST)).artifact())
                .filter(latest -> latest.type() == ArtifactType.PLUGIN)
                .flatMap(latest -> latest.config().semantic())
                .filter(latest -> need.semantic().filter(latest::isAbove).isPresent())
                .map(latest -> FindingId.DEPENDENCY_DOWNGRADE.at(
                        location,
                        dependant + " depends on " + need + ", which is older than that plugin's latest, " + latest
                                + ", so falcoctl will downgrade it for users who have that",
                        "Require " + latest + " if the release works with it."));
    }

    public Optional<Finding> missing(Need need, String dependant, Location location, boolean deniedMeansMissing) {
        String subject = dependant + " depends on " + need;
        Optional<Entry> entry = indexes.entry(need.name());
        if (entry.isEmpty()) {
            return Optional.of(FindingId.DEPENDENCY_UNCHECKED.at(
                    location,
                    subject + ", which no given index names",
                    "Give the index that has it with --dependency-index, or under dependency-indexes in fpub.yaml."
                            + OfficialArtifact.named(need.name())
                                    .map(any -> " Falco's own is " + OfficialArtifact.INDEX_URL)
                                    .orElse("")));
        }
        Reference reference = entry.get().repository().at(need.version());
        ArtifactCache.Lookup lookup = cache.lookup(reference);
        if (lookup.artifact().isPresent()) {
            return Optional.empty();
        }
        String message = subject + ", but " + lookup.problem(reference);
        if (lookup.isUnreachable() || (!deniedMeansMissing && lookup.failure().isPresent() && !lookup.isDamaged())) {
            return Optional.of(FindingId.DEPENDENCY_UNCHECKED.at(
                    location, message, lookup.failure().orElseThrow().fix()));
        }
        return Optional.of(FindingId.DEPENDENCY_MISSING.at(
                location,
                message,
                "falcoctl fetches that exact tag: publish it, by running its push again if that was interrupted, or name a version that `fpub tags "
                        + reference.repository() + "` lists."));
    }
}
