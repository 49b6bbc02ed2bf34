package dev.fpub.app.command;

import dev.fpub.app.option.ChangeOption;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.OutputOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.SetupOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.DiffResult;
import dev.fpub.app.report.Format;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.command.diff.Comparison;
import dev.fpub.command.diff.Difference;
import dev.fpub.command.diff.SideReader;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.testing.TestChanges;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show what changed in rules or a plugin, and the next version.",
        description =
                "With no arguments, compares the project with its last release. Rules are graded by Falco's versioning guidelines. A plugin is run to ask its fields, a published one too. --format also takes markdown, for release notes.",
        footer = {
            "fpub diff",
            "fpub diff origin/main --fail-on major,lost-alert",
            "fpub diff origin/main:values.yaml values.yaml",
            "fpub diff v1.2.0 v1.3.0 --format markdown",
            "fpub diff ghcr.io/acme/ruleset/hello:latest rules/"
        })
@CommonFlags({"--fail-on", "--base", "--only", "--format"})
public final class DiffCommand implements CliCommand {
    private static final String LOST_ALERT = "lost-alert";

    @Parameters(
            index = "0",
            arity = "0..1",
            paramLabel = "OLD",
            description = {
                "What to compare with (default: the last release).",
                "A git revision, REV:PATH, a version, a reference, NAME:TAG, a rules file or folder, Helm values, a tar.gz, a plugin, or - for standard input."
            })
    private Optional<String> before = Optional.empty();

    @Parameters(
            index = "1",
            arity = "0..1",
            paramLabel = "NEW",
            description = {"What to compare (default: the project's files).", "It takes the same forms as OLD."})
    private Optional<String> after = Optional.empty();

    @Option(
            names = "--base",
            paramLabel = "RULES",
            description = {
                "Rules that are loaded first, such as falco-rules:5.",
                "Takes a file, a folder, a reference or NAME:TAG."
            })
    private List<String> base = new ArrayList<>();

    @Option(
            names = "--fail-on",
            paramLabel = "WHAT",
            split = ",",
            description = {
                "Exit 1 on major, minor, patch or lost-alert.",
                "A step fails on changes that are this large or larger. lost-alert fails if an alert vanishes that a test of either side demands. Repeatable."
            })
    private List<String> failOn = new ArrayList<>();

    @Option(names = "--index", paramLabel = "FILE", description = "The project's index (default: index.yaml).")
    private Optional<Path> index = Optional.empty();

    @Mixin
    private ProjectOptions project;

    @Mixin
    private ChangeOption changes;

    @Mixin
    private SetupOptions setup;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        List<Object> gates = failOn.stream()
                .map(what -> OutputOptions.<Object>oneOf(
                        "--fail-on", what, List.of(Bump.MAJOR, Bump.MINOR, Bump.PATCH, LOST_ALERT)))
                .toList();
        Path directory = project.directory();
        Network network = registry.connect(directory, console);
        ContentReader reader = project.loadingReader(console);
        Memo<Path, Destinations> opened = new Memo<>(any -> project.destinations(project.open(index, reader, console)));
        DeploymentReader deployments = DeploymentOptions.ofBase(base).reader(project, () -> network, console);
        Comparison job = new Comparison(
                () -> opened.get(directory),
                host -> new SideReader(deployments.bases(), network.storesFor(host), reader),
                new Setups(deployments, setup.flags()),
                base,
                console);

        DiffResult result = new DiffResult(
                changes.narrow(project.only(), () -> opened.get(directory).project(), console)
                        .map(only -> job.run(new Comparison.Request(before, after, only, !gates.isEmpty())))
                        .orElse(List.of()),
                console.format());
        List<TestChanges> tests =
                result.differences().stream().map(Difference::tests).toList();
        List<String> reasons = new ArrayList<>();
        gates.stream()
                .filter(gate -> gate instanceof Bump step && result.bump().compareTo(step) >= 0)
                .forEach(step ->
                        reasons.add("the changes ask for a " + result.bump() + " step, and --fail-on is " + step));
        for (TestChanges each : tests) {
            Optional<String> doubt = each.fault()
                    .map(cause -> "the alerts of the tests' events were not compared: " + cause.getMessage());
            if (gates.contains(LOST_ALERT)) {
                Stream.of(each.losses().stream(), doubt.stream(), each.lack().stream())
                        .flatMap(Function.identity())
                        .forEach(loss -> reasons.add("--fail-on is " + LOST_ALERT + ", and " + loss));
            } else {
                doubt.ifPresent(console::notice);
            }
        }
        console.print(result);
        reasons.forEach(console::step);
        return reasons.isEmpty() ? 0 : Failure.Kind.REFUSED.exitCode();
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.MARKDOWN);
    }
}
