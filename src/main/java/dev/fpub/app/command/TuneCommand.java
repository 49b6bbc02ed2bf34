package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.InputFile;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.option.SinceOption;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.TuneReport;
import dev.fpub.base.files.Spool;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.tune.Acceptance;
import dev.fpub.command.tune.Tuning;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.deployment.RulesChoice;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Group a log's alerts, and excuse a false alarm with a test.",
        customSynopsis = {"fpub tune LOG [OPTIONS]", "fpub tune LOG --accept ID --reason TEXT [OPTIONS]"},
        description =
                "Shows the alerts that still fire, by rule, actor and target, with the loudest first. With --accept it writes the narrowest exception for one group, and a test. It writes nothing unless the rules load, every test passes and exactly that group's alerts go.",
        footer = {
            "fpub tune falco.log",
            "fpub tune falco.log --accept 3fa9c2d1e07b --reason 'The backup reads it'",
            "fpub tune falco.log --values values.yaml"
        })
@CommonFlags({"--accept", "--reason", "--rule", "--since", "--values", "--deployment", "--rules", "--base", "--format"})
public final class TuneCommand implements CliCommand {
    @Parameters(
            paramLabel = "LOG",
            description = {
                "A log with Falco's alerts, or - for standard input.",
                "They may be text or JSON, also as a log collector exports them."
            })
    private String log = "";

    @Option(names = "--accept", paramLabel = "ID", description = "Write the exception for this group, and its test.")
    private Optional<String> accepted = Optional.empty();

    @Option(names = "--reason", paramLabel = "TEXT", description = "Why those alerts are harmless.")
    private String reason = "";

    @Option(names = "--rule", paramLabel = "NAME", description = "Show only the groups of this rule.")
    private List<String> ruleNames = new ArrayList<>();

    @Mixin
    private SinceOption since;

    @Mixin
    private RulesOptions rules;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (accepted.isPresent() == reason.isBlank() || (accepted.isPresent() && !ruleNames.isEmpty())) {
            throw Failure.usage(
                    "--accept and --reason go together, and without --rule",
                    "Write them as in `--accept 3fa9c2d1e07b --reason 'The backup reads it'`.");
        }
        PluginInput.Lines lines = InputFile.of(log, "alerts", Optional.empty(), project.directory(), console);
        RulesChoice choice = rules.choice(
                List.of(), project, load.reader(project, registry.onDemand(project, console), console), console);
        LoadedRulesfile loaded = choice.together();
        Tuning tuning =
                new Tuning(choice, loaded, since.find(choice, loaded.newest(), project, registry, console), console);
        try (InputStream in = lines.opener().open()) {
            if (accepted.isEmpty()) {
                Tuning.Survey survey = tuning.survey(lines.file(), in, ruleNames);
                new TuneReport(survey, tuning::propose).printTo(console);
                return survey.tally().problemCount() > 0 ? Failure.Kind.USAGE.exitCode() : 0;
            }
            // The log is read twice, and a pipe or a log that Falco still writes would not give the same again.
            Spool copy = new Spool();
            in.transferTo(copy);
            TuneReport.print(
                    new Acceptance(tuning, lines.file(), copy.content()).accept(accepted.get(), reason), console);
            return 0;
        } catch (IOException e) {
            throw Failure.disk("read", lines.file(), e);
        }
    }
}
