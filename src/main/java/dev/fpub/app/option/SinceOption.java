package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.command.diff.EarlierRules;
import dev.fpub.command.diff.SideReader;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.remote.Network;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import picocli.CommandLine.Option;

/** The flag that names the rules which raised some alerts. */
public final class SinceOption {
    @Option(
            names = "--since",
            paramLabel = "RULES",
            description = {
                "The rules that raised the alerts.",
                "Takes what `fpub diff` takes, such as a git revision, a version or a file. The default is the last release, or else the last commit, or else the base."
            })
    private Optional<String> since = Optional.empty();

    public boolean isGiven() {
        return since.isPresent();
    }

    /** The default is looked for only once there is an alert. Rules that are named are read at once, so that a mistake shows. */
    public Supplier<EarlierRules.Found> find(
            RulesChoice choice, Evaluator current, ProjectOptions project, RegistryOptions registry, Console console) {
        Lazy<Network> network =
                new Lazy<>(() -> (isGiven() ? registry : registry.impatient()).connect(project.directory(), console));
        Function<String, SideReader> readerFor = host -> new SideReader(
                choice.setups().deployments().bases(), network.get().storesFor(host), project.inertReader(console));
        Lazy<EarlierRules.Found> found =
                new Lazy<>(() -> new EarlierRules(choice, readerFor, console).find(since, current));
        if (isGiven()) {
            EarlierRules.Found unused = found.get();
        }
        return found;
    }
}
