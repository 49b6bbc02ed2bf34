package dev.fpub.app.command;

import dev.fpub.app.option.ChangeOption;
import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.HostOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.JUnitReport;
import dev.fpub.app.report.TestReport;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.test.TestRun;
import dev.fpub.command.test.Testing;
import dev.fpub.lang.testing.FirstTest;
import dev.fpub.publishing.deployment.DeploymentReader;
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
        header = "Prove that rules fire, and stay silent, with no Falco.",
        customSynopsis = {"fpub test [PATH...] [OPTIONS]", "fpub test --new RULE [--alerts FILE] [OPTIONS]"},
        description =
                "Runs the cases in tests/ on the project's rules and their base, as the newest Falco that loads them would, or as each one that --falco names. Exits 1 if a case fails, and 2 if a test has a mistake. --format also takes junit.",
        footer = {
            "fpub test",
            "fpub test --new 'Shell in web container' > tests/shell.yaml",
            "fpub test tests/shell.yaml --falco 0.41 --falco 0.44",
            "fpub test --min-coverage 90 --format junit > junit.xml"
        })
@CommonFlags({"--rule", "--coverage", "--min-coverage", "--new", "--alerts", "--falco", "--base", "--format"})
public final class TestCommand implements CliCommand {
    @Parameters(
            paramLabel = "PATH",
            description = {
                "A file or folder of tests (default: tests/).",
                "The key `tests` in fpub.yaml changes that default."
            })
    private List<Path> paths = new ArrayList<>();

    @Option(names = "--rule", paramLabel = "NAME", description = "Run only the tests of this rule.")
    private List<String> ruleNames = new ArrayList<>();

    @Option(names = "--coverage", description = "List what no case depends on.")
    private boolean coverage;

    @Option(names = "--min-coverage", paramLabel = "PERCENT", description = "Exit 1 if the coverage is lower.")
    private @Nullable Double leastCoverage;

    @Option(names = "--new", paramLabel = "RULE", description = "Print a first test for this rule.")
    private @Nullable String newFor;

    @Option(names = "--alerts", paramLabel = "FILE", description = "With --new: take the event from this JSON alert.")
    private Optional<Path> alerts = Optional.empty();

    @Mixin
    private RulesOptions rules;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private ChangeOption changes;

    @Mixin
    private HostOptions host;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        refuseMixedFlags(console.format());
        DeploymentReader deployments = load.reader(project, host, registry.onDemand(project, console), console);
        Testing job = new Testing(rules.choice(List.of(), project, deployments, console), console);
        if (newFor != null || job.rules().isGiven()) {
            changes.refuseBeside("--new or --rules");
        }
        if (newFor != null) {
            FirstTest test = job.first(newFor, alerts.map(project.directory()::resolve));
            console.print(new JsonObject().put("test", String.join("\n", test.lines()) + "\n"), test.lines());
            test.notice().ifPresent(console::notice);
            return 0;
        }
        List<Path> files = paths.stream().map(project.directory()::resolve).toList();
        boolean measures = coverage || leastCoverage != null;
        TestRun run = changes.isGiven()
                ? job.runChanged(
                        changes.narrow(project.only(), job.rules()::project, console)
                                .orElse(List.of()),
                        files,
                        ruleNames,
                        measures)
                : job.run(files, ruleNames, measures);
        if (host.isGiven()
                && run.problems().isEmpty()
                && run.results().stream()
                        .allMatch(result -> result.bound().written().input().isEmpty())) {
            console.notice("--init-config and --max-events have no effect: no case runs a plugin");
        }
        TestReport report = new TestReport(run, Optional.ofNullable(leastCoverage));
        console.remember(run.findings());
        console.print(report, console.format() == Format.JUNIT ? JUnitReport.lines(report) : report.lines());
        if (!run.problems().isEmpty()) {
            return Failure.Kind.USAGE.exitCode();
        }
        return run.failed() > 0 || report.shortfall().isPresent() ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.JUNIT);
    }

    private void refuseMixedFlags(Format format) {
        if (newFor == null && alerts.isPresent()) {
            throw Failure.usage(
                    "--alerts is for --new", "Add --new RULE. To see what fires on alerts, run `fpub eval FILE`.");
        }
        if (newFor != null
                && (!paths.isEmpty()
                        || !ruleNames.isEmpty()
                        || coverage
                        || leastCoverage != null
                        || format == Format.JUNIT)) {
            throw Failure.usage(
                    "--new prints a test and runs none, so it takes no PATH, --rule, coverage or JUnit format",
                    "Leave those out.");
        }
        if (leastCoverage != null && !(leastCoverage >= 0 && leastCoverage <= 100)) {
            throw Failure.usage("--min-coverage is " + leastCoverage, "Give a percentage from 0 to 100.");
        }
    }
}
