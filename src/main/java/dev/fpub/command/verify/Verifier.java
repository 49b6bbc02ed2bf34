package dev.fpub.command.verify;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.publishing.remote.DependencyCheck;
import dev.fpub.publishing.remote.Installation;
import dev.fpub.publishing.remote.Unreleased;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Answers "will my users' install work?" for an entry, on each platform, without installing anything. */
final class Verifier {
    private final MergedIndexes indexes;
    private final ArtifactCache cache;
    private final DependencyCheck dependencies;
    private final FalcoCheck falco;
    private final List<Platform> demanded;
    private final Memo<Member, List<Finding>> memberFindings;

    /** If no platform is demanded, each one that the plugin is published for is tried. */
    Verifier(
            MergedIndexes indexes,
            ArtifactCache cache,
            SignatureCheck signatures,
            FalcoCheck falco,
            List<Platform> demanded) {
        this.indexes = indexes;
        this.cache = cache;
        this.dependencies = new DependencyCheck(indexes, cache);
        this.demanded = demanded;
        this.memberFindings = new Memo<>(new MemberCheck(indexes, cache, signatures)::findings);
        this.falco = falco;
    }

    List<Finding> findings(Entry entry) {
        Reference latest = entry.repository().at(Reference.LATEST);
        ArtifactCache.Lookup lookup = cache.lookup(latest);
        if (lookup.isUnreachable()) {
            throw lookup.failure().orElseThrow();
        }
        if (lookup.artifact().isEmpty()) {
            Optional<Version> preRelease = lookup.failure().isEmpty() ? newestPreRelease(entry) : Optional.empty();
            if (preRelease.isPresent()) {
                return List.of(Unreleased.finding(entry, preRelease.get()));
            }
            String fix = lookup.failure()
                    .map(Failure::fix)
                    .orElse("Publish a stable release, run `fpub tags " + entry.repository()
                            + " --repair`, or correct the entry.");
            return List.of((lookup.isDamaged() ? FindingId.ARTIFACT_DAMAGED : FindingId.ARTIFACT_MISSING)
                    .at(entry.location("repository"), lookup.problem(latest), fix));
        }
        Task<List<Finding>> tags = Task.start(() ->
                new TagCheck(indexes, cache).findings(entry, lookup.artifact().get()));
        List<Finding> findings = new ArrayList<>(Parallel.flatMap(
                platforms(lookup.artifact().get()),
                platform -> install(entry, lookup.artifact().get(), platform)));
        findings.addAll(tags.join());
        return findings.stream().distinct().toList();
    }

    private Optional<Version> newestPreRelease(Entry entry) {
        try {
            return Unreleased.newest(cache.store(entry.repository()));
        } catch (Failure cannotList) {
            // The caller then reports the missing tag as an error.
            return Optional.empty();
        }
    }

    private List<Finding> install(Entry entry, Artifact artifact, Platform platform) {
        List<Finding> findings = new ArrayList<>();
        Installation.Fetcher<Member> fetcher = (need, dependant) -> {
            Optional<Finding> missing = dependencies.missing(
                    need, dependant.toString(), dependant.location(), /* deniedMeansMissing= */ true);
            missing.ifPresent(findings::add);
            return missing.isPresent()
                    ? Optional.empty()
                    : member(
                            indexes.entry(need.name()).orElseThrow(),
                            exactTag(need).orElseThrow(),
                            platform,
                            findings);
        };
        List<Member> members = member(entry, artifact, platform, findings)
                .map(first -> Installation.resolve(List.of(first), fetcher, findings::add))
                .orElse(List.of());
        members.forEach(memberFindings::prepare);
        for (Member member : members) {
            findings.addAll(memberFindings.get(member));
            member.config()
                    .dependencies()
                    .forEach(dependency -> findings.addAll(dependencies.alternatives(
                            dependency.alternatives(), member.toString(), member.location())));
        }
        // Code is run only from an artifact whose digests and signature are known to hold.
        members.stream()
                .filter(member -> memberFindings.get(member).stream()
                        .anyMatch(finding -> finding.id() == FindingId.SIGNATURE_UNCHECKED))
                .forEach(falco::neverRun);
        findings.addAll(falco.findings(members.stream()
                .filter(member -> memberFindings.get(member).stream().noneMatch(Finding::isError))
                .toList()));
        return findings;
    }

    private static Optional<Member> member(Entry entry, Artifact artifact, Platform platform, List<Finding> findings) {
        Optional<Artifact.Image> image = artifact.imageFor(platform);
        if (image.isEmpty()) {
            findings.add(FindingId.ARTIFACT_PLATFORM_MISSING.at(
                    entry.location("name"),
                    entry.name() + ":" + artifact.config().version() + " is published for " + artifact.platforms()
                            + ", but falcoctl looks for " + platform,
                    "Publish a release for that platform, under that name."));
            return Optional.empty();
        }
        Optional<Version> version = image.get().config().semantic();
        if (version.isEmpty()) {
            findings.add(FindingId.ARTIFACT_DAMAGED.at(
                    entry.location("name"),
                    "the config of " + entry.name() + " has the version '"
                            + image.get().config().version() + "', which falcoctl cannot read",
                    "Publish a release with a semantic version."));
        }
        return version.map(readable -> new Member(entry, artifact, image.get(), readable));
    }

    /** The platforms to try. Rules have none, so they are tried wherever the first plugin that they depend on runs. */
    private List<Platform> platforms(Artifact artifact) {
        if (!demanded.isEmpty()) {
            return demanded;
        }
        return Stream.concat(
                        Stream.of(artifact),
                        artifact.config().dependencies().stream()
                                .flatMap(dependency -> exactTag(dependency.need()).stream()))
                .map(Artifact::platforms)
                .filter(platforms -> !platforms.isEmpty())
                .findFirst()
                .map(platforms ->
                        platforms.stream().map(Platform::canonical).distinct().toList())
                .orElse(List.of(Platform.LINUX_AMD64));
    }

    private Optional<Artifact> exactTag(Need need) {
        return indexes.entry(need.name())
                .flatMap(entry ->
                        cache.lookup(entry.repository().at(need.version())).artifact());
    }
}
