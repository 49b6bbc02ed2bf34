package dev.fpub.app.cli;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.command.check.FalcoProgram;
import dev.fpub.command.check.Validation;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.publishing.contents.BaseReader;
import dev.fpub.publishing.project.ValidationSettings;
import dev.fpub.publishing.remote.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say which Falco must load a release, and what is loaded with its rules. */
@Grouped(FlagGroup.FALCO)
final class ValidationOptions {
    @Option(
            names = "--falco",
            paramLabel = "RELEASE",
            description = {
                "Fail unless this Falco, such as 0.43, loads it.",
                "Repeatable. The default is each release that the rules' engine version admits."
            })
    private List<String> falco = new ArrayList<>();

    @Option(
            names = "--base",
            paramLabel = "RULES",
            description = {"A file, folder or reference that is loaded first.", "Repeatable."})
    private List<String> base = new ArrayList<>();

    @Option(names = "--standalone", description = "No other rules are loaded first.")
    private boolean standalone;

    @Option(
            names = "--plugin",
            paramLabel = "FILE",
            description = {"Another plugin whose fields the rules use.", "Repeatable."})
    private List<String> plugins = new ArrayList<>();

    @Option(names = "--falco-program", paramLabel = "PATH", description = "Ask this real Falco too.")
    private @Nullable String program;

    List<String> falco() {
        return falco;
    }

    /** {@code network} is asked for only if a base is a reference. */
    Validation validation(ProjectOptions project, Supplier<Network> network, Console console) {
        if (standalone && !base.isEmpty()) {
            throw Failure.usage("--standalone says that there is no base, and --base names one", "Keep one of them.");
        }
        ValidationSettings settings = new ValidationSettings(
                FalcoChoice.all(falco.stream().map(FalcoChoice::parse).toList()),
                Optional.of(base).filter(names -> standalone || !names.isEmpty()),
                plugins,
                /* matchesAll= */ false);
        Lazy<Network> connected = new Lazy<>(network);
        return new Validation(
                settings,
                Optional.ofNullable(program)
                        .map(name -> FalcoProgram.at(name, project.directory(), console.environment())),
                new BaseReader(project.directory(), host -> connected.get().storesFor(host), console),
                project.loadingReader(console));
    }
}
