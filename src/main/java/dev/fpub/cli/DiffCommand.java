package dev.fpub.cli;

import dev.fpub.contents.RulesLocator;
import dev.fpub.problem.Escapes;
import dev.fpub.rules.RulesDiff;
import dev.fpub.yaml.JsonObject;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show how two sets of rules differ, and the version step for that.",
        description =
                "Follows Falco's versioning guidelines. A changed condition counts as a patch, and is marked for a person to judge. --format also takes markdown.",
        footer = {
            "fpub diff old/hello_rules.yaml rules/hello_rules.yaml",
            "fpub diff ghcr.io/acme/ruleset/hello:latest rules/ --format markdown"
        })
final class DiffCommand implements Job {
    private static final String REVIEW = "review: major if it now matches fewer or other event types";

    @Parameters(index = "0", paramLabel = "OLD", description = "A rules file, folder or tar.gz, or a reference.")
    private String before;

    @Parameters(index = "1", paramLabel = "NEW", description = "The same.")
    private String after;

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        // With two registries, a login that names none goes to the new side's alone.
        RulesLocator locator = new RulesLocator(
                registry.connect(console).storesFor(RulesLocator.isReference(after) ? after : before), console);
        RulesDiff diff = RulesDiff.between(locator.read(before), locator.read(after));
        List<JsonObject> changes = diff.changes().stream()
                .map(change -> new JsonObject()
                        .put("bump", change.bump())
                        .put("kind", change.kind())
                        .put("name", change.name())
                        .put("change", change.description())
                        .put("review", change.review()))
                .toList();
        console.print(
                new JsonObject().put("bump", diff.bump()).put("changes", changes),
                console.format() == Format.MARKDOWN ? markdown(diff) : text(diff));
        return 0;
    }

    @Override
    public List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON, Format.MARKDOWN);
    }

    private static List<String> text(RulesDiff diff) {
        Stream<String> changes = diff.changes().stream()
                .map(change -> change.bump() + "  " + change + (change.review() ? " (" + REVIEW + ")" : ""));
        return Stream.concat(changes, Stream.of("version step: " + diff.bump())).toList();
    }

    private static List<String> markdown(RulesDiff diff) {
        List<String> lines = new ArrayList<>(List.of("Version step: **" + diff.bump() + "**"));
        if (!diff.changes().isEmpty()) {
            lines.addAll(List.of("", "| Step | Kind | Name | Change |", "|---|---|---|---|"));
        }
        diff.changes()
                .forEach(change -> lines.add("| " + change.bump() + " | " + change.kind() + " | "
                        + Escapes.markdown(change.name()) + " | " + Escapes.markdown(change.description())
                        + (change.review() ? " (**" + REVIEW + "**)" : "") + " |"));
        return lines;
    }
}
