package dev.fpub.command.push;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Task;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.command.snippet.Deliverable;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The whole of a push, in order. {@code push} and {@code build} run it, a dry run stops after the plan, and
 * {@code check} after the checks that need no registry.
 *
 * @param storesFor gives the stores for a push to the named registry host
 */
public record Push(
        Function<String, Stores> storesFor,
        Packer packer,
        boolean force,
        Optional<SigningSetup> signing,
        FindingPolicy policy,
        Log log) {

    /** The artifacts that a push published or would publish, the index that lists them, and where their rules load. */
    public record Result(
            List<Outcome> outcomes,
            Optional<Path> index,
            List<String> verdicts,
            List<Deliverable> deliverables,
            Map<String, PluginSetup> setups,
            boolean matchesAll) {}

    /** Publishes releases. Nothing is written until all of them have passed their checks. */
    public Result run(ReleaseSource source) {
        Draft draft = read(source, Stores.Access.WRITE);
        Stores stores = storesFor.apply(draft.host());
        Publisher.SignatureStage signatures =
                signing.map(setup -> setup.stage(draft.host())).orElse(Publisher.SignatureStage.NONE);
        PushPlan plan = plan(draft, stores, Stores.Access.WRITE);
        signing.ifPresent(setup -> policy.enforce(setup.keyFindings(draft.host(), plan.artifacts()), log));
        List<Outcome> outcomes = new Publisher(stores, log).apply(plan.artifacts(), signatures);
        plan.index().ifPresent(index -> index.write(log));

        policy.report(new PackageVisibility(stores, log).findings(plan.artifacts()), log);
        return result(draft, plan, outcomes);
    }

    /** Makes the same checks and the same plan as {@link #run}, with no right to write and no need of a secret. */
    public Result dryRun(ReleaseSource source) {
        Draft draft = read(source, Stores.Access.READ);
        signing.ifPresent(setup -> setup.rehearse(draft.host()));
        PushPlan plan = plan(draft, storesFor.apply(draft.host()), Stores.Access.READ);
        return result(draft, plan, PlanText.dryRun(plan.artifacts(), log));
    }

    private Draft read(ReleaseSource source, Stores.Access access) {
        if (source.requiresSignature()) {
            SigningSetup.require(signing, /* dryRun= */ access == Stores.Access.READ, log);
        }
        warmUp(source, access);
        return source.read();
    }

    /** Logs in to the registry while the files are read. A failure is left for the real requests to meet. */
    private void warmUp(ReleaseSource source, Stores.Access access) {
        Task.detach(() -> {
            source.registry().ifPresent(host -> storesFor.apply(host).connect(host, access));
            // Compression comes second: it would starve the handshake, for which every later request waits.
            packer.begin();
        });
        Task.detach(() -> source.destination()
                .ifPresent(repository -> storesFor
                        .apply(repository.host())
                        .open(repository, access)
                        .warmUp()));
    }

    /** A later fpub may refuse what an earlier one published, so findings stop only a push that would publish. */
    private PushPlan plan(Draft draft, Stores stores, Stores.Access access) {
        PushPlanner planner = new PushPlanner(stores, access, packer, force, signing, log);
        List<Finding> local = draft.inspection().findings();
        if (policy.stopsAny(local)) {
            Optional<PushPlan> repeated = repeated(draft, planner);
            if (repeated.isPresent()) {
                return judged(draft, repeated.get(), local);
            }
        }
        policy.enforce(local, log);
        return judged(draft, planner.plan(draft), List.of());
    }

    private PushPlan judged(Draft draft, PushPlan plan, List<Finding> unreported) {
        List<Finding> findings =
                Stream.concat(unreported.stream(), plan.findings().stream()).toList();
        if (policy.stopsAny(findings)
                && draft.mayBeRerun()
                && plan.changesNothing()
                && !endangerIndex(findings, plan.index())) {
            policy.report(findings.stream().map(Finding::asWarning).toList(), log);
            log.notice(
                    "this release is published already, so these findings do not stop it; they would stop a new version");
        } else {
            policy.enforce(findings, log);
        }
        plan.verdicts().forEach(log::step);
        return plan;
    }

    /** The plan of a release that is published just so. Whatever keeps fpub from telling that leaves the findings to stop it. */
    private static Optional<PushPlan> repeated(Draft draft, PushPlanner planner) {
        try {
            return draft.mayBeRerun() && draft.releases().stream().allMatch(planner::hasFirstTag)
                    ? Optional.of(planner.plan(draft)).filter(PushPlan::changesNothing)
                    : Optional.empty();
        } catch (Failure notTheSame) {
            return Optional.empty();
        }
    }

    private boolean endangerIndex(List<Finding> findings, Optional<PreparedIndex> index) {
        return index.filter(prepared -> !prepared.isCurrent())
                .filter(prepared -> policy.stopsAny(findings.stream()
                        .filter(finding -> finding.location()
                                .file()
                                .equals(prepared.before().name()))
                        .toList()))
                .isPresent();
    }

    private static Result result(Draft draft, PushPlan plan, List<Outcome> outcomes) {
        List<Release> releases = draft.releases();
        List<Deliverable> deliverables = IntStream.range(0, releases.size())
                .mapToObj(i -> Deliverable.of(
                        outcomes.get(i),
                        releases.get(i).variants().get(0).payload().files(),
                        releases.get(i).needs(),
                        draft.candidates().get(i).base(),
                        draft.candidates()
                                .get(i)
                                .installs()
                                .flatMap(InstallReader::plugin)
                                .isPresent()))
                .toList();
        return new Result(
                outcomes,
                plan.indexFile(),
                Stream.concat(draft.inspection().verdicts().stream(), plan.verdicts().stream())
                        .toList(),
                deliverables,
                draft.candidates().stream()
                        .collect(Collectors.toMap(each -> each.release().name(), Draft.Candidate::setup)),
                draft.inspection().rulesfiles().stream()
                        .anyMatch(rules -> rules.loaded().deployment().config().matchesAll()));
    }
}
