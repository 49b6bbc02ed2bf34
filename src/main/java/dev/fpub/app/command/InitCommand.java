package dev.fpub.app.command;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.init.LiftedRules;
import dev.fpub.command.init.NewPlugin;
import dev.fpub.command.init.Scaffold;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        header = "Write fpub.yaml, the workflows and a first test.",
        description =
                "Takes over an existing index.yaml or registry.yaml, and finds plugins by their sources. It asks the registry which dependencies the published artifacts have. It only adds to files that exist.",
        footer = {
            "fpub init",
            "fpub init --name web-rules --registry registry.acme.example/falco",
            "fpub init --plugin sshlog --sign",
            "fpub init --from values.yaml",
            "fpub init --action acme/fpub@v1"
        })
public final class InitCommand implements CliCommand {
    @Option(
            names = "--name",
            paramLabel = "NAME",
            description = {"The name of rules that have no plugin.", "The default follows the repository's."})
    private Optional<String> name = Optional.empty();

    @Option(
            names = "--from",
            paramLabel = "FILE",
            description = {
                "Lift the rules of Helm values into rules/.",
                "It also takes a Kubernetes resource, and - for standard input. The base comes from the file's own references, and the file stays as a deployment."
            })
    private @Nullable String from;

    @Option(
            names = "--plugin",
            paramLabel = "NAME",
            description = {
                "Write the sources of a new Go plugin.",
                "It comes with a rule, tests and a README, and the folder becomes a git repository if it is in none."
            })
    private Optional<String> plugin = Optional.empty();

    @Option(
            names = "--sign",
            description = {
                "Make a key pair, and sign every release with it.",
                "The key is in cosign's format, with the password in COSIGN_PASSWORD."
            })
    private boolean signs;

    @Option(
            names = "--action",
            paramLabel = "OWNER/REPO@REF",
            description = "Where the workflow finds the fpub Action.")
    private String action = Scaffold.ACTION_PLACEHOLDER;

    @Option(names = "--index", paramLabel = "FILE", description = "The index to take over (default: index.yaml).")
    private Optional<Path> index = Optional.empty();

    @Mixin
    private ProjectOptions project;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        if (!action.matches("[\\w./-]+@[\\w./-]+")) {
            throw Failure.usage("'" + action + "' does not name an action", "Write OWNER/REPO@REF.");
        }
        if (plugin.isPresent() && (from != null || name.isPresent())) {
            throw Failure.usage(
                    "--plugin starts a plugin with its own rules, so it takes no --from or --name", "Leave those out.");
        }
        // A mistake in this flag must show before any file is written.
        Optional<String> target = project.registry();
        Optional<NewPlugin> started = plugin.map(given -> new NewPlugin(given, project.directory()));
        DeploymentReader offline = new DeploymentOptions()
                .reader(
                        project,
                        () -> {
                            throw Failure.refused(
                                    "the base is in a registry, and init fetches none", "Run `fpub test --new RULE`.");
                        },
                        console);
        LiftedRules lifted = from == null
                ? LiftedRules.NONE
                : LiftedRules.from(from, new Setups(offline, Setups.Flags.NONE), console);
        List<Path> files = new ArrayList<>(lifted.write());
        started.ifPresent(sources -> files.addAll(sources.write(console.environment(), console)));
        Project opened = project.open(index, project.loadingReader(console), console);
        Lazy<Network> network = new Lazy<>(() -> registry.impatient().connect(project.directory(), console));

        Scaffold.Request request = new Scaffold.Request(
                target, name, action, target.isPresent() || registry.hasLayout(), registry.plainHttpSetting(), signs);
        files.addAll(new Scaffold(
                        opened,
                        request,
                        started.map(NewPlugin::settings).orElseGet(lifted::settings),
                        offline,
                        host -> network.get().storesFor(host),
                        console)
                .write());
        List<String> written = files.stream().map(Path::toString).distinct().toList();
        console.step("next: " + (started.isPresent() ? "make && fpub test" : "fpub check")
                + ", commit, then git tag X.Y.Z and push the tag");
        console.print(new JsonObject().put("files", written), written);
        return 0;
    }
}
