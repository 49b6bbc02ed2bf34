package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.project.Affected;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Project;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that narrows a command to the artifacts that a branch has changed. */
@Grouped(FlagGroup.PROJECT)
public final class ChangeOption {
    @Option(
            names = "--changed-since",
            paramLabel = "REV",
            description = {
                "Take only the artifacts that changed since REV.",
                "Changes count from where HEAD left that git revision, uncommitted ones too."
            })
    private @Nullable String revision;

    public boolean isGiven() {
        return revision != null;
    }

    /** For a command that was given files, and so looks at no project. */
    public void refuseBeside(String what) {
        if (isGiven()) {
            throw Failure.usage(
                    "--changed-since chooses among a project's artifacts, so it cannot go with " + what,
                    "Keep one of them.");
        }
    }

    /** The names to take as if {@code --only} gave them. It is empty if nothing has changed, since no names would mean all. */
    public Optional<List<String>> narrow(List<String> only, Supplier<Project> project, Console console) {
        if (revision == null) {
            return Optional.of(only);
        }
        Project opened = project.get();
        if (opened.isEmpty() && !opened.deployments().isEmpty()) {
            console.notice("--changed-since has no effect: the project has only deployments");
            return Optional.of(only);
        }
        Affected affected = Affected.since(revision, opened);
        List<String> names = opened.select(only).stream()
                .filter(affected::includes)
                .map(Component::likelyName)
                .toList();
        console.step(
                names.isEmpty()
                        ? "no artifact has changed since " + revision
                        : "changed since " + revision + ": " + String.join(", ", names));
        return names.isEmpty() ? Optional.empty() : Optional.of(names);
    }
}
