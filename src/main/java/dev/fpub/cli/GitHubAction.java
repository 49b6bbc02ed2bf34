package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.files.RealPath;
import dev.fpub.problem.Escapes;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Location;
import dev.fpub.problem.Severity;
import dev.fpub.publish.Outcome;
import dev.fpub.store.Documents;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.UUID;

/** What action.yml runs: a command from the inputs, then the outputs, the annotations and the step summary. */
record GitHubAction(Invocation invocation) {
    static final String COMMAND = "github-action";

    int run() {
        ActionInputs inputs = new ActionInputs(invocation.environment());
        List<Console.Transcript> transcripts = new ArrayList<>();
        StringWriter printed = new StringWriter();
        // While this is in force, no text from a file or a registry can pass for a workflow command.
        String resume = UUID.randomUUID().toString();
        say("::stop-commands::" + resume);
        int exitCode;
        try {
            inputs.commitsIndex();
            exitCode = execute(inputs.arguments(), inputs, printed, transcripts);
            Optional<List<String>> commit =
                    exitCode == 0 ? inputs.commitArguments(transcripts.get(0).pushed()) : Optional.empty();
            if (commit.isPresent()) {
                exitCode = execute(commit.get(), inputs, printed, transcripts);
            }
        } catch (Failure badInput) {
            Console console = console(inputs, printed);
            exitCode = console.fail(badInput);
            transcripts.add(console.transcript());
        }
        printed.toString().lines().forEach(this::say);
        say("::" + resume + "::");

        transcripts.forEach(this::annotate);
        append("GITHUB_OUTPUT", outputs(transcripts.get(0)));
        append(
                "GITHUB_STEP_SUMMARY",
                new StepSummary(transcripts, printed.toString(), invocation.environment()).markdown());
        return exitCode;
    }

    private int execute(
            List<String> arguments, ActionInputs inputs, StringWriter printed, List<Console.Transcript> transcripts) {
        Console console = console(inputs, printed);
        int exitCode = Commands.run(arguments, console);
        transcripts.add(console.transcript());
        return exitCode;
    }

    /** Progress joins standard output here, since the runner keeps no order between two streams. */
    private Console console(ActionInputs inputs, StringWriter printed) {
        return new Console(new Invocation(
                inputs.environment(), invocation.in(), new PrintWriter(printed), invocation.out(), false));
    }

    private static String outputs(Console.Transcript transcript) {
        Map<String, Object> outputs = new LinkedHashMap<>(Map.of("json", Escapes.json(transcript.json())));
        List<Outcome> outcomes = transcript.pushed().outcomes();
        outcomes.stream()
                .filter(outcome -> outcome.type() == ArtifactType.PLUGIN)
                .findFirst()
                .or(() -> outcomes.stream().findFirst())
                .ifPresent(main -> {
                    outputs.put("reference", main.reference());
                    outputs.put("digest", main.digest());
                    outputs.put("version", main.version());
                    outputs.put("tags", String.join(",", main.tags()));
                });
        // Each value is one line: JSON escapes line breaks, and the others cannot have any.
        return outputs.entrySet().stream()
                .map(output -> output.getKey() + "=" + output.getValue() + "\n")
                .collect(joining());
    }

    private void annotate(Console.Transcript transcript) {
        for (Finding finding : transcript.findings()) {
            String level = finding.severity() == Severity.UNCHECKED
                    ? "notice"
                    : finding.severity().label();
            annotation(level, finding.id().label(), finding.location(), finding.message(), finding.fix());
        }
        if (transcript.findings().stream().noneMatch(Finding::isError)) {
            transcript
                    .failure()
                    .ifPresent(failure ->
                            annotation("error", "fpub", failure.location(), failure.getMessage(), failure.fix()));
        }
    }

    private void annotation(String level, String title, Location location, String message, String fix) {
        StringJoiner properties = new StringJoiner(",");
        if (!location.file().isEmpty() && !Documents.isUrl(location.file())) {
            Path workspace = RealPath.of(Path.of(invocation.environment().getOrDefault("GITHUB_WORKSPACE", "")));
            properties.add("file="
                    + escaped(workspace
                                    .relativize(RealPath.of(Path.of(location.file())))
                                    .toString())
                            .replace(":", "%3A")
                            .replace(",", "%2C"));
        }
        if (location.line() > 0) {
            properties.add("line=" + location.line());
        }
        say("::" + level + " " + properties.add("title=" + title) + "::" + escaped(message) + "%0A" + escaped(fix));
    }

    private static String escaped(String text) {
        return Escapes.line(text).replace("%", "%25");
    }

    private void say(String line) {
        invocation.out().println(line);
        invocation.out().flush();
    }

    private void append(String variable, String text) {
        String file = invocation.environment().getOrDefault(variable, "");
        try {
            if (!file.isEmpty()) {
                Files.writeString(Path.of(file), text, UTF_8, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
            }
        } catch (IOException e) {
            annotation(
                    "warning",
                    "fpub",
                    Location.NOWHERE,
                    Failure.disk("write", variable, e).getMessage(),
                    "Check the runner's free space.");
        }
    }
}
