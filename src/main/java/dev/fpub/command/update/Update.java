package dev.fpub.command.update;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Severity;
import dev.fpub.lang.diff.BaseOnFalco;
import dev.fpub.lang.diff.BaseUpgrade;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.DeploymentTests;
import dev.fpub.publishing.deployment.NamedDeployments;
import dev.fpub.publishing.deployment.ProjectDeployments;
import dev.fpub.publishing.deployment.ProjectTests;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.remote.RulesLocator;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The job of {@code fpub update}. */
public record Update(Destinations destinations, DeploymentReader deployments, Setups.Flags flags, Log log) {
    /** Where each base goes, and what that does to the project. */
    public record Report(List<BaseMove> moves, List<Finding> findings) {}

    /** Writes nothing but the cache. */
    public Report plan(List<String> targets, List<String> only) {
        Project project = destinations.project();
        RulesLocator locator = deployments.bases().locator();
        List<String> names = project.rulesfiles().stream()
                .flatMap(rules -> rules.deployment().base().orElse(List.of()).stream())
                .toList();
        List<RulesName> stated = names.stream()
                .flatMap(name -> locator.published(name).stream())
                .distinct()
                .toList();
        List<RulesName> deployed = named(deployments).officialRules();
        if (stated.isEmpty() && project.deployments().isEmpty()) {
            throw Failure.usage(
                    "the project's rules have no published base to lock",
                    "Name one in fpub.yaml, as in `base: [falco-rules:5]`. A base that is a file is pinned by git.");
        }
        String host = project.rulesfiles().stream()
                .findFirst()
                .flatMap(destinations::host)
                .orElseGet(() -> locator.firstHost(names));
        BaseResolver resolver = new BaseResolver(deployments.bases(), host);
        List<BaseMove> moves = new ArrayList<>(resolver.moves(stated, targets));
        // A deployment stays on its own tag when the project's base moves to another.
        moves.addAll(resolver.following(
                deployed.stream()
                        .filter(name ->
                                moves.stream().noneMatch(move -> move.tag().equals(name)))
                        .toList(),
                targets.isEmpty()));

        ProjectDeployments before = under(lock(moves, BaseMove::stated, BaseMove::from));
        ProjectDeployments after = under(lock(moves, BaseMove::stated, BaseMove::to));
        List<Finding> findings = new ArrayList<>();
        List<LoadedRulesfile> loaded = new ArrayList<>();
        for (Component rules : project.select(only, ArtifactType.RULESFILE)) {
            LoadedRulesfile updated = after.evaluable(rules);
            loaded.add(updated);
            findings.addAll(effects(before.evaluable(rules).load(), updated.load()));
        }
        TestFiles tests = project.tests();
        if (!tests.isEmpty() && !loaded.isEmpty()) {
            findings.addAll(new ProjectTests(after).findings(tests, loaded));
        }
        List<Setups.Started> started = named(deployments.under(Optional.of(lock(moves, BaseMove::tag, BaseMove::to))))
                .withWorkTree();
        if (!started.isEmpty()) {
            Stream<Finding> oldWarnings = named(before.deployments()).withWorkTree().stream()
                    .flatMap(each -> each.rules().check().findings().stream())
                    .filter(finding -> finding.severity() == Severity.WARNING);
            findings.addAll(NamedDeployments.findings(
                    started, Stream.concat(findings.stream(), oldWarnings).toList()));
            findings.addAll(DeploymentTests.findings(project, started));
        }
        return new Report(moves, findings.stream().distinct().toList());
    }

    private NamedDeployments named(DeploymentReader reader) {
        return new NamedDeployments(new Setups(reader, flags), destinations);
    }

    /** Writes the lock, and in fpub.yaml each tag that does not allow its new release. */
    public void apply(List<BaseMove> moves) {
        Path root = destinations.project().root();
        List<BaseMove> retagged =
                moves.stream().filter(move -> !move.tag().equals(move.stated())).toList();
        if (!retagged.isEmpty()) {
            Path file = root.resolve(ProjectFile.NAME);
            SharedFile.edit(file, bytes -> retagged(file, bytes.orElseThrow(), retagged));
            retagged.forEach(move -> log.step(file + " now names " + move.tag()));
        }
        LockFile lock = lock(moves, BaseMove::tag, BaseMove::to);
        log.step(lock.name()
                + (SharedFile.edit(root.resolve(LockFile.NAME), old -> lock.bytes())
                        ? " written; commit it"
                        : " is current"));
    }

    private static byte[] retagged(Path file, byte[] bytes, List<BaseMove> moves) {
        TextFile saved = TextFile.toRewrite(file.toString(), bytes);
        String text = saved.text();
        for (BaseMove move : moves) {
            Matcher old = Pattern.compile(
                            "(?<![\\w./-])" + Pattern.quote(move.stated().toString()) + "(?![\\w.@-])")
                    .matcher(text);
            if (!old.find()) {
                throw Failure.usage(
                        Location.of(file),
                        "fpub cannot find " + move.stated() + " here to change it",
                        "Write " + move.tag() + " yourself, and run `fpub update`.");
            }
            text = old.replaceAll(Matcher.quoteReplacement(move.tag().toString()));
        }
        return saved.encode(text);
    }

    /** All errors count, but a warning only if it is new. One that an explanation already stands for is left out. */
    private List<Finding> effects(LoadedRules before, LoadedRules after) {
        Function<Finding, String> place = finding -> finding.id() + " " + finding.location();
        Set<String> known = before.verdict().findings().stream().map(place).collect(Collectors.toSet());
        List<Finding> explained = BaseUpgrade.findings(before, after);
        Stream<Finding> ofLoad = after.verdict().findings().stream()
                .filter(finding -> finding.isError()
                        || (!known.contains(place.apply(finding))
                                && finding.id() != FindingId.RULES_REPLACES_BASE
                                && explained.stream()
                                        .noneMatch(other -> other.id() == FindingId.BASE_NAME_GONE
                                                && other.location().equals(finding.location()))));
        Location settings = Location.of(destinations.project().root().resolve(ProjectFile.NAME));
        return Stream.of(explained.stream(), BaseOnFalco.findings(before, after, settings).stream(), ofLoad)
                .flatMap(Function.identity())
                .toList();
    }

    private LockFile lock(
            List<BaseMove> moves, Function<BaseMove, RulesName> name, Function<BaseMove, BaseRules.Pin> pin) {
        return new LockFile(
                destinations.project().root().resolve(LockFile.NAME).toString(),
                moves.stream()
                        .map(move -> new BaseRules(name.apply(move), Optional.of(pin.apply(move))))
                        .distinct()
                        .toList());
    }

    private ProjectDeployments under(LockFile lock) {
        return new ProjectDeployments(destinations, deployments.under(Optional.of(lock)));
    }
}
