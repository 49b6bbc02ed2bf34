package dev.fpub.cli;

import dev.fpub.http.Http;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Spelling;
import java.nio.file.InvalidPathException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;

/** Finds the command, parses its flags, and turns whatever it throws into an error and an exit code. */
public final class Commands {
    /** By job, in the order that the help shows. */
    private static final List<Map.Entry<String, List<String>>> GROUPS = List.of(
            Map.entry("Publish", List.of("push", "index", "build")),
            Map.entry("Before a release", List.of("check", "diff", "init", "register", "fields", "schema")),
            Map.entry("After a release", List.of("verify", "sign", "tags", "copy")),
            Map.entry("Look inside", List.of("inspect", "pull")));

    private static final Set<String> LEADING_SWITCHES = Set.of("-v", "--verbose", "--disable-styling");
    private static final Set<String> LEADING_OPTIONS =
            Set.of("--config", "--log-level", "--log-format", "--format", "-C");

    private Commands() {}

    public static List<String> names() {
        return GROUPS.stream().flatMap(group -> group.getValue().stream()).toList();
    }

    static int run(List<String> arguments, Console console) {
        // Known before parsing, so that a mistake in the flags is reported in JSON too.
        if (arguments.contains("--format=json")
                || Collections.indexOfSubList(arguments, List.of("--format", "json")) >= 0) {
            console.expectJson();
        }
        try {
            return dispatch(commandFirst(arguments), console);
        } catch (Failure failure) {
            return console.fail(failure);
        } catch (InvalidPathException e) {
            return console.fail(Failure.usage(
                    "'" + e.getInput() + "' is not a usable path: " + e.getReason(),
                    "If it has accents, run with a UTF-8 locale."));
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError unexpected) {
            return console.fail(Failure.unavailable(
                            "unexpected " + unexpected.getClass().getSimpleName(),
                            "Run again with --verbose, and report what it prints.")
                    .causedBy(unexpected));
        } finally {
            console.close();
        }
    }

    private static int dispatch(List<String> arguments, Console console) {
        if (arguments.isEmpty() || List.of("--help", "-h", "help").contains(arguments.get(0))) {
            if (arguments.size() > 1) {
                return dispatch(
                        commandFirst(Stream.concat(arguments.stream().skip(1), Stream.of("--help"))
                                .toList()),
                        console);
            }
            (arguments.isEmpty()
                            ? console.invocation().err()
                            : console.invocation().out())
                    .print(overview());
            return arguments.isEmpty() ? Failure.Kind.USAGE.exitCode() : 0;
        }
        String name = arguments.get(0);
        if (name.equals("push") && !arguments.contains("--layout")) {
            Http.warmUp();
        }
        OutputOptions output = new OutputOptions();
        CommandLine parser = parser(name, output);
        try {
            if (parser.parseArgs(arguments.stream().skip(1).toArray(String[]::new))
                    .isUsageHelpRequested()) {
                parser.usage(console.invocation().out(), CommandLine.Help.Ansi.OFF);
                return 0;
            }
        } catch (ParameterException e) {
            throw usage(e, name);
        }
        output.applyTo(console, name.equals("diff"));
        return parser.<Job>getCommand().run(console);
    }

    /** Only the one command is built: reading the flags of all of them would slow every start. */
    private static CommandLine parser(String name, OutputOptions output) {
        Job job =
                switch (name) {
                    case "push" -> new PushCommand();
                    case "index" -> new IndexCommand();
                    case "build" -> new BuildCommand();
                    case "check" -> new CheckCommand();
                    case "diff" -> new DiffCommand();
                    case "init" -> new InitCommand();
                    case "register" -> new RegisterCommand();
                    case "fields" -> new FieldsCommand();
                    case "schema" -> new SchemaCommand();
                    case "verify" -> new VerifyCommand();
                    case "sign" -> new SignCommand();
                    case "tags" -> new TagsCommand();
                    case "copy" -> new CopyCommand();
                    case "inspect" -> new InspectCommand();
                    case "pull" -> new PullCommand();
                    case "registry" ->
                        throw Failure.usage(
                                "of falcoctl's registry commands, fpub has only `registry push`",
                                "Use `fpub pull` to pull; to log in, see FPUB_USERNAME or `docker login`.");
                    default ->
                        throw Failure.usage("'" + name + "' is not a command", Spelling.hintOrList(name, names()));
                };
        CommandLine parser = new CommandLine(job).addMixin("output", output).setCommandName("fpub " + name);
        parser.getCommandSpec()
                .usageMessage()
                .sortOptions(false)
                .abbreviateSynopsis(true)
                .width(100)
                .longOptionsMaxWidth(28)
                .optionListHeading("%nOptions:%n")
                .footerHeading("%nExamples:%n");
        return parser.setOverwrittenOptionsAllowed(true).setExpandAtFiles(false).setInterpolateVariables(false);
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

    private static Failure usage(ParameterException e, String name) {
        String problem = String.valueOf(e.getMessage());
        String fix = "See `fpub " + name + " --help`.";
        if (e instanceof CommandLine.UnmatchedArgumentException unmatched && unmatched.isUnknownOption()) {
            // Only the name is repeated: the value may be a password that was given to a flag that does not exist.
            String option = unmatched.getUnmatched().get(0).replaceFirst("=.*", "");
            problem = "unknown option '" + option + "'";
            fix = Spelling.hint(
                                    option,
                                    e.getCommandLine()
                                            .getCommandSpec()
                                            .optionsMap()
                                            .keySet())
                            .map(hint -> hint + " ")
                            .orElse("")
                    + fix;
        }
        return Failure.usage(problem, fix);
    }

    public static CommandSpec spec(String name) {
        return parser(name, new OutputOptions()).getCommandSpec();
    }

    public static String summary(String name) {
        return spec(name).usageMessage().header()[0];
    }

    public static String overview() {
        StringBuilder text = new StringBuilder("""
                Publishes Falco plugins and rules as OCI artifacts that falcoctl installs.

                Usage: fpub COMMAND [OPTIONS]
                """);
        for (Map.Entry<String, List<String>> group : GROUPS) {
            text.append('\n').append(group.getKey()).append(":\n");
            group.getValue()
                    .forEach(name -> text.append(String.format(Locale.ROOT, "  %-10s%s\n", name, summary(name))));
        }
        return text.append("""

                Examples:
                  git tag 1.2.3 && fpub push
                  fpub push ghcr.io/acme/rules/web web_rules.yaml --type rulesfile --version 1.2.3

                `fpub COMMAND --help` has each command's options; `fpub --version` prints the version.
                Exit codes: 0 done, 1 refused or errors found, 2 bad usage, 3 registry, network or disk.
                """).toString();
    }
}
