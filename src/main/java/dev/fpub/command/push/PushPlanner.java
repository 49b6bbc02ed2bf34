package dev.fpub.command.push;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.command.sign.SignatureCoverage;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.follow.TagMoves;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.publish.MissingParts;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.Planner;
import dev.fpub.publishing.publish.StoredParts;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.publishing.remote.DependencyCheck;
import dev.fpub.publishing.remote.EarlierReleases;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Packs each release and compares it with the registry. It writes nothing, and does what it can at the same time. */
record PushPlanner(
        Stores stores, Stores.Access access, Packer packer, boolean force, Optional<SigningSetup> signing, Log log) {
    /** A push of which all that could stop it is known. */
    record Decided(List<PendingPlan> artifacts, Optional<PreparedIndex> index, List<Finding> findings) {
        /** Whether every version is published already, with all of its parts and tags. */
        boolean changesNothing() {
            return artifacts.stream()
                    .noneMatch(pending -> pending.decided().outcome().changed());
        }

        /** Waits until every layer is packed. */
        PushPlan complete() {
            return new PushPlan(
                    artifacts.stream().map(pending -> pending.complete().join()).toList(), index, findings);
        }
    }

    Decided plan(Draft draft) {
        if (draft.candidates().isEmpty()) {
            throw Failure.refused(
                    "nothing was published: the files could not be read", "Fix the finding that was waived.");
        }
        Task<List<Finding>> dependencies = Task.start(() -> draft.dependencies()
                .map(known -> new DependencyCheck(known.indexes(), new ArtifactCache(stores, Stores.Access.READ))
                        .before(
                                draft.releases().stream()
                                        .map(DependencyCheck.Dependant::of)
                                        .toList(),
                                known.met()))
                .orElse(List.of()));
        Task<List<PendingPlan>> planning = Task.start(() -> Parallel.map(
                draft.candidates(),
                candidate -> plan(
                        candidate,
                        draft.inspection()
                                .rulesNamed(candidate.release().name())
                                .map(DeployedRules::loaded),
                        draft.index())));
        Supplier<List<Plan>> plans =
                () -> planning.join().stream().map(PendingPlan::decided).toList();
        Task<Optional<PreparedIndex>> index =
                Task.start(() -> draft.index().flatMap(update -> update.prepare(signing, plans, log)));

        List<PendingPlan> planned = planning.join();
        return new Decided(
                planned,
                index.join(),
                Stream.concat(dependencies.join().stream(), planned.stream().flatMap(each -> each.findings().stream()))
                        .toList());
    }

    boolean hasFirstTag(Release release) {
        return stores.toRead(release.repository())
                .manifest(release.tags().get(0))
                .isPresent();
    }

    private PendingPlan plan(Draft.Candidate candidate, Optional<LoadedRules> rules, Optional<IndexUpdate> index) {
        Release release = candidate.release();
        Task<Artifact> artifact = Task.start(() -> packer.pack(release));
        TagReader destination = new TagReader(stores.open(release.repository(), access));
        StoredParts stored = new StoredParts(destination.store());
        Task<MissingParts> missing = Task.start(() -> MissingParts.from(stored, artifact.join()));
        TagState state = destination.around(release.version(), release.tags());
        state.tagOf(release.version())
                .flatMap(state::target)
                .filter(any -> release.variants().stream()
                        .anyMatch(variant -> variant.payload().isLarge()))
                .ifPresent(published -> Task.detach(() -> stored.askAbout(published.digest())));

        SignatureCoverage signatures = new SignatureCoverage(destination, state, release.name());
        EarlierReleases earlier = new EarlierReleases(release, destination, state);
        List<Supplier<List<Finding>>> comparisons = List.of(
                () -> rules.filter(any -> candidate.lineage() == Draft.Lineage.FOLLOWS_LAST_RELEASE)
                        .map(load -> earlier.ofStep(load, candidate.base(), log))
                        .orElse(List.of()),
                () -> rules.filter(any -> candidate.lineage() != Draft.Lineage.NONE)
                        .map(load -> earlier.ofOutsideNames(load, dependsOnRules(release, load)))
                        .orElse(List.of()),
                () -> candidate.lineage().isRelease() ? earlier.ofFiles() : List.of(),
                () -> index.filter(IndexUpdate::writesIndex)
                        .flatMap(update -> signing.map(
                                setup -> signatures.indexed(update.current(), setup, release.version()::equals)))
                        .orElse(List.of()));
        Task<List<Finding>> advice = Task.start(() -> Parallel.flatMap(comparisons, Supplier<List<Finding>>::get));
        Planner planner = new Planner(destination, state, force);
        Task<Plan> complete =
                Task.start(() -> planner.push(artifact.join(), missing.join(), release.version(), release.tags()));
        Plan plan = state.isNew(release.version())
                ? planner.push(packer.outline(release), MissingParts.NOTHING, release.version(), release.tags())
                : complete.join();
        Task<List<Finding>> unsigned = Task.start(() -> unsigned(candidate, plan, signatures, index));
        List<Finding> ofMoves = ofMoves(candidate, rules, new TagMoves(plan, destination, release.location()));
        return new PendingPlan(
                release,
                stored,
                plan,
                complete,
                Stream.of(advice.join(), unsigned.join(), ofMoves)
                        .flatMap(List::stream)
                        .toList());
    }

    private List<Finding> unsigned(
            Draft.Candidate candidate, Plan plan, SignatureCoverage signatures, Optional<IndexUpdate> index) {
        if (signing.isPresent() || candidate.lineage() == Draft.Lineage.NONE) {
            return List.of();
        }
        Optional<Entry> entry =
                index.flatMap(update -> update.entryFor(plan.artifact().name(), plan.repository()));
        // A pull request rehearses a snapshot, and has no secrets.
        boolean isRehearsal = access == Stores.Access.READ && plan.version().isSnapshot();
        return signatures
                .unsigned(plan, entry, signatures.repository().store())
                .map(finding -> isRehearsal ? finding.asWarning() : finding)
                .stream()
                .toList();
    }

    private List<Finding> ofMoves(Draft.Candidate candidate, Optional<LoadedRules> rules, TagMoves moves) {
        List<Finding> findings = candidate.release().type() == ArtifactType.PLUGIN
                ? moves.ofPlugin(candidate.release().needs().requirements())
                : rules.flatMap(load -> candidate.installs().map(installs -> moves.ofRules(load, installs, stores)))
                        .orElse(List.of());
        // Whoever forces a tag back knows that it loses something, but not that it stops a node.
        return findings.stream()
                .filter(finding -> !force || finding.id() == FindingId.FOLLOWERS_BROKEN)
                .toList();
    }

    /** Whatever is not known to be a plugin may be rules. */
    private static boolean dependsOnRules(Release release, LoadedRules load) {
        Set<String> plugins = Stream.concat(
                        Dependency.choicesOf(load.rules().dependencies()).map(Need::name),
                        load.deployment().plugins().own().keySet().stream())
                .collect(toSet());
        return Dependency.choicesOf(release.needs().dependencies())
                .map(Need::name)
                .anyMatch(name ->
                        !plugins.contains(name) && KnownPlugins.named(name).isEmpty());
    }
}
