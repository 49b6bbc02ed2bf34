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
import dev.fpub.publishing.deployment.DeploymentGate;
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
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Packs each release and compares it with the registry. It writes nothing, and does what it can at the same time. */
record PushPlanner(
        Stores stores, Stores.Access access, Packer packer, boolean force, Optional<SigningSetup> signing, Log log) {
    private record Planned(Plan plan, Artifact artifact, List<Finding> findings) {}

    PushPlan plan(Draft draft) {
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
        Task<List<Planned>> planning = Task.start(() -> Parallel.map(
                draft.candidates(),
                candidate -> plan(
                        candidate,
                        draft.inspection()
                                .rulesNamed(candidate.release().name())
                                .map(DeployedRules::loaded),
                        draft.index())));
        Supplier<List<Plan>> plans =
                () -> planning.join().stream().map(Planned::plan).toList();
        Task<Optional<PreparedIndex>> index =
                Task.start(() -> draft.index().flatMap(update -> update.prepare(signing, plans, log)));

        List<DeploymentGate.Move> moves = planning.join().stream()
                .map(each -> new DeploymentGate.Move(each.plan, each::artifact))
                .toList();
        DeploymentGate.Report deployments = draft.gate()
                .map(gate -> gate.after(moves, DeploymentGate.Tests.OF_THE_RELEASE))
                .orElse(DeploymentGate.Report.NONE);
        return new PushPlan(
                plans.get(),
                index.join(),
                Stream.of(
                                dependencies.join().stream(),
                                planning.join().stream().flatMap(each -> each.findings.stream()),
                                deployments.findings().stream())
                        .flatMap(Function.identity())
                        .toList(),
                deployments.verdicts());
    }

    boolean hasFirstTag(Release release) {
        return stores.toRead(release.repository())
                .manifest(release.tags().get(0))
                .isPresent();
    }

    private Planned plan(Draft.Candidate candidate, Optional<LoadedRules> rules, Optional<IndexUpdate> index) {
        Release release = candidate.release();
        Task<Artifact> artifact = Task.start(() -> packer.pack(release));
        TagReader destination = new TagReader(stores.open(release.repository(), access));
        StoredParts stored = new StoredParts(destination.store());
        Task<MissingParts> missing = Task.start(() -> MissingParts.from(stored, artifact.join()));

        TagState state = destination.around(release.version(), release.tags());
        if (release.variants().stream().anyMatch(variant -> variant.payload().isLarge())) {
            state.tagOf(release.version())
                    .flatMap(state::target)
                    .ifPresent(published -> Task.detach(() -> stored.askAbout(published.digest())));
        }
        SignatureCoverage signatures = new SignatureCoverage(destination, state, release.name());
        Task<List<Finding>> ofHistory = Task.start(() -> ofHistory(candidate, rules, signatures, index));

        Plan plan = new Planner(destination, state, force)
                .push(artifact.join(), missing.join(), release.version(), release.tags());

        List<Supplier<List<Finding>>> checks = List.of(
                ofHistory::join,
                () -> unsigned(candidate, plan, signatures, index),
                () -> ofMoves(candidate, rules, new TagMoves(plan, destination, release.location())));
        return new Planned(plan, artifact.join(), Parallel.flatMap(checks, Supplier<List<Finding>>::get));
    }

    /** Compares the release with the earlier ones, and their signatures with this run's. */
    private List<Finding> ofHistory(
            Draft.Candidate candidate,
            Optional<LoadedRules> rules,
            SignatureCoverage signatures,
            Optional<IndexUpdate> index) {
        Release release = candidate.release();
        EarlierReleases earlier = new EarlierReleases(release, signatures.repository(), signatures.state());
        List<Supplier<List<Finding>>> comparisons = new ArrayList<>();
        if (rules.isPresent() && candidate.lineage() == Draft.Lineage.FOLLOWS_LAST_RELEASE) {
            comparisons.add(() -> earlier.ofStep(rules.get(), candidate.base(), log));
        }
        if (rules.isPresent() && candidate.lineage() != Draft.Lineage.NONE) {
            comparisons.add(() -> earlier.ofOutsideNames(rules.get(), dependsOnRules(release, rules.get())));
        }
        if (candidate.lineage().isRelease()) {
            comparisons.add(earlier::ofFiles);
        }
        if (signing.isPresent() && index.isPresent() && index.get().writesIndex()) {
            comparisons.add(() -> signatures.indexed(index.get().current(), signing.get(), release.version()::equals));
        }
        return Parallel.flatMap(comparisons, Supplier<List<Finding>>::get);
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
