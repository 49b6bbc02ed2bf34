package dev.fpub.app.command;

import static java.util.Objects.requireNonNull;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.HostOptions;
import dev.fpub.app.option.InputFile;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.option.SinceOption;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.EvalPrinter;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.diff.EarlierRules;
import dev.fpub.command.eval.PluginReplay;
import dev.fpub.command.eval.Replay;
import dev.fpub.command.eval.Tally;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.TimeKey;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.RulesChoice;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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
                "A field that an event leaves out is not known, so a rule may be undecided. An alert also proves that its rule matched, so only what has changed since is evaluated. Exits 2 if an event is damaged, after it has gone through the others. With --payloads or --open it runs the plugin, and exits 1 if that crashes, hangs or fails.",
        footer = {
            "kubectl logs -n falco -l app.kubernetes.io/name=falco --tail=-1 | fpub eval -",
            "fpub eval alerts.json --since v1.2.0",
            "fpub eval alerts.json --rule 'Terminal shell in container'",
            "echo '{evt.type: execve, proc.name: nc}' | fpub eval - --rules rules/",
            "fpub eval --open /var/log/hello.log --fields"
        })
@CommonFlags({
    "--rule",
    "--each",
    "--since",
    "--rules",
    "--base",
    "--falco",
    "--payloads",
    "--open",
    "--fields",
    "--plugin",
    "--format"
})
public final class EvalCommand implements CliCommand {
    @Parameters(
            arity = "0..1",
            paramLabel = "EVENTS",
            description = {
                "A file of events, or - for standard input.",
                "It is a log with Falco's alerts as text or JSON, or else maps of fields as JSON or YAML."
            })
    private @Nullable String events;

    @Option(names = "--payloads", paramLabel = "FILE", description = "Give each line to the plugin as an event.")
    private @Nullable String payloads;

    @Option(
            names = "--time",
            paramLabel = "PLACE",
            description = {
                "Take each JSON payload's time from this key.",
                "Write it as in /published. Without it, every payload has the present time."
            })
    private Optional<String> time = Optional.empty();

    @Option(
            names = "--open",
            paramLabel = "PARAMS",
            description = {"Take the events from the plugin's source.", "This may reach the network."})
    private @Nullable String open;

    @Option(names = "--fields", description = "Print every field that the plugin extracts.")
    private boolean showsFields;

    @Option(names = "--rule", paramLabel = "NAME", description = "Show why this rule fires or does not.")
    private List<String> explained = new ArrayList<>();

    @Option(names = "--each", description = "Show each alert of a log, and not only the summary.")
    private boolean showsEach;

    @Mixin
    private SinceOption since;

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
        if (payloads == null && time.isPresent()) {
            throw Failure.usage("--time is for --payloads", "Leave it out.");
        }
        if (events == null && since.isGiven()) {
            throw Failure.usage("--since is for alerts, and a plugin's run has none", "Leave it out.");
        }
        try {
            return events != null
                    ? replay(events, console)
                    : runPlugin(
                            payloads != null
                                    ? InputFile.of(
                                            payloads, "payloads", time.map(TimeKey::new), project.directory(), console)
                                    : new PluginInput.Open(requireNonNull(open), project.directory()),
                            console);
        } catch (EvalPrinter.OutputClosed reportedByMain) {
            return Failure.Kind.UNAVAILABLE.exitCode();
        }
    }

    private int replay(String name, Console console) {
        PluginInput.Lines lines = InputFile.of(name, "events", Optional.empty(), project.directory(), console);
        RulesChoice choice = choice(console);
        LoadedRulesfile loaded = noticingRelease(choice.together(), console);
        Replay replay = new Replay(loaded, explained, console);
        EvalPrinter.Detail detail = showsEach || !explained.isEmpty()
                ? EvalPrinter.Detail.EACH
                : InputFile.isStandardInput(name)
                        ? EvalPrinter.Detail.OF_A_FEW_WITH_PROGRESS
                        : EvalPrinter.Detail.OF_A_FEW;
        EvalPrinter printer = new EvalPrinter(console, loaded.matchesAll(), List.of(), detail);
        Supplier<EarlierRules.Found> earlier = since.find(choice, loaded.newest(), project, registry, console);
        try (InputStream in = lines.opener().open()) {
            Tally tally = replay.run(lines.file(), in, earlier, printer::print, printer::flush);
            printer.finish(tally);
            return tally.problemCount() > 0 ? Failure.Kind.USAGE.exitCode() : 0;
        } catch (IOException e) {
            throw Failure.disk("read", lines.file(), e);
        }
    }

    private int runPlugin(PluginInput input, Console console) {
        LoadedRulesfile loaded = noticingRelease(choice(console).withPlugins(), console);
        PluginReplay replay = new PluginReplay(loaded, explained, showsFields, console);
        EvalPrinter printer = new EvalPrinter(console, loaded.matchesAll(), replay.shown(), EvalPrinter.Detail.EACH);
        PluginReplay.Outcome outcome = replay.run(input, printer::print, printer::flush);
        printer.finish(outcome);
        return outcome.fault().isPresent() ? Failure.Kind.REFUSED.exitCode() : 0;
    }

    private RulesChoice choice(Console console) {
        DeploymentReader deployments = load.reader(project, host, registry.onDemand(project, console), console);
        return rules.choice(List.of(), project, deployments, console);
    }

    private static LoadedRulesfile noticingRelease(LoadedRulesfile loaded, Console console) {
        if (loaded.evaluators().size() > 1) {
            console.notice("fpub.yaml names several releases of Falco, and the events are evaluated as "
                    + loaded.newest().release() + " does; --falco chooses another");
        }
        return loaded;
    }
}
