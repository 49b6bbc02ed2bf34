package dev.fpub.cli;

import dev.fpub.problem.Failure;
import dev.fpub.store.Documents;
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

    List<String> arguments() {
        List<String> arguments = new ArrayList<>(List.of(command().split("\\s+")));
        Stream.of("registry", "version", "index")
                .forEach(name -> input(name).ifPresent(value -> arguments.add("--" + name + "=" + value)));
        Stream.of("dry-run", "sign-keyless").filter(this::isOn).forEach(name -> arguments.add("--" + name));
        input("sign-key")
                .ifPresent(key -> arguments.add(
                        "--sign-key=" + (key.contains("-----BEGIN") ? Documents.ENV_SCHEME + KEY_VARIABLE : key)));
        input("public-key").ifPresent(url -> arguments.add("--public-key=" + url));
        input("args").stream()
                .flatMap(String::lines)
                .map(String::strip)
                .filter(line -> !line.isEmpty())
                .forEach(arguments::add);
        return arguments;
    }

    /** The index as the push left it: regenerating it would need the same flags and builds again. */
    Optional<List<String>> commitArguments(PushResult pushed) {
        if (!commitsIndex() || isOn("dry-run") || pushed.dryRun()) {
            return Optional.empty();
        }
        List<String> arguments = new ArrayList<>(List.of("index", "--as-is", "--commit", "--push"));
        pushed.index().map(Path::toString).or(() -> input("index")).ifPresent(file -> arguments.add("--file=" + file));
        input("index-branch").ifPresent(branch -> arguments.add("--branch=" + branch));
        pushed.outcomes().forEach(outcome -> arguments.add("--only=" + outcome.name()));
        return Optional.of(arguments);
    }

    boolean commitsIndex() {
        return isOn("commit-index");
    }

    /** The job's own variables stay in force where an input is empty. */
    Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(variables);
        input("token").ifPresent(token -> environment.putIfAbsent("GITHUB_TOKEN", token));
        input("username").ifPresent(user -> environment.put("FPUB_USERNAME", user));
        input("password").ifPresent(password -> {
            environment.put("FPUB_PASSWORD", password);
            environment.putIfAbsent("FPUB_USERNAME", variables.getOrDefault("GITHUB_ACTOR", ""));
        });
        return environment;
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
