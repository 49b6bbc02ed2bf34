package dev.fpub.cli;

import dev.fpub.contents.BaseReader;
import dev.fpub.contents.RulesLocator;
import dev.fpub.diff.RulesDiff;
import dev.fpub.loader.Base;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Escapes;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show how two sets of rules differ, and the version step for that.",
        description =
                "Follows Falco's versioning guidelines. A changed condition is graded by its event types, and marked for review where those depend on rules that --base does not name. --format also takes markdown.",
        footer = {
            "fpub diff old/hello_rules.yaml rules/hello_rules.yaml",
            "fpub diff ghcr.io/acme/ruleset/hello:latest rules/ --format markdown"
        })
final class DiffCommand implements Job {
    private static final String REVIEW = "review: it may be major; --base lets fpub tell";

    @Parameters(index = "0", paramLabel = "OLD", description = "A rules file, folder or tar.gz, or a reference.")
    private String before;

    @Parameters(index = "1", paramLabel = "NEW", description = "The same.")
    private String after;

    @Option(
            names = "--base",
            paramLabel = "RULES",
            description = {"A file, folder or reference that is loaded first.", "Repeatable."})
    private List<String> base = new ArrayList<>();

    @Mixin
    private RegistryOptions registry;

    @Override
    public int run(Console console) {
        // With two registries, a login that names none goes to the new side's alone.
        Stores stores = registry.connect(console)
                .storesFor(Stream.concat(Stream.of(after, before), base.stream())
                        .filter(RulesLocator::isReference)
                        .findFirst()
                        .orElse(""));
        RulesLocator locator = new RulesLocator(stores, console);
        Base first = new BaseReader(Path.of(""), host -> stores, console)
                .read(Optional.of(base).filter(names -> !names.isEmpty()), List.of(), "");
        RulesDiff diff = RulesDiff.between(locator.read(before), locator.read(after), first);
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
