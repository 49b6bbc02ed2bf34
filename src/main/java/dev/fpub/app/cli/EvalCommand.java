package dev.fpub.app.cli;

import dev.fpub.base.problem.Failure;
import dev.fpub.command.eval.Replay;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.testing.LoadedRulesfile;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show which rules fire on some events or alerts, and why.",
        description =
                "A field that an event leaves out is not known, so a rule may be undecided. Exits 2 if a line is not an event, after it has gone through the others.",
        footer = {
            "fpub eval alerts.json",
            "fpub eval alerts.json --rule 'Terminal shell in container'",
            "echo '{evt.type: execve, proc.name: nc}' | fpub eval - --rules rules/"
        })
@CommonFlags({"--rule", "--rules", "--base", "--falco", "--format"})
final class EvalCommand implements Job {
    @Parameters(
            paramLabel = "EVENTS",
            description = {
                "A file of events, or - for standard input.",
                "They are Falco's alerts or maps of fields, as JSON lines, a JSON array or YAML."
            })
    private String events = "";

    @Option(
            names = "--rule",
            paramLabel = "NAME",
            description = {"Show why this rule fires or does not.", "Repeatable."})
    private List<String> explained = new ArrayList<>();

    @Mixin
    private RulesOptions rules;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private ValidationOptions load;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (load.falco().size() > 1) {
            throw Failure.usage(
                    "eval evaluates as one Falco, and --falco names "
                            + load.falco().size(),
                    "Run it once for each.");
        }
        Path file = project.directory().resolve(events);
        if (!events.equals("-") && (!Files.exists(file) || Files.isDirectory(file))) {
            throw Failure.usage("there is no file of events at " + file, "Give a file, or - for standard input.");
        }
        LoadedRulesfile loaded = rules.choice(project, load, registry, console).together();
        if (loaded.evaluators().size() > 1) {
            console.notice("fpub.yaml names several releases of Falco, and the events are evaluated as "
                    + loaded.newest().release() + " does; --falco chooses another");
        }
        Replay replay = new Replay(loaded, explained, console);
        EvalPrinter printer = new EvalPrinter(console, loaded.matchesAll());
        try (InputStream in = events.equals("-") ? console.invocation().in() : new FileInputStream(file.toFile())) {
            Tally tally = replay.run(events.equals("-") ? "standard input" : file.toString(), in, printer::print);
            printer.finish(tally);
            return tally.problemCount() > 0 ? Failure.Kind.USAGE.exitCode() : 0;
        } catch (IOException e) {
            throw Failure.disk("read", file, e);
        }
    }
}
