package dev.fpub.app.command;

import dev.fpub.app.option.ChangeOption;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.SetupOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.FindingsReport;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.SarifPaths;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.command.check.Inspection;
import dev.fpub.command.check.LooseFiles;
import dev.fpub.command.check.ProjectSelection;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.NamedDeployments;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.publishing.remote.RulesLocator;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Find what is wrong with a project or with files, before a release.",
        description =
                "Runs the checks of `fpub push` that need no registry, and says which releases of Falco load the rules. Exits 1 on an error. --format also takes sarif.",
        footer = {
            "fpub check",
            "fpub check rules/ --base falco_rules.yaml --falco 0.43",
            "fpub check --values common.yaml --values prod.yaml --chart 8.0.5",
            "fpub check --strict --ignore plugin-glibc-high",
            "fpub check libhello.so rules/ index.yaml --version 1.2.3 --format json"
        })
@CommonFlags({"--falco", "--base", "--standalone", "--values", "--strict", "--version", "--format"})
public final class CheckCommand implements CliCommand {
    @Parameters(
            paramLabel = "FILE",
            description = {
                "Plugins, rules, archives, indexes or fpub.yaml.",
                "Also the files of a deployment, such as Helm values, or - for standard input."
            })
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = "The version to expect (default: the git tag's).")
    private Optional<String> version = Optional.empty();

    @Option(
            names = {"-r", "--requires"},
            paramLabel = "NAME:VERSION",
            description = "A requirement, as for push.")
    private List<String> requires = new ArrayList<>();

    @Option(names = "--index", paramLabel = "FILE", description = "The index to check (in a project: index.yaml).")
    private Optional<Path> index = Optional.empty();

    @Mixin
    private FindingOptions findings;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private ChangeOption changes;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private SetupOptions setup;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (console.format() == Format.SARIF) {
            console.nameFilesBy(SarifPaths.of(project.directory(), files));
        }
        FindingPolicy policy = findings.policy(ProjectFile.in(project.directory()));
        Optional<Version> expected = version.map(Version::parse);
        List<Need> needs = requires.stream().map(Need::parse).toList();
        Inspection inspection = files.isEmpty() && setup.flags().values().isEmpty()
                ? ofProject(expected, needs, console)
                : ofFiles(expected, needs, console);
        inspection.idleWaivers().forEach(console::notice);
        return FindingsReport.print(
                inspection.findings(),
                policy,
                inspection.title(),
                inspection.verdicts(),
                inspection.deployments(),
                console);
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.SARIF);
    }

    private DeploymentReader reader(Console console) {
        return load.reader(project, registry.onDemand(project, console), console);
    }

    private Inspection ofProject(Optional<Version> expected, List<Need> needs, Console console) {
        Project opened = project.open(index, project.loadingReader(console), console);
        DeploymentReader reader = reader(console);
        NamedDeployments named = new NamedDeployments(new Setups(reader, setup.flags()), project.destinations(opened));
        return changes.narrow(project.only(), () -> opened, console)
                .map(only -> opened.isEmpty()
                                && only.isEmpty()
                                && !opened.deployments().isEmpty()
                        ? Inspection.of("the deployments", List.of(), List.of())
                        : new ProjectSelection(
                                        project.destinations(opened),
                                        only,
                                        new VersionRequest(expected, VersionRequest.Kind.RELEASE),
                                        needs,
                                        reader)
                                .inspect(project.only()))
                .map(inspection -> inspection.on(named))
                .orElse(Inspection.of("nothing to check", List.of(), List.of()));
    }

    private Inspection ofFiles(Optional<Version> expected, List<Need> needs, Console console) {
        changes.refuseBeside("given files");
        if (!setup.flags().names().isEmpty()) {
            throw Failure.usage(
                    "--deployment picks a deployment of fpub.yaml, so it takes no files", "Keep one of them.");
        }
        List<String> names = Stream.concat(files.stream().map(Path::toString), setup.flags().values().stream())
                .toList();
        if (!project.only().isEmpty() || project.registry().isPresent()) {
            console.notice("--only and --registry have no effect on given files");
        }
        List<Path> paths = Stream.concat(
                        files.stream()
                                .map(file -> file.toString().equals(RulesLocator.STANDARD_INPUT)
                                        ? file
                                        : project.directory().resolve(file)),
                        index.stream().map(project.directory()::resolve).filter(Files::exists))
                .toList();
        return LooseFiles.read(paths, console::rulesOnStandardInput, project.loadingReader(console))
                .inspect(
                        names.size() == 1
                                ? names.get(0).replaceFirst("^-$", "standard input")
                                : names.size() + " files",
                        expected,
                        needs,
                        new Setups(reader(console), setup.flags()));
    }
}
