package dev.fpub.release;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.Packer;
import dev.fpub.artifact.Release;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.IndexChange;
import dev.fpub.index.PreparedIndex;
import dev.fpub.index.SignaturePolicy;
import dev.fpub.loader.Load;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Log;
import dev.fpub.publish.MissingParts;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Planner;
import dev.fpub.publish.Safeguards;
import dev.fpub.publish.TagReader;
import dev.fpub.publish.TagState;
import dev.fpub.tasks.Parallel;
import dev.fpub.tasks.Task;
import dev.fpub.verify.ArtifactCache;
import dev.fpub.verify.DependencyCheck;
import dev.fpub.verify.EarlierReleases;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Packs each release and compares it with the registry. It writes nothing, and does what it can at the same time. */
record PushPlanner(
        Stores stores,
        Stores.Access access,
        Packer packer,
        Safeguards safeguards,
        Optional<SigningSetup> signing,
        Log log) {
    private record Planned(Plan plan, List<Finding> findings) {}

    PushPlan plan(Draft draft) {
        if (draft.candidates().isEmpty()) {
            throw Failure.refused(
                    "nothing was published: the files could not be read", "Fix the finding that was waived.");
        }
        Task<List<Finding>> dependencies = Task.start(() -> draft.dependencyIndexes()
                .map(indexes -> new DependencyCheck(indexes, new ArtifactCache(stores, Stores.Access.READ))
                        .before(draft.releases()))
                .orElse(List.of()));
        Task<Optional<PreparedIndex>> index = Task.start(() -> draft.index().map(this::prepare));
        List<Planned> planned = Parallel.map(
                draft.candidates(),
                (Draft.Candidate candidate) -> plan(
                        candidate, draft.inspection().loadOf(candidate.release().name()), draft.index()));
        return new PushPlan(
                planned.stream().map(Planned::plan).toList(),
                index.join(),
                Stream.concat(dependencies.join().stream(), planned.stream().flatMap(each -> each.findings.stream()))
                        .toList());
    }

    private PreparedIndex prepare(Draft.IndexUpdate update) {
        Optional<SignaturePolicy> signature = signing.flatMap(SigningSetup::policy);
        List<EntryEdit> edits = update.edits().stream()
                .map(edit -> signature.map(edit::signedBy).orElse(edit))
                .toList();
        return PreparedIndex.of(update.file(), update.current(), IndexChange.of(edits));
    }

    private Planned plan(Draft.Candidate candidate, Optional<Load> rules, Optional<Draft.IndexUpdate> index) {
        Release release = candidate.release();
        Task<Artifact> artifact = Task.start(() -> packer.pack(release));
        TagReader destination = new TagReader(stores.open(release.repository(), access));
        Task<MissingParts> missing = Task.start(() -> MissingParts.from(destination.store(), artifact.join()));
        TagState state = destination.around(release.version(), release.tags());

        EarlierReleases earlier = new EarlierReleases(release, destination, state, log);
        Task<List<Finding>> advice = Task.start(() -> Stream.concat(
                        rules.filter(load -> candidate.lineage() == Draft.Lineage.FOLLOWS_LAST_RELEASE).stream()
                                .flatMap(load -> earlier.sinceLastRelease(load).stream()),
                        index
                                .flatMap(update -> new SignatureCoverage(update.current(), destination, state)
                                        .ofPush(release, signing))
                                .stream())
                .toList());
        Plan plan = new Planner(destination, state, safeguards)
                .push(artifact.join(), missing.join(), release.version(), release.tags());
        List<Finding> ofMoves = safeguards.equals(Safeguards.OFF) ? List.of() : earlier.ofMoves(plan.moves(), rules);
        return new Planned(
                plan, Stream.concat(advice.join().stream(), ofMoves.stream()).toList());
    }
}
