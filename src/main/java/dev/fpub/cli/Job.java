package dev.fpub.cli;

import dev.fpub.problem.Failure;

/** A command whose flags have been parsed. */
interface Job {
    /** Returns the exit code, or throws a {@link Failure}. */
    int run(Console console);
}
