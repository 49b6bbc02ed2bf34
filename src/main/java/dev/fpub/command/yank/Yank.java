package dev.fpub.command.yank;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.deployment.DeploymentGate;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.publish.Siblings;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.remote.PublishedRelease;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** The job of {@code fpub yank}: takes every tag that moves off all the artifacts of a release. */
public record Yank(
        AddressBook addresses,
        Function<String, Stores> storesFor,
        Predicate<String> isPlain,
        Rollback rollback,
        DeploymentReader deployments,
        FindingPolicy policy,
        Log log) {

    /**
     * One artifact's part in the rollback.
     *
     * @param outcomes its marker, and the tags that each other version takes over
     * @param stranded the tags that have no other version to go to
     */
    public record Yanked(
            Address address, Digest digest, List<Outcome> outcomes, List<String> stranded, boolean changed) {}

    /** What was yanked, and what is left for those who have installed it. {@code verdicts} has a line for each deployment. */
    public record Result(Version version, List<Yanked> artifacts, List<String> byHand, List<String> verdicts) {}

    public Result run(String versionOrTag, List<String> only, boolean dryRun) {
        List<Address> all = addresses.of(List.of());
        Stores stores = storesFor.apply(all.get(0).repository().host());
        PublishedRelease release = PublishedRelease.find(addresses, versionOrTag, only, stores);
        Version version = release.version();
        List<PublishedRelease.Member> members = release.members();

        Siblings siblings = Siblings.in(stores, Address.repositories(all));
        List<Retagging> retaggings = Parallel.map(members, member -> {
            TagReader reader = new TagReader(member.reader().store(), siblings);
            return Retagging.of(reader, reader.whole(), List.of(version)).sendingChannelsTo(rollback.channelsTo());
        });
        List<Plan> plans = Parallel.flatMap(retaggings, each -> each.plans(each.tags(Retagging.Scope.YANKED)));
        policy.enforce(
                new YankGaps(stores, all, log)
                        .after(
                                members.stream()
                                        .map(member -> member.address().repository())
                                        .toList(),
                                version),
                log);
        DeploymentGate.Report rolledBack = onDeployments(plans, stores);
        List<Outcome> outcomes =
                dryRun ? PlanText.dryRun(plans, log) : new Publisher(stores, log).retag(plans, retaggings);
        policy.report(rollback.findings(retaggings, version, log), log);
        policy.report(rolledBack.findings(), log);
        rolledBack.verdicts().forEach(log::step);

        List<Yanked> yanked = new ArrayList<>();
        List<String> byHand = new ArrayList<>();
        for (int i = 0; i < members.size(); i++) {
            PublishedRelease.Member member = members.get(i);
            List<Outcome> own = outcomes.stream()
                    .filter(outcome ->
                            outcome.repository().equals(member.address().repository()))
                    .toList();
            boolean noted = !dryRun
                    && rollback.keepReason(
                            stores.open(member.address().repository(), Stores.Access.WRITE),
                            member.artifact(),
                            version);
            yanked.add(new Yanked(
                    member.address(),
                    member.artifact().digest(),
                    own,
                    retaggings.get(i).stranded(),
                    noted || own.stream().anyMatch(Outcome::changed)));
            RollbackAdvice advice = new RollbackAdvice(
                    member,
                    version,
                    retaggings.get(i),
                    isPlain.test(member.address().repository().host()),
                    log);
            byHand.addAll(advice.sentences());
            if (member.artifact().type() == ArtifactType.RULESFILE) {
                byHand.addAll(advice.ofFollowers(
                        own,
                        InstallReader.of(member.name(), addresses, deployments.bases(), deployments.loader()),
                        stores));
            }
        }
        byHand.add("Those who pin " + version
                + " or its digest stay on it, and each mirror keeps it until `fpub copy` runs again.");
        return new Result(version, yanked, byHand, rolledBack.verdicts());
    }

    /** A rollback must go ahead, so whatever is found only warns. */
    private DeploymentGate.Report onDeployments(List<Plan> plans, Stores stores) {
        List<DeploymentGate.Move> moves = plans.stream()
                .map(plan -> new DeploymentGate.Move(
                        plan,
                        () -> Artifact.read(
                                stores.toRead(plan.repository()),
                                plan.artifact().root())))
                .toList();
        try {
            DeploymentGate.Report report = DeploymentGate.of(deployments, addresses.destinations())
                    .after(moves, DeploymentGate.Tests.OF_ANY_COMMIT);
            return new DeploymentGate.Report(
                    report.findings().stream().map(Finding::asWarning).toList(), report.verdicts());
        } catch (Failure unchecked) {
            return new DeploymentGate.Report(
                    List.of(FindingId.DEPLOYMENT_UNCHECKED.at(
                            Location.NOWHERE,
                            "the deployments were not checked: " + unchecked.getMessage(),
                            "Run `fpub verify` after the yank.")),
                    List.of());
        }
    }
}
