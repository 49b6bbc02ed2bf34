package dev.fpub.app.command;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.option.DeploymentOptions;
import dev.fpub.app.option.ProjectOptions;
import dev.fpub.app.option.ReadmeOptions;
import dev.fpub.app.option.RegistryOptions;
import dev.fpub.app.option.RulesOptions;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.RulesTable;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.command.readme.ReadmeTable;
import dev.fpub.command.rules.ListedRule;
import dev.fpub.command.rules.NavigatorLayer;
import dev.fpub.command.rules.RuleListing;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.remote.RulesLocator;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "List the rules in force, or show one as Falco runs it.",
        customSynopsis = "fpub rules [RULES...] [NAME] [OPTIONS]",
        description =
                "Lists the rules of the project and its base, after every override. With a rule's name, it shows that rule with its macros, lists and exceptions put in. --format also takes markdown, and navigator for a layer of MITRE's ATT&CK Navigator.",
        footer = {
            "fpub rules",
            "fpub rules 'Terminal shell in container'",
            "fpub rules values.yaml --base falco-rules:5 --format json",
            "fpub rules --update README.md",
            "fpub rules --format navigator > layer.json"
        })
@CommonFlags({"--rules", "--base", "--falco", "--update", "--check", "--format"})
public final class RulesCommand implements CliCommand {
    @Parameters(
            paramLabel = "RULES|NAME",
            description = {
                "Rules to use, as for --rules, or a rule's name.",
                "An argument is a name unless it is a file, a folder, a reference or NAME:TAG."
            })
    private List<String> arguments = new ArrayList<>();

    @Mixin
    private ReadmeOptions readme;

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
        List<String> files = arguments.stream().filter(this::namesRules).toList();
        List<String> names =
                arguments.stream().filter(argument -> !files.contains(argument)).toList();
        boolean updates = readme.isGiven();
        if (names.size() > 1 || load.falco().size() > 1) {
            throw Failure.usage(
                    "rules shows one rule, as one Falco has it",
                    "Put a name that has spaces in quotes, and give --falco once.");
        }
        if (updates && (!names.isEmpty() || console.format() == Format.NAVIGATOR)) {
            throw Failure.usage(
                    "--update writes the table of all rules, so it takes no NAME and no layer", "Leave those out.");
        }
        RuleListing listing = RuleListing.of(rules.choice(
                files, project, load.reader(project, registry.onDemand(project, console), console), console));
        RulesTable table = new RulesTable(names.isEmpty() ? listing.all() : List.of(listing.named(names.get(0))));
        if (updates) {
            return readme.apply(
                    project.directory(),
                    ReadmeTable.Topic.RULES,
                    old -> String.join("\n", table.markdown(this::onPage)) + "\n",
                    table.toJson(),
                    console);
        }
        if (console.format() == Format.NAVIGATOR) {
            JsonObject layer = NavigatorLayer.of(listing.loaded().name(), table.rules());
            console.print(layer, List.of(Escapes.json(layer.toString())));
        } else if (names.isEmpty()) {
            console.print(
                    table.toJson(), console.format() == Format.MARKDOWN ? table.markdown(this::onPage) : table.text());
        } else {
            printOne(
                    table.rules().get(0), listing.condition(table.rules().get(0).rule()), console);
        }
        return 0;
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.MARKDOWN, Format.NAVIGATOR);
    }

    private static void printOne(ListedRule listed, List<String> condition, Console console) {
        JsonObject json = RulesTable.toJson(listed)
                .put("condition", condition.stream().map(String::strip).collect(joining(" ")))
                .put("output", listed.rule().output().toString().strip());
        // Indented lines are a code block, in which no text is markup.
        console.print(
                new JsonObject().put("rules", List.of(json)),
                YamlText.indent(RulesTable.details(listed, condition), console.format() == Format.MARKDOWN ? 4 : 0));
    }

    private boolean namesRules(String argument) {
        return argument.equals(RulesLocator.STANDARD_INPUT)
                || PackedFile.isYaml(argument)
                || Files.exists(project.directory().resolve(argument))
                || RulesName.parse(argument, project.directory()).isPresent();
    }

    /** A page names a file from the project's folder, and no line, so that it does not change with each edit or with -C. */
    private Location onPage(Location location) {
        String folder = project.directory() + "/";
        return Location.of(
                location.file().startsWith(folder) && folder.length() > 1
                        ? location.file().substring(folder.length())
                        : location.file());
    }
}
