package dev.fpub.app.cli;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Words picocli's complaints anew. Its own repeat the values, any of which may be a password in the wrong place. */
final class UsageErrors {
    private UsageErrors() {}

    static Failure of(ParameterException e, String command) {
        String fix = "See `fpub " + command + " --help`.";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched) {
            if (!unmatched.isUnknownOption()) {
                return Failure.usage(
                        command + " was given "
                                + Words.count(unmatched.getUnmatched().size(), "argument") + " too many",
                        fix);
            }
            String option = flagIn(unmatched.getUnmatched().get(0));
            CommandSpec spec = e.getCommandLine().getCommandSpec();
            List<String> known = Stream.of(spec.optionsMap(), spec.negatedOptionsMap())
                    .flatMap(flags -> flags.keySet().stream())
                    .toList();
            return Failure.usage(
                    "unknown option '" + option + "'",
                    Spelling.hint(option, known).map(hint -> hint + " ").orElse("") + fix);
        }
        if (e instanceof CommandLine.MissingParameterException missing
                && !missing.getMissing().isEmpty()) {
            ArgSpec absent = missing.getMissing().get(0);
            return Failure.usage(
                    (absent instanceof OptionSpec option ? option.longestName() : command) + " needs "
                            + absent.paramLabel(),
                    fix);
        }
        if (e.getArgSpec() instanceof OptionSpec option) {
            return Failure.usage(
                    option.longestName()
                            + (option.typeInfo().isBoolean()
                                    ? " takes no value"
                                    : " takes "
                                            + (option.type().isPrimitive()
                                                    ? "a whole number"
                                                    : "a valid " + option.paramLabel())),
                    option.longestName().equals("--password-stdin")
                            ? "Pipe the password in: echo \"$TOKEN\" | fpub ..."
                            : fix);
        }
        return Failure.usage("the arguments of " + command + " could not be read", fix);
    }

    /** The flag alone, of a word such as {@code --password=x} or {@code -px}. */
    static String flagIn(String word) {
        return word.startsWith("--") || !word.startsWith("-")
                ? word.replaceFirst("(?s)=.*", "")
                : word.substring(0, Math.min(2, word.length()));
    }
}
