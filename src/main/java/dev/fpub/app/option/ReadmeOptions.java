package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.command.readme.ReadmeTable;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;
import picocli.CommandLine.Option;

/** The flags that put a command's table into a README. */
public final class ReadmeOptions {
    @Option(
            names = "--update",
            paramLabel = "README",
            description = {
                "Rewrite the table between fpub's markers.",
                "If there are none, the table is appended with them."
            })
    private Optional<Path> readme = Optional.empty();

    @Option(
            names = "--check",
            description = {
                "With --update: exit 1 if the table is out of date.",
                "It writes nothing, and prints the difference."
            })
    private boolean check;

    /** Throws for --check alone. */
    public boolean isGiven() {
        if (check && readme.isEmpty()) {
            throw Failure.usage("--check needs --update", "Add --update README.md.");
        }
        return readme.isPresent();
    }

    /** Updates or checks the README, prints the result and returns the exit code. */
    public int apply(
            Path directory, ReadmeTable.Topic topic, UnaryOperator<String> table, JsonObject json, Console console) {
        ReadmeTable page = new ReadmeTable(directory.resolve(readme.orElseThrow()), topic, table);
        Optional<String> difference = check ? page.difference() : Optional.empty();
        boolean stale = check ? difference.isPresent() : page.update();
        console.step(page.file() + (!stale ? " is current" : check ? " is out of date" : " updated"));
        console.print(json.put("changed", stale), difference.orElse("").lines().toList());
        return difference.isPresent() ? Failure.Kind.REFUSED.exitCode() : 0;
    }
}
