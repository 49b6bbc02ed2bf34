package dev.fpub.cli;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.PackedFile;
import dev.fpub.artifact.Payload;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Escapes;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Log;
import dev.fpub.rules.Rules;
import dev.fpub.rules.RulesDiff;
import dev.fpub.yaml.JsonObject;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        header = "Show what changed between two sets of rules, and the version step that it asks for.",
        description = {
            "",
            "Follows Falco's versioning guidelines. A changed condition counts as a patch, and is marked for a person to judge. --format also takes markdown.",
            ""
        },
        footer = {
            "  fpub diff old/hello_rules.yaml rules/hello_rules.yaml",
            "  fpub diff ghcr.io/acme/ruleset/hello:latest rules/ --format markdown"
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
        Network network = registry.connect(console);
        // With two registries, a login that names none goes to the new side's alone.
        Stores stores = network.storesFor(isReference(after) ? after : before);
        RulesDiff diff = RulesDiff.between(read(before, stores, console), read(after, stores, console));
        List<JsonObject> changes = diff.changes().stream()
                .map(change -> new JsonObject()
                        .put("bump", change.bump())
                        .put("kind", change.kind())
                        .put("name", change.name())
                        .put("change", change.description())
                        .put("review", change.review()))
                .toList();
        console.result(
                new JsonObject().put("bump", diff.bump()).put("changes", changes),
                console.format().equals("markdown") ? markdown(diff) : text(diff));
        return 0;
    }

    private static boolean isReference(String name) {
        return !Files.exists(Path.of(name))
                && name.matches("(localhost|\\w[^/]*[.:][^/]*)/.+")
                && !PackedFile.isYaml(name)
                && !name.endsWith(".tar.gz");
    }

    private static Rules read(String name, Stores stores, Log log) {
        Rules rules;
        if (isReference(name)) {
            Reference reference = Reference.parse(name);
            Artifact artifact =
                    Artifact.read(stores.open(reference.repository(), Stores.Access.READ), reference.selector());
            if (artifact.type() != ArtifactType.RULESFILE) {
                throw Failure.usage(reference + " is a " + artifact.type(), "diff compares rules; give a rulesfile.");
            }
            rules = Rules.read(artifact);
        } else {
            rules = Rules.read(Payload.read(ArtifactType.RULESFILE, List.of(Path.of(name)), log));
        }
        rules.findings().stream().filter(Finding::isError).findFirst().ifPresent(unreadable -> {
            throw Failure.of(unreadable);
        });
        return rules;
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
