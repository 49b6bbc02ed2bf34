package dev.fpub.command.yank;

import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.Retagging;
import dev.fpub.publishing.publish.Siblings;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.publishing.remote.PublishedRelease;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The job of {@code fpub yank}: takes every tag that moves off all the artifacts of a release. */
public record Yank(
        AddressBook addresses,
        Function<String, Stores> storesFor,
        Rollback rollback,
        BaseReader bases,
        Optional<PluginLoader> loader,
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

    /** What was yanked, and what is left for those who have installed it. */
    public record Result(Version version, List<Yanked> artifacts, List<String> byHand) {}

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
        List<Outcome> outcomes =
                dryRun ? PlanText.dryRun(plans, log) : new Publisher(stores, log).retag(plans, retaggings);
        policy.report(rollback.findings(retaggings, version, log), log);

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
            RollbackAdvice advice = new RollbackAdvice(member, version, retaggings.get(i), log);
            byHand.addAll(advice.sentences());
            if (member.artifact().type() == ArtifactType.RULESFILE) {
                byHand.addAll(
                        advice.ofFollowers(own, InstallReader.of(member.name(), addresses, bases, loader), stores));
            }
        }
        byHand.add("Those who pin " + version
                + " or its digest stay on it, and each mirror keeps it until `fpub copy` runs again.");
        return new Result(version, yanked, byHand);
    }
}
