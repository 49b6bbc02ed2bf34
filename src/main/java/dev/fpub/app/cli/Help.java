package dev.fpub.app.cli;

import dev.fpub.app.option.FlagGroup;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The text of {@code --help}. Each flag takes one line, and no line is wider than a terminal's 80 columns. */
public final class Help {
    private static final int WIDTH = 80;
    private static final int FLAG_WIDTH = 25;

    private Help() {}

    public static String overview() {
        StringBuilder text = new StringBuilder("""
                Publishes Falco plugins and rules as OCI artifacts that falcoctl installs.

                Usage: fpub COMMAND [OPTIONS]
                """);
        for (Commands.Group group : Commands.GROUPS) {
            text.append("\n" + group.title() + ":\n");
            group.commands()
                    .forEach(command -> text.append(String.format(
                            Locale.ROOT,
                            "  %-10s%s\n",
                            command.name(),
                            CommandPage.of(command.name()).summary())));
        }
        return text + """

                Examples:
                  git tag 1.2.3 && fpub push
                  fpub push ghcr.io/acme/rules/web web.yaml --type rulesfile --version 1.2.3

                `fpub COMMAND --help` has a command's options, and `fpub --version` the version.
                Exit codes: 0 done, 1 refused or errors found, 2 bad usage, 3 network or disk.
                """;
    }

    static String of(String command) {
        CommandPage page = CommandPage.of(command);
        List<String> lines =
                new ArrayList<>(List.of(page.summary(), "", "Usage: " + String.join("\n       ", page.synopses())));
        if (!page.description().isEmpty()) {
            lines.add("");
            lines.addAll(filled(List.of(page.description().split(" ")), " ", ""));
        }

        for (FlagGroup group : FlagGroup.values()) {
            List<CommandPage.Flag> flags =
                    page.flags().stream().filter(flag -> flag.group() == group).toList();
            // The names of an entry's flags are the index's keys, and say all that a description would.
            lines.addAll(section(
                    group.title(),
                    group == FlagGroup.ENTRY
                            ? filled(flags.stream().map(CommandPage.Flag::usage).toList(), "  ", "  ")
                            : rows(flags)));
        }
        lines.addAll(section(
                "Examples",
                page.examples().stream().map(example -> "  " + example).toList()));
        lines.addAll(List.of("", "`man fpub-" + command + "` says more about each option."));
        return String.join("\n", lines) + "\n";
    }

    private static List<String> section(String title, List<String> body) {
        return body.isEmpty()
                ? List.of()
                : Stream.concat(Stream.of("", title + ":"), body.stream()).toList();
    }

    private static List<String> rows(List<CommandPage.Flag> flags) {
        return flags.stream()
                .map(flag -> String.format(
                        Locale.ROOT,
                        "  %-" + FLAG_WIDTH + "s  %s",
                        flag.usage(),
                        flag.sentences().get(0)))
                .toList();
    }

    /** Puts as many pieces on each line as fit. */
    private static List<String> filled(List<String> pieces, String gap, String indent) {
        List<String> lines = new ArrayList<>();
        for (String piece : pieces) {
            int last = lines.size() - 1;
            if (last >= 0 && lines.get(last).length() + gap.length() + piece.length() <= WIDTH) {
                lines.set(last, lines.get(last) + gap + piece);
            } else {
                lines.add(indent + piece);
            }
        }
        return lines;
    }
}
