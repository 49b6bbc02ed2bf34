package dev.fpub.app.command;

import static java.util.Objects.requireNonNull;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.HostOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.EvalPrinter;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.eval.PluginReplay;
import dev.fpub.command.eval.Replay;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.RulesChoice;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show which rules fire on events, alerts or payloads, and why.",
        customSynopsis = {"fpub eval EVENTS [OPTIONS]", "fpub eval --payloads FILE | --open PARAMS [OPTIONS]"},
        description =
                "A field that an event leaves out is not known, so a rule may be undecided. Exits 2 if a line is not an event, after it has gone through the others. With --payloads or --open it runs the plugin, and exits 1 if that crashes, hangs or fails.",
        footer = {
            "fpub eval alerts.json",
            "fpub eval alerts.json --rule 'Terminal shell in container'",
            "echo '{evt.type: execve, proc.name: nc}' | fpub eval - --rules rules/",
            "fpub eval --open /var/log/hello.log --fields"
        })
@CommonFlags({"--rule", "--rules", "--base", "--falco", "--payloads", "--open", "--fields", "--plugin", "--format"})
public final class EvalCommand implements CliCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "EVENTS",
            description = {
                "A file of events, or - for standard input.",
                "They are Falco's alerts or maps of fields, as JSON lines, a JSON array or YAML."
            })
    private @Nullable String events;

    @Option(names = "--payloads", paramLabel = "FILE", description = "Give each line to the plugin as an event.")
    private @Nullable String payloads;

    @Option(
            names = "--open",
            paramLabel = "PARAMS",
            description = {"Take the events from the plugin's source.", "This may reach the network."})
    private @Nullable String open;

    @Option(names = "--fields", description = "Print every field that the plugin extracts.")
    private boolean showsFields;

    @Option(names = "--rule", paramLabel = "NAME", description = "Show why this rule fires or does not.")
    private List<String> explained = new ArrayList<>();

    @Mixin
    private RulesOptions rules;

    @Mixin
    private ProjectOptions project;

    @Mixin
    private DeploymentOptions load;

    @Mixin
    private HostOptions host;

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
        if (Stream.of(events, payloads, open).filter(Objects::nonNull).count() != 1) {
            throw Failure.usage(
                    "eval takes its events from one of EVENTS, --payloads and --open",
                    "Give exactly one, as in `fpub eval alerts.json`.");
        }
        if (events != null && (showsFields || host.isGiven())) {
            throw Failure.usage(
                    "--fields, --init-config and --max-events are for a plugin's run",
                    "Leave them out, or give --payloads or --open in place of the events.");
        }
        try {
            return events != null
                    ? replay(file(events, "events", console), console)
                    : runPlugin(
                            payloads != null
                                    ? file(payloads, "payloads", console)
                                    : new PluginInput.Open(requireNonNull(open), project.directory()),
                            console);
        } catch (EvalPrinter.OutputClosed reportedByMain) {
            return Failure.Kind.UNAVAILABLE.exitCode();
        }
    }

    private int replay(PluginInput.Lines lines, Console console) {
        LoadedRulesfile loaded = noticingRelease(choice(console).together(), console);
        Replay replay = new Replay(loaded, explained, console);
        EvalPrinter printer = new EvalPrinter(console, loaded.matchesAll(), List.of());
        try (InputStream in = lines.opener().open()) {
            Tally tally = replay.run(lines.file(), in, printer::print, printer::flush);
            printer.finish(tally);
            return tally.problemCount() > 0 ? Failure.Kind.USAGE.exitCode() : 0;
        } catch (IOException e) {
            throw Failure.disk("read", lines.file(), e);
        }
    }

    private int runPlugin(PluginInput input, Console console) {
        LoadedRulesfile loaded = noticingRelease(choice(console).withPlugins(), console);
        PluginReplay replay = new PluginReplay(loaded, explained, showsFields, console);
        EvalPrinter printer = new EvalPrinter(console, loaded.matchesAll(), replay.shown());
        PluginReplay.Outcome outcome = replay.run(input, printer::print, printer::flush);
        printer.finish(outcome);
        return outcome.fault().isPresent() ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    private RulesChoice choice(Console console) {
        DeploymentReader deployments = load.reader(project, host, registry.onDemand(project, console), console);
        return rules.choice(List.of(), project, deployments, console);
    }

    private PluginInput.Lines file(String name, String what, Console console) {
        if (name.equals("-")) {
            InputStream in = console.takeStandardInput();
            return new PluginInput.Lines("standard input", () -> in);
        }
        Path file = project.directory().resolve(name);
        if (!Files.exists(file) || Files.isDirectory(file)) {
            throw Failure.usage("there is no file of " + what + " at " + file, "Give a file, or - for standard input.");
        }
        return new PluginInput.Lines(file.toString(), () -> new FileInputStream(file.toFile()));
    }

    private static LoadedRulesfile noticingRelease(LoadedRulesfile loaded, Console console) {
        if (loaded.evaluators().size() > 1) {
            console.notice("fpub.yaml names several releases of Falco, and the events are evaluated as "
                    + loaded.newest().release() + " does; --falco chooses another");
        }
        return loaded;
    }
}
