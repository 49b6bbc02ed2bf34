package dev.fpub.release;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Packer;
import dev.fpub.artifact.Release;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.publish.MissingParts;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Planner;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.tasks.Parallel;
import dev.fpub.tasks.Task;
import dev.fpub.verify.ArtifactCache;
import dev.fpub.verify.DependencyCheck;
import dev.fpub.verify.StepCheck;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Everything before the first write: judge the findings, pack, read the registry and plan every artifact. */
public record Preparation(
        Stores stores,
        Stores.Access access,
        Packer packer,
        FindingPolicy verdict,
        Optional<IndexedSigner> signer,
        boolean force) {
    private record Planned(Plan plan, List<Finding> findings) {}

    public List<Plan> plan(Draft draft) {
        verdict.require(draft.findings());
        if (draft.releases().isEmpty()) {
            throw Failure.refused(
                    "nothing was published: the files could not be read", "Fix the finding that was waived.");
        }
        Task<List<Finding>> dependencies = Task.start(() -> draft.dependencies()
                .map(directory -> new DependencyCheck(directory, new ArtifactCache(stores, Stores.Access.READ))
                        .before(draft.releases()))
                .orElse(List.of()));
        // An index that cannot be edited should stop the release now, not after it.
        Task<Optional<byte[]>> rehearsal =
                Task.start(() -> draft.index().map(update -> update.current().edited(IndexChange.of(update.edits()))));
        List<Planned> planned = Parallel.map(draft.releases(), (Release release) -> plan(release, draft));
        rehearsal.join();
        verdict.require(
                Stream.concat(dependencies.join().stream(), planned.stream().flatMap(each -> each.findings.stream()))
                        .toList());
        return planned.stream().map(Planned::plan).toList();
    }

    private Planned plan(Release release, Draft draft) {
        Task<Artifact> artifact = Task.start(() -> packer.pack(release));
        TagReader destination = new TagReader(stores.open(release.repository(), access));
        Task<MissingParts> missing = Task.start(() -> MissingParts.from(destination.store(), artifact.join()));
        TagState state = destination.around(release.version(), release.tags());
        Task<List<Finding>> advice = Task.start(() -> {
            List<Finding> findings = new ArrayList<>(
                    draft.checksVersionStep()
                            ? StepCheck.findings(release, destination, state, verdict.log())
                            : List.of());
            draft.index()
                    .flatMap(update -> signatureFinding(release, update.current(), destination, state))
                    .ifPresent(findings::add);
            return findings;
        });
        return new Planned(
                new Planner(destination, state, force)
                        .push(artifact.join(), missing.join(), release.version(), release.tags()),
                advice.join());
    }

    private Optional<Finding> signatureFinding(Release release, Index index, TagReader destination, TagState state) {
        if (signer.isEmpty()) {
            return index.entry(release.name())
                    .filter(entry ->
                            entry.signature().isPresent() && !state.versions().contains(release.version()))
                    .map(entry -> FindingId.SIGNATURE_NOT_MADE.at(
                            entry.location("signature"),
                            "the index demands a signature of " + release.name()
                                    + ", so this version cannot be installed until it has one",
                            "Add --sign-key or --sign-keyless, which sign before any tag moves."));
        }
        return signer.get().policy().isPresent()
                ? signer.get().olderUnsigned(destination, state, Set.of(release.version()), Location.of(index.name()))
                : signer.get().unindexed(index, release.name());
    }
}
