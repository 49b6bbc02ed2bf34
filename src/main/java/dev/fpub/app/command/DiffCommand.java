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
import dev.fpub.command.diff.SideReader;
import dev.fpub.lang.diff.Bump;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
            "fpub diff origin/main --fail-on major",
            "fpub diff origin/main:values.yaml values.yaml",
            "fpub diff v1.2.0 v1.3.0 --format markdown",
            "fpub diff ghcr.io/acme/ruleset/hello:latest rules/"
        })
@CommonFlags({"--fail-on", "--base", "--only", "--format"})
public final class DiffCommand implements CliCommand {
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
            paramLabel = "STEP",
            description = {"Exit 1 if the changes are this large or larger.", "STEP is major, minor or patch."})
    private Optional<String> failOn = Optional.empty();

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
        Optional<Bump> gate =
                failOn.map(step -> OutputOptions.oneOf("--fail-on", step, List.of(Bump.MAJOR, Bump.MINOR, Bump.PATCH)));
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
                        .map(only -> job.run(new Comparison.Request(before, after, only, gate)))
                        .orElse(List.of()),
                console.format());
        console.print(result);
        if (gate.filter(step -> result.bump().compareTo(step) >= 0).isPresent()) {
            console.step("the changes ask for a " + result.bump() + " step, and --fail-on is " + failOn.orElseThrow());
            return Failure.Kind.REFUSED.exitCode();
        }
        return 0;
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.MARKDOWN);
    }
}
