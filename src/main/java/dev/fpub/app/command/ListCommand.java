package dev.fpub.app.command;

import dev.fpub.app.option.ChangeOption;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.ListResult;
import dev.fpub.command.list.Inventory;
import dev.fpub.publishing.project.Project;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        header = "List the project's artifacts, and how each is built.",
        description =
                "Nothing need be built. On a commit with a version tag, it lists only what that tag releases. In JSON, `builds` has an item for each plugin and platform, which serves as a CI matrix.",
        footer = {"fpub list", "fpub list --changed-since origin/main --format json"})
public final class ListCommand implements CliCommand {
    @Mixin
    private ProjectOptions project;

    @Mixin
    private ChangeOption changes;

    @Override
    public int run(Console console) {
        Project opened = project.open(console);
        Inventory inventory = changes.isGiven()
                ? new Inventory(
                        opened,
                        changes.narrow(project.only(), () -> opened, console)
                                .map(opened::select)
                                .orElse(List.of()))
                : Inventory.ofTag(opened, project.only(), console);
        console.print(new ListResult(inventory));
        return 0;
    }
}
