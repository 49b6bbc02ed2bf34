package dev.fpub.command.promote;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.command.push.IndexUpdate;
import dev.fpub.command.push.ProjectSource;
import dev.fpub.command.push.PushPlan;
import dev.fpub.command.sign.SignatureCoverage;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.deployment.DeploymentGate;
import dev.fpub.publishing.follow.Install;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.follow.TagMoves;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.Descriptions;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.Planner;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.publishing.remote.DependencyCheck;
import dev.fpub.publishing.remote.PublishedRelease;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Compares a staged or published release with the project's registry, and writes nothing.
 *
 * @param targets all of the project's artifacts, where it publishes them
 * @param installs tells what came with the releases of the rules of a name
 */
record PromotionPlanner(
        Destinations destinations,
        ProjectSource.Listing listing,
        Optional<SigningSetup> signing,
        List<Address> targets,
        Function<String, InstallReader> installs,
        DeploymentGate gate,
        Stores stores,
        Stores.Access access,
        Log log) {

    /** The plan has one artifact for each member of the release, in its order. */
    record Result(PublishedRelease release, PushPlan plan) {}

    private record Planned(Plan plan, List<Finding> findings) {}

    Result plan(PublishedRelease release, Promotion.Request request) {
        Project project = destinations.project();
        Descriptions descriptions = new Descriptions(project, listing.metadata());
        IndexUpdate index = new IndexUpdate(
                project.indexFile(),
                project.index(),
                release.members().stream()
                        .map(member -> descriptions.entry(
                                target(member), member.artifact().root().annotations()))
                        .toList(),
                request.staging().isPresent() ? listing.writesIndex() : /* writesIndex= */ false);
        List<Planned> planned =
                Parallel.map(release.members(), member -> plan(member, release.version(), request, index));
        List<Plan> plans = planned.stream().map(Planned::plan).toList();

        List<Finding> findings = new ArrayList<>(dependencies(release, request));
        planned.forEach(each -> findings.addAll(each.findings));
        DeploymentGate.Report deployments = gate.after(
                IntStream.range(0, plans.size())
                        .mapToObj(i -> new DeploymentGate.Move(
                                plans.get(i), release.members().get(i)::artifact))
                        .toList(),
                DeploymentGate.Tests.OF_ANY_COMMIT);
        findings.addAll(deployments.findings());
        return new Result(
                release,
                new PushPlan(plans, index.prepare(signing, () -> plans, log), findings, deployments.verdicts()));
    }

    private Planned plan(
            PublishedRelease.Member member, Version version, Promotion.Request request, IndexUpdate index) {
        Address target = target(member);
        refuseYanked(member.state(), member.address().repository(), version);
        List<String> tags = Stream.concat(
                        request.staging().stream().flatMap(any -> Tags.standard(version).stream()),
                        request.channels().stream())
                .distinct()
                .toList();
        TagReader reader = new TagReader(stores.open(target.repository(), access));
        TagState state = reader.around(version, tags);
        refuseYanked(state, target.repository(), version);
        Planner planner = new Planner(reader, state, /* force= */ false);
        Plan plan = request.staging().isEmpty()
                ? planner.retag(version, tags)
                : planner.copy(member.artifact(), member.address().repository(), version, tags);
        List<Finding> findings = new ArrayList<>();
        if (index.writesIndex()
                && index.current()
                        .entry(target.name())
                        .filter(entry -> entry.isAt(member.address().repository()))
                        .isEmpty()) {
            findings.addAll(destinations
                    .listing(target.name(), target.type(), target.repository())
                    .findings());
        }
        SignatureCoverage signatures = new SignatureCoverage(reader, state, target.name());
        // Moving a channel signs nothing.
        if (signing.isEmpty() || request.staging().isEmpty()) {
            signatures
                    .unsigned(
                            plan,
                            index.entryFor(target.name(), target.repository()),
                            member.reader().store())
                    .ifPresent(findings::add);
        } else if (index.writesIndex()) {
            findings.addAll(signatures.indexed(index.current(), signing.get(), version::equals));
        }
        findings.addAll(ofMoves(member, new TagMoves(plan, reader, Location.NOWHERE)));
        return new Planned(plan, findings);
    }

    private List<Finding> ofMoves(PublishedRelease.Member member, TagMoves moves) {
        Artifact artifact = member.artifact();
        if (artifact.type() != ArtifactType.RULESFILE || !moves.leaveAnyRelease()) {
            return moves.ofPlugin(artifact.config().requirements());
        }
        InstallReader reader = installs.apply(member.name());
        Install fresh =
                reader.read(artifact, stores, target(member).repository().host());
        return moves.ofRules(fresh.load(fresh.rules(), List.of()), reader, stores);
    }

    private static void refuseYanked(TagState state, Repository repository, Version version) {
        if (state.isYanked(version)) {
            throw Failure.refused(
                    repository.at(version) + " is yanked",
                    "Promote another version; `fpub tags " + repository + "` lists them.");
        }
    }

    /** The project's own artifacts must be where the release goes. Others are looked up as for a push. */
    private List<Finding> dependencies(PublishedRelease release, Promotion.Request request) {
        Set<Need> promoted = release.members().stream()
                .map(member -> new Need(member.name(), release.version().toString()))
                .collect(toSet());
        Set<Need> own = new HashSet<>();
        List<Finding> findings = new ArrayList<>();
        for (PublishedRelease.Member member : release.members()) {
            for (Dependency dependency : member.artifact().config().dependencies()) {
                Need need = dependency.need();
                targets.stream()
                        .filter(sibling ->
                                sibling.name().equals(need.name()) && own.add(need) && !promoted.contains(need))
                        .flatMap(sibling -> obstacle(sibling.repository(), need).stream())
                        .forEach(obstacle -> findings.add(FindingId.DEPENDENCY_MISSING.at(
                                Location.NOWHERE,
                                member.name() + " depends on the project's " + need + ", but " + obstacle,
                                "Publish or promote that version first, or promote another release.")));
            }
        }
        if (request.staging().isPresent()) {
            MergedIndexes indexes = MergedIndexes.of(
                    listing.dependencyIndexes().get(), destinations.project().index());
            findings.addAll(new DependencyCheck(indexes, new ArtifactCache(stores, Stores.Access.READ))
                    .before(
                            release.members().stream()
                                    .map(member -> new DependencyCheck.Dependant(
                                            member.name(),
                                            List.of(),
                                            member.artifact().config().dependencies(),
                                            Location.NOWHERE))
                                    .toList(),
                            own));
        }
        return findings;
    }

    private Optional<String> obstacle(Repository repository, Need need) {
        Store store = stores.toRead(repository);
        if (store.manifest(Reference.checkedTag(need.version())).isEmpty()) {
            return Optional.of(repository.at(need.version()) + " does not exist");
        }
        return need.semantic()
                .flatMap(version -> store.manifest(Tags.yankMarker(version)))
                .map(marker -> "that is yanked");
    }

    private Address target(PublishedRelease.Member member) {
        return targets.stream()
                .filter(address -> address.name().equals(member.name()))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        member.name() + " is in the index, but is not this project's", "Leave it out of --only."));
    }
}
