package dev.fpub.command.diff;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.deployment.NamedDeployments;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.SourceTree;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Compares what two deployments run, or one at two commits or on two charts. */
record DeploymentComparison(Setups setups, Supplier<Destinations> destinations, Log log) {
    /** Empty if a side is no deployment, and no flag names one. */
    Optional<List<Difference>> between(Operand before, Operand after) {
        Setups.Flags flags = setups.flags();
        List<String> charts = flags.charts();
        if (charts.size() > 2) {
            throw Failure.usage(
                    "--chart is given " + charts.size() + " times",
                    "Give it once, or for the old side and then the new.");
        }
        boolean isFlagged = !flags.values().isEmpty() || !flags.names().isEmpty();
        Operand old = before instanceof Operand.Absent && isFlagged && charts.size() < 2 ? head() : before;
        Setups was = side(old, charts.stream().findFirst());
        Setups is = side(after, charts.stream().reduce((first, second) -> second));
        if (!flags.names().isEmpty()) {
            return Optional.of(new NamedDeployments(is, destinations.get())
                    .chosen().stream()
                            .map(spec ->
                                    difference(spec.name(), old, after, named(spec, old, was), named(spec, after, is)))
                            .toList());
        }
        List<SourceTree.Source> oldFiles = files(old);
        List<SourceTree.Source> newFiles = files(after);
        if (!isFlagged
                && Stream.of(oldFiles, newFiles)
                        .anyMatch(files -> files.stream()
                                .allMatch(
                                        source -> !source.file().yaml().items().isEmpty()))) {
            if (!flags.equals(Setups.Flags.NONE)) {
                throw Failure.usage(
                        "--chart and --root are for two deployments, and a side is none",
                        "Give Helm values on both sides, or with --values.");
            }
            return Optional.empty();
        }
        return was.one(oldFiles, List.of(), List.of())
                .flatMap(first -> is.one(newFiles, List.of(), List.of())
                        .map(second -> List.of(difference("", old, after, first, second))));
    }

    private Operand head() {
        return new Operand.AtRevision(setups.tree()
                .checkout()
                .get()
                .flatMap(git -> Revision.named(git, "HEAD"))
                .orElseThrow(() -> Failure.usage(
                        "there is no commit to compare the deployment with",
                        "Give the old and the new values, as in `fpub diff old.yaml new.yaml`.")));
    }

    Setups side(Operand operand, Optional<String> chart) {
        return setups.with(
                setups.flags().onChart(chart),
                operand.commit().map(setups.tree()::at).orElse(setups.tree()));
    }

    /** The YAML that a side names itself. */
    List<SourceTree.Source> files(Operand operand) {
        if (operand instanceof Operand.InRevision in && PackedFile.isYaml(in.path())) {
            Path start = in.path().matches("\\.\\.?/.*")
                    ? setups.tree().directory()
                    : setups.tree().top();
            return setups.tree().at(in.revision()).file(start.resolve(in.path())).stream()
                    .toList();
        }
        if (operand instanceof Operand.Given given
                && (PackedFile.isYaml(given.name()) || given.name().equals(RulesLocator.STANDARD_INPUT))) {
            List<RulesFile> files = setups.deployments().bases().locator().local(given.name());
            if (!files.isEmpty()) {
                return files.stream().map(setups.tree()::source).toList();
            }
        }
        if (!setups.flags().values().isEmpty()
                && !(operand instanceof Operand.Absent || operand instanceof Operand.AtRevision)) {
            throw Failure.usage(
                    "beside --values, each side is a git revision or a YAML file that exists",
                    "Write it as in `fpub diff origin/main --values values.yaml`.");
        }
        return List.of();
    }

    /** At a commit, it has that commit's files, chart and rules. */
    Setups.Started named(DeploymentSpec spec, Operand operand, Setups side) {
        NamedDeployments named = new NamedDeployments(side, destinations.get());
        if (operand instanceof Operand.AtRevision at) {
            RulesAtRevision then = new RulesAtRevision(named.project(), at.revision());
            return named.with(then.deployment(spec.name()).orElse(spec), then::of);
        }
        if (!(operand instanceof Operand.Absent)) {
            throw Failure.usage(
                    "beside --deployment, each side is a git revision",
                    "Write it as in `fpub diff origin/main --deployment " + spec.name() + "`.");
        }
        return named.with(spec, rules -> rules.contents().rules().orElseThrow());
    }

    private Difference difference(
            String name, Operand old, Operand current, Setups.Started before, Setups.Started after) {
        LoadedRules was = before.rules().loaded();
        LoadedRules is = after.rules().loaded();
        Stream.of(was, is)
                .flatMap(side -> side.verdict().findings().stream())
                .filter(finding -> finding.id() == FindingId.DEPLOYMENT_UNCHECKED)
                .forEach(log::finding);
        Optional<Finding> oldFault = was.verdict().obstacles().stream().findFirst();
        Optional<Finding> newFault = is.verdict().obstacles().stream().findFirst();
        List<Change> changes = new ArrayList<>();
        BiConsumer<Bump, String> add =
                (bump, summary) -> changes.add(Change.of(bump, "deployment", after.name(), summary));
        newFault.ifPresent(fault -> add.accept(
                Bump.MAJOR,
                (oldFault.isPresent() ? "still does not start: " : "no longer starts: ") + fault.sentence()));
        oldFault.filter(fault -> newFault.isEmpty())
                .ifPresent(fault -> add.accept(Bump.PATCH, "starts now; before, " + fault.message()));
        if (!before.setup().release().equals(after.setup().release())) {
            add.accept(
                    Bump.MINOR,
                    Change.from("Falco", before.setup().release(), after.setup().release()));
        }
        boolean matchesAll = is.deployment().config().matchesAll();
        if (was.deployment().config().matchesAll() != matchesAll) {
            add.accept(
                    matchesAll ? Bump.MINOR : Bump.MAJOR,
                    matchesAll ? "every rule that matches now alerts" : "only the first rule that matches now alerts");
        }
        return new Difference(
                name,
                old instanceof Operand.AtRevision at
                        ? at.revision().toString()
                        : before.setup().location().file(),
                RulesDiff.between(was, is).with(changes).changes(),
                new AlertComparison(setups.tree().directory(), old.commit(), current.commit(), Optional.empty())
                        .between(name, was, is),
                Optional.empty(),
                Optional.empty());
    }
}
