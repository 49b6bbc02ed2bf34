package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.FalcoProgram;
import dev.fpub.publishing.host.HostSettings;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.publishing.remote.Network;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The flags that say which Falco must load a release, and what is loaded with its rules. */
@Grouped(FlagGroup.FALCO)
public final class DeploymentOptions {
    @Option(
            names = "--falco",
            paramLabel = "RELEASE",
            description = {
                "Fail unless this Falco, such as 0.43, loads it.",
                "The default is each release that the rules' engine version admits."
            })
    private List<String> falco = new ArrayList<>();

    @Option(
            names = "--base",
            paramLabel = "RULES",
            description = {
                "Rules that are loaded first, such as falco-rules:5.",
                "Takes a file, a folder, a reference or NAME:TAG."
            })
    private List<String> base = new ArrayList<>();

    @Option(names = "--standalone", description = "No other rules are loaded first.")
    private boolean standalone;

    @Option(names = "--plugin", paramLabel = "FILE", description = "Another plugin whose fields the rules use.")
    private List<String> plugins = new ArrayList<>();

    @Option(names = "--falco-program", paramLabel = "PATH", description = "Ask this real Falco too.")
    private Optional<String> program = Optional.empty();

    @Option(
            names = "--plugin-timeout",
            paramLabel = "SECONDS",
            description = {
                "How long a running plugin may take (default: 30).",
                "That holds for each call, and for an opened source."
            })
    private long pluginTimeout = HostSettings.USUAL_SECONDS;

    /** For a command that has only {@code --base}, with a help text of its own. */
    public static DeploymentOptions ofBase(List<String> names) {
        DeploymentOptions options = new DeploymentOptions();
        options.base = names;
        return options;
    }

    public List<String> falco() {
        return falco;
    }

    public boolean namesBase() {
        return standalone || !base.isEmpty();
    }

    /** {@code network} is asked for only if a base is a reference. */
    public DeploymentReader reader(ProjectOptions project, Supplier<Network> network, Console console) {
        return reader(project, new HostOptions(), network, console);
    }

    public DeploymentReader reader(
            ProjectOptions project, HostOptions host, Supplier<Network> network, Console console) {
        if (pluginTimeout < 1 || pluginTimeout > Duration.ofDays(365).toSeconds()) {
            throw Failure.usage(
                    "--plugin-timeout is " + pluginTimeout, "Give a number of seconds, from 1 to a year's.");
        }
        if (standalone && !base.isEmpty()) {
            throw Failure.usage("--standalone says that there is no base, and --base names one", "Keep one of them.");
        }
        DeploymentSettings settings = new DeploymentSettings(
                FalcoChoice.all(falco.stream().map(FalcoChoice::parse).toList()),
                Optional.of(base).filter(names -> standalone || !names.isEmpty()),
                plugins.stream()
                        .map(path -> new DeploymentSettings.PluginFile(path, Optional.empty()))
                        .toList(),
                /* matchesAll= */ false);

        return new DeploymentReader(
                settings,
                program.map(name -> FalcoProgram.at(name, project.directory(), console.environment())),
                console.bases(project.directory(), network, project.repositories(console)),
                project.loadingReader(console),
                new HostSettings(
                        console.environment(),
                        project.directory(),
                        Duration.ofSeconds(pluginTimeout),
                        host.maxEvents(),
                        console.spareChild(),
                        console),
                host.configs());
    }
}
