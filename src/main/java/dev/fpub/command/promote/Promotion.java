package dev.fpub.command.promote;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.command.push.PackageVisibility;
import dev.fpub.command.push.ProjectSource;
import dev.fpub.command.push.Push;
import dev.fpub.command.push.PushPlan;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.command.snippet.Deliverable;
import dev.fpub.publishing.deployment.DeploymentGate;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.remote.PublishedRelease;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.signing.Signature;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The job of {@code fpub promote}: copies a release from staging with its digests and signatures, and moves channels
 * to it. Its plans are applied as a push's are.
 */
public record Promotion(
        Destinations destinations,
        Function<String, Stores> storesFor,
        ProjectSource.Listing listing,
        Optional<SigningSetup> signing,
        Set<Signature.Format> formats,
        DeploymentReader deployments,
        FindingPolicy policy,
        Log log) {

    /**
     * Which release to promote, and how.
     *
     * @param staging the HOST/PATH to copy it from; without one, it must be published already
     */
    public record Request(String versionOrTag, List<String> only, Optional<String> staging, List<String> channels) {
        public Request {
            if (staging.isEmpty() && channels.isEmpty()) {
                throw Failure.usage(
                        "promote needs --from or --to-tag",
                        "Give --from HOST/PATH to copy from staging, or --to-tag stable.");
            }
            for (String tag : channels) {
                if (!Tags.isChannel(Reference.checkedTag(tag))) {
                    throw Failure.usage(
                            "'" + tag
                                    + "' is no channel: it reads as a version, a commit, or a tag that fpub moves itself",
                            "Use a word such as stable. `fpub tags --repair` puts latest, X and X.Y where they belong.");
                }
            }
        }
    }

    public Push.Result run(Request request, boolean dryRun) {
        Optional<AddressBook> staging = request.staging()
                .map(base -> new AddressBook(new Destinations(destinations.project(), Optional.of(base))));
        AddressBook production = production(staging);
        List<Address> targets = production.of(List.of());
        Stores stores = storesFor.apply(targets.get(0).repository().host());
        PublishedRelease release = PublishedRelease.find(
                staging.orElse(new AddressBook(destinations)), request.versionOrTag(), request.only(), stores);
        PromotionPlanner.Result planned = new PromotionPlanner(
                        destinations,
                        listing,
                        signing,
                        targets,
                        name -> InstallReader.of(name, production, deployments.bases(), deployments.loader()),
                        DeploymentGate.of(deployments, destinations),
                        stores,
                        Stores.Access.toPublish(dryRun),
                        log)
                .plan(release, request);
        PushPlan plan = planned.plan();
        policy.enforce(plan.findings(), log);
        plan.verdicts().forEach(log::step);
        if (staging.isPresent() && destinations.project().file().sign().isRequired() && copiesUnsigned(planned)) {
            SigningSetup.require(signing, dryRun, log);
        }
        if (dryRun) {
            return result(planned, PlanText.dryRun(plan.artifacts(), log));
        }

        Publisher.SignatureStage signatures =
                staging.isEmpty() ? Publisher.SignatureStage.NONE : signatures(planned, stores);
        List<Outcome> outcomes = new Publisher(stores, log).apply(plan.artifacts(), signatures);
        plan.index().ifPresent(index -> index.write(log));
        policy.report(new PackageVisibility(stores, log).findings(plan.artifacts()), log);
        return result(planned, outcomes);
    }

    private static boolean copiesUnsigned(PromotionPlanner.Result planned) {
        return planned.plan().artifacts().stream()
                        .anyMatch(plan -> plan.outcome().changed())
                && planned.release().members().stream()
                        .anyMatch(member -> Signature.find(
                                        member.reader().store(),
                                        member.artifact().digest())
                                .isEmpty());
    }

    /** A staging push without --no-index has pointed the index at staging, so the index cannot say where to go. */
    private AddressBook production(Optional<AddressBook> staging) {
        List<Address> staged = staging.map(addresses -> addresses.of(List.of())).orElse(List.of());
        return Stream.of(
                        destinations,
                        new Destinations(
                                destinations.project(), destinations.explicit().or(destinations::ownRegistry)))
                .map(AddressBook::new)
                .filter(addresses -> Collections.disjoint(addresses.of(List.of()), staged))
                .findFirst()
                .orElseThrow(
                        () -> Failure.usage(
                                "--from names the registry that the project publishes to",
                                "Give the staging registry to --from, and the other to --registry or as `registry` in fpub.yaml."));
    }

    /** Staging's signatures are copied. A key is needed only if they are not yet those that the settings ask for. */
    private Publisher.SignatureStage signatures(PromotionPlanner.Result planned, Stores stores) {
        List<PublishedRelease.Member> members = planned.release().members();
        String host = planned.plan().artifacts().get(0).repository().host();
        Publisher.SignatureStage added = signing.filter(setup -> setup.canSign(host)
                        || !members.stream()
                                .allMatch(member -> setup.hasSigned(
                                        member.reader().store(),
                                        member.artifact().digest())))
                .map(setup -> {
                    policy.enforce(setup.keyFindings(host, planned.plan().artifacts()), log);
                    return setup.stage(host);
                })
                .orElse(Publisher.SignatureStage.NONE);
        Publisher.SignatureStage copied = Publisher.SignatureStage.copyingFrom(stores, formats);
        return (plan, store) -> {
            boolean wasCopied = copied.write(plan, store);
            return added.write(plan, store) || wasCopied;
        };
    }

    private Push.Result result(PromotionPlanner.Result planned, List<Outcome> outcomes) {
        List<PublishedRelease.Member> members = planned.release().members();
        List<Deliverable> deliverables = Parallel.map(
                IntStream.range(0, members.size()).boxed().toList(),
                i -> Deliverable.of(
                        outcomes.get(i),
                        members.get(i).artifact(),
                        members.get(i)
                                .address()
                                .component()
                                .flatMap(Component::plugin)
                                .isPresent()));
        return new Push.Result(
                outcomes,
                planned.plan().indexFile(),
                planned.plan().verdicts(),
                deliverables,
                Map.of(),
                destinations.project().file().checking().deployment().matchesAll());
    }
}
