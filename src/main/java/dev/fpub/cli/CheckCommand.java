package dev.fpub.cli;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.project.Component;
import dev.fpub.project.Destinations;
import dev.fpub.project.Project;
import dev.fpub.project.ProjectFile;
import dev.fpub.project.Versions;
import dev.fpub.release.FileCheck;
import dev.fpub.release.ProjectCheck;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Find what is wrong with a project, or with the given files, before it is published.",
        description = {"", "Runs the checks of `fpub push` that need no registry. Exits 1 on an error.", ""},
        footer = {
            "  fpub check",
            "  fpub check --strict --ignore plugin-glibc-high",
            "  fpub check libhello.so rules/ index.yaml --format json"
        })
final class CheckCommand implements Job {
    @Parameters(paramLabel = "FILE", description = "Plugins, rules files or folders, archives, indexes or fpub.yaml.")
    private List<Path> files = new ArrayList<>();

    @Option(
            names = "--version",
            paramLabel = "VERSION",
            description = "Check a project against this version (default: its git tag, if it has one).")
    private @Nullable String version;

    @Option(
            names = {"-r", "--requires"},
            paramLabel = "NAME:VERSION",
            description = "A requirement, as for push.")
    private List<String> requires = new ArrayList<>();

    @Option(names = "--index", paramLabel = "FILE", description = "The project's index (default: index.yaml).")
    private @Nullable Path index;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private ProjectOptions project;

    @Override
    public int run(Console console) {
        FindingPolicy verdict = findings.verdict(console)
                .ignoring(ProjectFile.in(project.directory()).ignore());
        if (!files.isEmpty()) {
            List<Finding> found = new FileCheck(project.reading(true, payload -> {}, console))
                    .findings(files.stream().map(project.directory()::resolve).toList());
            return FindingsReport.print(
                    found, verdict, files.size() == 1 ? files.get(0).toString() : files.size() + " files", console);
        }
        Project opened = project.open(Optional.ofNullable(index), console);
        try {
            List<Component> components = opened.select(project.only());
            Versions versions =
                    new Versions(opened, Optional.ofNullable(version).map(Version::parse), false);
            ProjectCheck check = new ProjectCheck(
                    opened,
                    versions,
                    new Destinations(opened, project.registry()),
                    requires.stream().map(Need::parse).toList());
            return FindingsReport.print(
                    check.findings(components),
                    verdict,
                    components.stream().map(Component::name).collect(joining(", ")),
                    console);
        } catch (Failure failure) {
            return FindingsReport.print(List.of(failure.findingOrThrow()), verdict, "the project", console);
        }
    }
}
