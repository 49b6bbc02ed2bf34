package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentChoice;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.FindingOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.FindingsReport;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.UpdateResult;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.command.update.Update;
import dev.fpub.publishing.project.Project;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Lock the base, and say what an upgrade does to your rules.",
        description =
                "Writes the newest release that each base's tag allows to fpub.lock, and reports what touches the project. With --dry-run it writes nothing, and exits 1 if the rules would not load or a test would fail. --format also takes markdown, for a pull request.",
        footer = {"fpub update", "fpub update --dry-run --format markdown", "fpub update --dry-run --to falco-rules:6"})
@CommonFlags({"--dry-run", "--to", "--falco", "--strict", "--format"})
public final class UpdateCommand implements CliCommand {
    @Option(names = "--dry-run", description = "Report what would change; write nothing.")
    private boolean dryRun;

    @Option(
            names = "--to",
            paramLabel = "NAME:TAG",
            description = {
                "Move this base to this tag, and leave the others.",
                "If the tag in fpub.yaml does not allow that release, it is changed too."
            })
    private List<String> targets = new ArrayList<>();

    @Mixin
    private FindingOptions findings;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private DeploymentChoice chosen;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (load.namesBase()) {
            throw Failure.usage(
                    "update locks the base of fpub.yaml, so it takes no --base or --standalone",
                    "To try another release, give --to NAME:TAG.");
        }
        if (!dryRun && !project.only().isEmpty()) {
            throw Failure.usage(
                    "the lock is for the whole project, so --only is for --dry-run",
                    "To move one base, give --to NAME:TAG.");
        }
        Project opened = project.open(console);
        FindingPolicy policy = findings.policy(opened.file());
        Update job = new Update(
                project.destinations(opened),
                load.reader(project, registry.onDemand(project, console), console),
                chosen.flags(),
                console);
        Update.Report report = job.plan(targets, project.only());
        List<Finding> shown = policy.shown(report.findings());
        boolean breaks = shown.stream().anyMatch(policy::stops);
        if (!dryRun) {
            job.apply(report.moves());
        }
        console.remember(shown);
        console.print(new UpdateResult(
                report.moves(),
                new FindingsReport(
                        shown,
                        policy.waived(report.findings()).size(),
                        List.of(),
                        List.of(),
                        console.invocation().terminal()),
                breaks,
                console.format()));
        if (breaks && !dryRun) {
            console.notice(
                    "the lock has the new base so that you can fix the findings against it; `fpub check` and `fpub test` show what is left");
        }
        return breaks && dryRun ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.MARKDOWN);
    }
}
