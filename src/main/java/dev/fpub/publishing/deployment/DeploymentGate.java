package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.loader.Verdict;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.startup.Delivered;
import dev.fpub.publishing.startup.References;
import dev.fpub.publishing.startup.StandIns;
import dev.fpub.publishing.startup.Supply;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Starts each deployment that installs or follows a tag as it will be once that tag has moved, and runs the tests there. */
public record DeploymentGate(NamedDeployments deployments) {
    private static final int MOST_SHOWN = 5;

    public static DeploymentGate of(DeploymentReader reader, Destinations destinations) {
        return new DeploymentGate(new NamedDeployments(new Setups(reader, Setups.Flags.NONE), destinations));
    }

    /** A plan, and the artifact that its tags will lead to. */
    public record Move(Plan plan, Supplier<Artifact> artifact) {
        List<String> tags() {
            return plan.moves().stream()
                    .filter(TagMove::isWritten)
                    .map(TagMove::tag)
                    .toList();
        }
    }

    /** {@code verdicts} has a line for each deployment. */
    public record Report(List<Finding> findings, List<String> verdicts) {
        public static final Report NONE = new Report(List.of(), List.of());
    }

    /** Whether the work tree's tests are the release's own. */
    public enum Tests {
        OF_THE_RELEASE,
        /** They may be newer, so a case does not count if it fails both today and on the release alone. */
        OF_ANY_COMMIT
    }

    public Report after(List<Move> moves, Tests tests) {
        List<Report> each = Parallel.map(deployments.chosen(), spec -> after(moves, tests, deployments.describe(spec)));
        return new Report(
                each.stream().flatMap(report -> report.findings.stream()).toList(),
                each.stream().flatMap(report -> report.verdicts.stream()).toList());
    }

    private Report after(List<Move> moves, Tests tests, NamedDeployments.Described described) {
        Set<String> reached = new LinkedHashSet<>();
        Supply supply = deployments.published(standIns(moves, reached));
        String name = described.spec().name();
        if (!References.leadToStandIn(described.setup(), supply)) {
            return new Report(List.of(), List.of(name + ": follows no tag that moves"));
        }
        Setups.Started started = deployments.start(described, supply);
        String once = "once " + String.join(" and ", reached) + ", the deployment " + name;
        Verdict verdict = started.rules().loaded().verdict();
        List<Finding> findings = new ArrayList<>();
        verdict.obstacles().stream()
                .limit(MOST_SHOWN)
                .forEach(error -> findings.add(error.retold(
                        FindingId.DEPLOYMENT_BROKEN, once + " would not start: " + error.message(), error.fix())));
        if (verdict.obstacles().isEmpty()) {
            if (!verdict.sentence().startsWith("loads")) {
                findings.add(FindingId.DEPLOYMENT_UNCHECKED.at(
                        described.spec().location(),
                        once + " is " + verdict.sentence(),
                        "Run `fpub check --deployment " + name + "` to see what is open."));
            }
            findings.addAll(tested(started, described, tests, once));
        }
        boolean failsTest = verdict.obstacles().isEmpty() && findings.stream().anyMatch(Finding::isError);
        return new Report(
                findings, List.of(name + ": " + verdict.sentence() + (failsTest ? ", but fails a test" : "")));
    }

    /** {@code reached} is told each move that a reference leads to. A name that its index lacks is one that this release adds. */
    private StandIns standIns(List<Move> moves, Set<String> reached) {
        return (reference, repository, location) -> moves.stream()
                .filter(move -> move.tags().contains(reference.selector()))
                .filter(move -> (reference.repository().isPresent()
                                || reference.name().equals(move.plan.artifact().name()))
                        && repository.get().map(move.plan.repository()::equals).orElse(true))
                .findFirst()
                .map(move -> {
                    reached.add(move.plan.artifact().name() + ":" + reference.selector() + " leads to "
                            + move.plan.version());
                    Artifact artifact = move.artifact.get();
                    Optional<RulesFiles> rules = artifact.type() == ArtifactType.RULESFILE
                            ? Optional.of(artifact.rules())
                            : Optional.empty();
                    return Delivered.of(
                            new RulesLocator.Current(artifact, rules),
                            deployments.setups().deployments().loader(),
                            location);
                });
    }

    private List<Finding> tested(
            Setups.Started started, NamedDeployments.Described described, Tests tests, String once) {
        TestFiles files = DeploymentTests.checked(deployments.project().tests(), deployments.project());
        DeploymentTests run = DeploymentTests.run(files, started);
        List<Finding> failures = new ArrayList<>(run.failures());
        if (tests == Tests.OF_ANY_COMMIT && !failures.isEmpty()) {
            DeploymentTests today =
                    DeploymentTests.run(files, deployments.start(described, deployments.published(StandIns.NONE)));
            DeploymentTests alone = DeploymentTests.run(files, alone(started));
            failures.removeIf(failure -> failsToo(failure, today, files) && failsToo(failure, alone, files));
        }
        Stream<Finding> notRun = Stream.of(
                        files.problems(),
                        run.problems(),
                        failures.stream()
                                .filter(failure -> failure.id() == FindingId.TEST_NOT_RUN)
                                .toList())
                .flatMap(List::stream)
                .map(problem -> problem.retold(
                        FindingId.DEPLOYMENT_UNCHECKED,
                        "a test did not run on the deployment " + started.name() + ": " + problem.message(),
                        problem.fix()));
        Stream<Finding> failed = failures.stream()
                .filter(failure -> failure.id() != FindingId.TEST_NOT_RUN)
                .limit(MOST_SHOWN)
                .map(
                        failure -> failure.retold(
                                FindingId.DEPLOYMENT_BROKEN,
                                once + " would fail a test: " + failure.message(),
                                run.unmet().contains(failure)
                                        ? failure.fix()
                                        : "Correct the deployment's files or the release. If the test need not hold there, list the deployments that it holds for under its key `deployments`."));
        return Stream.concat(failed, notRun).toList();
    }

    /** A missing rule is reported on its test's line, and any other failure on its case's. */
    private static boolean failsToo(Finding failure, DeploymentTests other, TestFiles files) {
        Set<Location> places = new HashSet<>(Set.of(failure.location()));
        files.tests().stream()
                .filter(test ->
                        test.cases().stream().anyMatch(each -> each.location().equals(failure.location())))
                .forEach(test -> places.add(test.location()));
        return other.deployment().evaluators().isEmpty()
                || other.failures().stream().anyMatch(found -> places.contains(found.location()));
    }

    /** The artifacts that the deployment installs, without its own files and settings. */
    private LoadedRulesfile alone(Setups.Started started) {
        Deployment whole = started.rules().loaded().deployment();
        Stream<LoadedFile> installed =
                started.startup().installed().stream().flatMap(artifact -> artifact.rules().stream());
        List<LoadedFile> files = Stream.concat(
                        whole.files().stream().filter(file -> file.origin() == Node.Origin.BASE),
                        installed.filter(file -> !whole.files().contains(file)))
                .toList();
        Deployment plain = Deployment.of(files, whole.base().isComplete())
                .with(whole.plugins())
                .on(whole.falco())
                .with(FalcoConfig.matching(
                        deployments.project().file().checking().deployment().matchesAll()));
        return LoadedRulesfile.of(started.name(), plain.load())
                .runBy(started.rules().plugins().get())
                .asDeployment(started.name());
    }
}
