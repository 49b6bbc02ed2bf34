package dev.fpub.app.github;

import dev.fpub.app.report.PushResult;
import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.remote.Documents;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The inputs of action.yml, which arrive as variables, and the commands that they ask for. */
record ActionInputs(Map<String, String> variables) {
    private static final String KEY_VARIABLE = "FPUB_INPUT_SIGN_KEY";

    String command() {
        return input("command").orElse("push");
    }

    /** The command line that the inputs ask for. Throws if any input is malformed, also one that only matters later. */
    List<String> arguments() {
        isOn("commit-index");
        List<String> arguments = new ArrayList<>(List.of(command().split("\\s+")));
        Stream.of("registry", "version")
                .forEach(name -> input(name).ifPresent(value -> arguments.add("--" + name + "=" + value)));
        indexFile().ifPresent(file -> arguments.add("--index=" + file));
        if (input("index").filter("false"::equalsIgnoreCase).isPresent()
                && (arguments.contains("push") || arguments.contains("promote"))) {
            arguments.add("--no-index");
        }
        Stream.of("dry-run", "sign-keyless").filter(this::isOn).forEach(name -> arguments.add("--" + name));
        input("sign-key")
                .ifPresent(key -> arguments.add("--sign-key="
                        + (key.contains(Documents.PEM_START) ? Documents.ENV_SCHEME + KEY_VARIABLE : key)));
        input("public-key").ifPresent(url -> arguments.add("--public-key=" + url));
        input("args").stream()
                .flatMap(String::lines)
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .forEach(arguments::add);
        return arguments;
    }

    /** Commits the index as the push left it, since regenerating it would need the same flags and builds again. */
    Optional<List<String>> commitArguments(Optional<PushResult> pushed) {
        if (!isOn("commit-index")
                || isOn("dry-run")
                || arguments().contains("--no-index")
                || pushed.filter(result -> result.dryRun() || result.isSnapshot())
                        .isPresent()) {
            return Optional.empty();
        }
        List<String> arguments = new ArrayList<>(List.of("index", "--as-is", "--commit", "--push"));
        pushed.flatMap(result -> result.push().index())
                .map(Path::toString)
                .or(this::indexFile)
                .ifPresent(file -> arguments.add("--file=" + file));
        input("index-branch").ifPresent(branch -> arguments.add("--branch=" + branch));
        pushed.ifPresent(result -> result.outcomes()
                .forEach(outcome -> arguments.add("--only=" + outcome.artifact().name())));
        return Optional.of(arguments);
    }

    /** The job's variables, with the logins from the inputs. The job's own stay in force where an input is empty. */
    Workflow workflow() {
        Map<String, String> environment = new HashMap<>(variables);
        input("username").ifPresent(user -> environment.put("FPUB_USERNAME", user));
        input("password").ifPresent(password -> {
            environment.put("FPUB_PASSWORD", password);
            environment.putIfAbsent("FPUB_USERNAME", new Workflow(variables).actor());
        });
        Workflow workflow = new Workflow(environment);
        return input("token").map(workflow::withToken).orElse(workflow);
    }

    /** The input {@code index} is a path, unless it is true or false. */
    private Optional<String> indexFile() {
        return input("index").filter(value -> !value.matches("(?i)true|false"));
    }

    private boolean isOn(String name) {
        String value = input(name).orElse("false").toLowerCase(Locale.ROOT);
        if (!value.equals("true") && !value.equals("false")) {
            throw Failure.usage("the input " + name + " is '" + value + "'", "Write true or false.");
        }
        return value.equals("true");
    }

    private Optional<String> input(String name) {
        return Optional.ofNullable(variables.get(
                        "FPUB_INPUT_" + name.toUpperCase(Locale.ROOT).replace('-', '_')))
                .map(String::strip)
                .filter(value -> !value.isEmpty());
    }
}
