package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.ReleaseArgument;
import dev.fpub.app.option.RollbackOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.YankResult;
import dev.fpub.command.yank.Yank;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Roll a release back, and say what users must still do.",
        customSynopsis = "fpub yank VERSION [OPTIONS]",
        description =
                "Moves the floating tags of all the release's artifacts to the highest other version, and each channel back to where it was before. Its exact tags stay, since other artifacts may depend on them.",
        footer = {
            "fpub yank 1.3.0 --dry-run",
            "fpub yank 1.3.0 --reason 'Stops Falco 0.41'",
            "fpub yank web/v2.0.0 --to 1.4.2"
        })
@CommonFlags({"--reason", "--to", "--dry-run", "--registry", "--only", "--format"})
public final class YankCommand implements CliCommand {
    @Mixin
    private ReleaseArgument release;

    @Option(names = "--dry-run", description = "Print the moves, and write nothing.")
    private boolean dryRun;

    @Option(names = "--index", paramLabel = "FILE", description = "The project's index (default: index.yaml).")
    private Optional<Path> index = Optional.empty();

    @Mixin
    private RollbackOptions rollback;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private FindingOptions findings;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        String version = release.versionOrTag();
        Project opened = project.open(index, project.loadingReader(console), console);
        Network network = registry.connect(project.directory(), console);
        Yank job = new Yank(
                new AddressBook(project.destinations(opened)),
                network::storesFor,
                network.http()::isPlain,
                rollback.rollback(),
                new DeploymentOptions().reader(project, () -> network, console),
                findings.policy(opened.file()),
                console);
        console.printWithFindings(new YankResult(job.run(version, project.only(), dryRun)));
        return 0;
    }
}
