package dev.fpub.app.manual;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.cli.CommandPage;
import dev.fpub.app.cli.Commands;
import dev.fpub.app.cli.Help;
import dev.fpub.app.main.Main;
import dev.fpub.base.problem.Words;
import java.util.List;
import java.util.Locale;

/** Section 1 pages in roff. */
final class ManPages {
    private ManPages() {}

    static String overview() {
        String others = Words.list(Commands.names(), name -> "fpub-" + name + "(1)");
        return head("fpub", "publish Falco plugins and rules")
                + verbatim("DESCRIPTION", Help.overview().lines().toList()) + ".SH SEE ALSO\n" + text(others);
    }

    static String page(CommandPage page) {
        String description = page.description().isEmpty() ? "" : ".SH DESCRIPTION\n" + text(page.description());
        String flags = page.flags().stream()
                .map(flag -> ".TP\n.B " + text(flag.usage()) + text(flag.description()))
                .collect(joining());
        return head("fpub-" + page.name(), page.summary()) + verbatim("SYNOPSIS", page.synopses()) + description
                + ".SH OPTIONS\n" + flags + verbatim("EXAMPLES", page.examples()) + ".SH SEE ALSO\nfpub(1)\n";
    }

    private static String head(String name, String summary) {
        return ".TH " + name.toUpperCase(Locale.ROOT) + " 1 \"\" \"fpub " + Main.version() + "\"\n.SH NAME\n"
                + text(name + " - " + summary);
    }

    private static String verbatim(String title, List<String> lines) {
        return ".SH " + title + "\n.nf\n" + lines.stream().map(ManPages::text).collect(joining()) + ".fi\n";
    }

    private static String text(String line) {
        return line.replace("\\", "\\e")
                        .replace("-", "\\-")
                        .replace("'", "\\(aq")
                        .replaceFirst("^\\.", "\\\\&.") + "\n";
    }
}
