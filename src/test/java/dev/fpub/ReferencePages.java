package dev.fpub;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.cli.CommandPage;
import dev.fpub.app.cli.Commands;
import dev.fpub.app.cli.Help;
import dev.fpub.app.option.FlagGroup;
import dev.fpub.base.problem.FindingId;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The pages under docs/ that are generated from the code. */
final class ReferencePages {
    private static final String NOTE = "<!-- Generated; `scripts/update-docs` rewrites it. -->\n\n";

    private ReferencePages() {}

    /** Each page's text, by its file name. */
    static Map<String, String> all() {
        return Map.of("commands.md", commands(), "findings.md", findings());
    }

    private static String commands() {
        List<CommandPage> pages = Commands.names().stream().map(CommandPage::of).toList();
        List<CommandPage.Flag> everywhere = inGroup(CommandPage.of("inspect"), FlagGroup.OUTPUT);
        List<CommandPage.Flag> registry = inGroup(CommandPage.of("inspect"), FlagGroup.REGISTRY);
        StringBuilder text = new StringBuilder("# Commands\n\n" + NOTE + "```text\n" + Help.overview() + "```\n");
        for (CommandPage page : pages) {
            boolean networked = page.flags().containsAll(registry);
            text.append("\n## " + page.name() + "\n\n" + (page.summary() + " " + page.description()).strip() + "\n\n"
                    + block("text", page.synopses()));
            text.append(table(page.flags().stream()
                    .filter(flag -> !everywhere.contains(flag) && !(networked && registry.contains(flag)))
                    .toList()));
            text.append(networked ? "\nAlso the [registry options](#registry-options).\n" : "")
                    .append("\n" + block("sh", page.examples()));
        }
        return text + "\n## Registry options\n" + table(registry) + "\n## Options of every command\n"
                + table(everywhere);
    }

    private static List<CommandPage.Flag> inGroup(CommandPage page, FlagGroup group) {
        return page.flags().stream().filter(flag -> flag.group() == group).toList();
    }

    private static String table(List<CommandPage.Flag> flags) {
        return flags.isEmpty()
                ? ""
                : "\n| Argument | Meaning |\n|---|---|\n"
                        + flags.stream()
                                .map(flag -> "| `" + flag.usage().replace("|", "\\|") + "` | "
                                        + flag.description().replace("|", "\\|") + " |\n")
                                .collect(joining());
    }

    private static String block(String language, List<String> lines) {
        return "```" + language + "\n" + String.join("\n", lines) + "\n```\n";
    }

    private static String findings() {
        return "# Findings\n\n" + NOTE + """
                `check`, `push` and `verify` report findings. An error stops a release, a warning stops it only with
                `--strict`, and unchecked never does. Waive an id with `--ignore ID`, or `ignore` in fpub.yaml.
                [A comment](tuning.md#every-day) waives it on one rule, macro or list.

                `push REF FILE` stands in for falcoctl, so it shows most errors as warnings. It stops only for an empty
                rules file, rules whose YAML or requirements cannot be read, a binary for the wrong platform, a bad
                archive, a Git LFS pointer and an index that falcoctl would reject. With `--falco` or
                `--falco-program`, it also stops for whatever keeps that Falco from loading the artifact.

                | Id | Severity | Meaning |
                |---|---|---|
                """
                + Stream.of(FindingId.values())
                        .map(id -> "| `" + id.label() + "` | " + id.severity().label() + " | " + id.meaning() + " |\n")
                        .collect(joining());
    }
}
