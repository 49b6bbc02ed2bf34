package dev.fpub.app.command;

import dev.fpub.app.report.Console;
import dev.fpub.app.report.Format;
import dev.fpub.base.problem.Failure;
import java.util.List;

/** A command whose flags have been parsed. It turns them into a request, calls one job, and prints the result. */
public interface CliCommand {
    /** Returns the exit code, or throws a {@link Failure}. */
    int run(Console console);

    /** The values that {@code --format} may have. */
    default List<Format> formats() {
        return List.of(Format.TEXT, Format.JSON);
    }
}
