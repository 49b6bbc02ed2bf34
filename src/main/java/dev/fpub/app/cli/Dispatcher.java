package dev.fpub.app.cli;

import dev.fpub.app.command.CliCommand;
import dev.fpub.app.option.OutputOptions;
import dev.fpub.app.report.CiJob;
import dev.fpub.app.report.Completion;
import dev.fpub.app.report.Console;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.Invocation;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.loader.WarmUp;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.registry.http.Http;
import java.nio.file.InvalidPathException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Finds the command in the arguments, runs it, and turns whatever it throws into an error and an exit code. */
public final class Dispatcher {
    private static final Set<String> HELP_WORDS = Set.of("--help", "-h", "help");
    private static final Set<String> LEADING_SWITCHES = Set.of("-v", "--verbose", "--disable-styling");
    private static final Set<String> LEADING_OPTIONS =
            Set.of("--config", "--log-level", "--log-format", "--format", "-C");

    private Dispatcher() {}

    public static Completion run(List<String> arguments, Invocation invocation, CiJob ciJob) {
        Console console = new Console(invocation, ciJob);
        // The format is looked for before parsing, so that a mistake in the flags is reported in it too.
        Stream.of(Format.JSON, Format.SARIF)
                .filter(format -> arguments.contains("--format=" + format)
                        || Collections.indexOfSubList(arguments, List.of("--format", format.toString())) >= 0)
                .filter(format -> format == Format.JSON || arguments.contains("check"))
                .findFirst()
                .ifPresent(console::printResultsAs);
        return console.close(exitCode(arguments, console));
    }

    /** Reports a failure that came before there was a command to run. */
    public static Completion refuse(Failure failure, Invocation invocation, CiJob ciJob) {
        Console console = new Console(invocation, ciJob);
        return console.close(console.fail(failure));
    }

    private static int exitCode(List<String> arguments, Console console) {
        try {
            return dispatch(commandFirst(arguments), console);
        } catch (Failure failure) {
            return console.fail(withoutMisplacedPassword(failure, arguments));
        } catch (InvalidPathException e) {
            return console.fail(Failure.usage(
                    "'" + e.getInput() + "' is not a usable path: " + e.getReason(),
                    "If it has accents, run with a UTF-8 locale."));
        } catch (OutOfMemoryError e) {
            return console.fail(Failure.unavailable(
                            "fpub ran out of memory or threads: " + e.getMessage(),
                            "Check the limits on processes and memory (`ulimit -a`), and run the command again.")
                    .causedBy(e));
        } catch (RuntimeException | StackOverflowError unexpected) {
            return console.fail(Failure.unavailable(
                            "unexpected " + unexpected.getClass().getSimpleName(),
                            "Run again with --verbose, and report what it prints.")
                    .causedBy(unexpected));
        }
    }

    /** A password that was typed after {@code --password-stdin} is taken for an argument, which an error would repeat. */
    private static Failure withoutMisplacedPassword(Failure failure, List<String> arguments) {
        int after = arguments.indexOf("--password-stdin") + 1;
        String word = after > 0 && after < arguments.size() ? arguments.get(after) : "-";
        return failure.kind() == Failure.Kind.USAGE
                        && !word.startsWith("-")
                        && !word.isEmpty()
                        && !RulesName.isReference(word)
                        && failure.getMessage().contains(word)
                ? Failure.usage(
                        "the word after --password-stdin is no valid argument",
                        "That flag takes no value. Pipe the password in: echo \"$TOKEN\" | fpub ...")
                : failure;
    }

    private static int dispatch(List<String> arguments, Console console) {
        if (arguments.isEmpty()) {
            console.invocation().err().print(Help.overview());
            return Failure.Kind.USAGE.exitCode();
        }
        String name = arguments.get(0);
        if (HELP_WORDS.contains(name)) {
            console.invocation().out().print(helpTopic(arguments).map(Help::of).orElseGet(Help::overview));
            return 0;
        }
        if (name.equals("push") && !arguments.contains("--layout") && !arguments.contains("--plain-http")) {
            // TLS needs the other core more than the loader does.
            Http.warmUp();
        } else if (List.of("check", "build", "push", "test", "eval").contains(name)) {
            WarmUp.start();
        }
        OutputOptions output = new OutputOptions();
        CommandLine parser = Commands.parser(name, output);
        try {
            if (parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new))
                    .isUsageHelpRequested()) {
                console.invocation().out().print(Help.of(name));
                return 0;
            }
        } catch (ParameterException e) {
            throw UsageErrors.of(e, name);
        }
        CliCommand job = parser.getCommand();
        output.applyTo(console, job.formats());
        // A task has the deep stack that rules need, which the caller's thread may lack.
        return Task.start(() -> job.run(console)).join();
    }

    /**
     * The command that help is asked about, if any. The overview covers {@code help} and {@code version} themselves.
     */
    private static Optional<String> helpTopic(List<String> arguments) {
        return commandFirst(arguments.stream()
                        .filter(word -> !HELP_WORDS.contains(word))
                        .toList())
                .stream()
                .findFirst()
                .filter(word -> !word.startsWith("-") && !word.equals("version"));
    }

    /** falcoctl takes its global flags before the command, and spells push as {@code registry push}. */
    private static List<String> commandFirst(List<String> arguments) {
        Deque<String> rest = new ArrayDeque<>(arguments);
        List<String> leading = new ArrayList<>();
        while (!rest.isEmpty()) {
            String word = rest.element();
            if (LEADING_OPTIONS.contains(word) && rest.size() > 1) {
                leading.addAll(List.of(rest.remove(), rest.remove()));
            } else if (LEADING_SWITCHES.contains(word)
                    || (word.contains("=") && LEADING_OPTIONS.contains(word.substring(0, word.indexOf('='))))) {
                leading.add(rest.remove());
            } else if (word.equals("registry") && rest.contains("push")) {
                rest.remove();
            } else {
                return Stream.of(List.of(rest.remove()), leading, rest)
                        .flatMap(Collection::stream)
                        .toList();
            }
        }
        return List.of();
    }
}
