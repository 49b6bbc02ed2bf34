package dev.fpub.app.cli;

import dev.fpub.base.tasks.Lazy;
import dev.fpub.command.check.ProjectRules;
import dev.fpub.command.check.RulesChoice;
import dev.fpub.publishing.contents.RulesLocator;
import dev.fpub.publishing.remote.Network;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The flag that names rules in place of a project's. */
final class RulesOptions {
    @Option(
            names = "--rules",
            paramLabel = "RULES",
            description = {
                "A file, folder or reference to use as the rules.",
                "Repeatable. They are loaded in the order given."
            })
    private List<String> rules = new ArrayList<>();

    RulesChoice choice(
            ProjectOptions project,
            ValidationOptions load,
            HostOptions host,
            RegistryOptions registry,
            Console console) {
        Path directory = project.directory();
        Lazy<Network> network = new Lazy<>(() -> registry.connect(directory, console));
        List<String> located = rules.stream()
                .map(name -> Files.exists(directory.resolve(name)) || !RulesLocator.isReference(name)
                        ? directory.resolve(name).toString()
                        : name)
                .toList();
        String loginHost =
                located.stream().filter(RulesLocator::isReference).findFirst().orElse("");
        RulesLocator locator = new RulesLocator(
                (repository, access) -> network.get().storesFor(loginHost).open(repository, access), console);
        return new RulesChoice(
                new ProjectRules(
                        project.destinations(project.open(console)), load.validation(project, host, network, console)),
                project.only(),
                located,
                locator::read,
                console);
    }
}
