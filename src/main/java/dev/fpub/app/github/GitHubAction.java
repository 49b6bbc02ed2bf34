package dev.fpub.app.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.app.cli.Dispatcher;
import dev.fpub.app.report.Completion;
import dev.fpub.app.report.Invocation;
import dev.fpub.app.report.ListResult;
import dev.fpub.app.report.PushResult;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.publish.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What action.yml runs: a command from the inputs, then the annotations, the outputs and the step summary. */
public record GitHubAction(Invocation invocation) {
    /** The argument with which action.yml starts fpub. */
    public static final String COMMAND = "github-action";

    public int run() {
        ActionInputs inputs = new ActionInputs(invocation.environment());
        Workflow workflow = inputs.workflow();
        WorkflowCommands runner = new WorkflowCommands(invocation.out(), workflow);
        List<Completion> completions = runner.withCommandsOff(() -> execute(inputs, workflow));

        completions.forEach(runner::annotate);
        workflow.outputsFile().ifPresent(file -> append(file, outputs(completions.get(0)), runner));
        workflow.summaryFile()
                .ifPresent(file -> append(file, new StepSummary(completions, workflow).markdown(), runner));
        return completions.get(completions.size() - 1).exitCode();
    }

    /** Runs the command, and after a successful push the one that commits the index. */
    private List<Completion> execute(ActionInputs inputs, Workflow workflow) {
        // Progress goes to standard output too, since the runner keeps no order between two streams.
        Invocation command = new Invocation(
                workflow.variables(), invocation.in(), invocation.out(), invocation.out(), Invocation.Terminal.NONE);
        List<String> arguments;
        try {
            arguments = inputs.arguments();
        } catch (Failure badInput) {
            return List.of(Dispatcher.refuse(badInput, command, workflow.job()));
        }
        Completion first = Dispatcher.run(arguments, command, workflow.job());
        Optional<List<String>> commit =
                first.exitCode() == 0 ? inputs.commitArguments(first.result(PushResult.class)) : Optional.empty();
        return Stream.concat(
                        Stream.of(first), commit.stream().map(words -> Dispatcher.run(words, command, workflow.job())))
                .toList();
    }

    private static String outputs(Completion completion) {
        Map<String, Object> outputs =
                new LinkedHashMap<>(Map.of("json", completion.json().get()));
        completion
                .result(ListResult.class)
                .ifPresent(list -> outputs.put("builds", Escapes.json(JsonObject.text(list.matrix()))));
        List<Outcome> outcomes =
                completion.result(PushResult.class).map(PushResult::outcomes).orElse(List.of());
        outcomes.stream()
                .filter(outcome -> outcome.artifact().type() == ArtifactType.PLUGIN)
                .findFirst()
                .or(() -> outcomes.stream().findFirst())
                .ifPresent(main -> {
                    outputs.put("reference", main.reference());
                    outputs.put("digest", main.artifact().digest());
                    outputs.put("version", main.artifact().version());
                    outputs.put("tags", String.join(",", main.tags()));
                });
        // Each value is one line: JSON escapes line breaks, and the others cannot have any.
        return outputs.entrySet().stream()
                .map(output -> output.getKey() + "=" + output.getValue() + "\n")
                .collect(joining());
    }

    /** The release is out by now, so a file that cannot be written is only a warning. */
    private static void append(Path file, String text, WorkflowCommands runner) {
        try {
            Files.writeString(file, text, UTF_8, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            runner.annotate(
                    "warning",
                    "fpub",
                    Location.NOWHERE,
                    Failure.disk("write", file, e).getMessage(),
                    "Check the runner's free space.");
        }
    }
}
