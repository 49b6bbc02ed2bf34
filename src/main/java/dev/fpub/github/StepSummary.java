package dev.fpub.github;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Dependency;
import dev.fpub.cli.Completion;
import dev.fpub.cli.Format;
import dev.fpub.cli.IndexResult;
import dev.fpub.cli.PushResult;
import dev.fpub.cli.Result;
import dev.fpub.problem.Escapes;
import dev.fpub.problem.Finding;
import dev.fpub.publish.ArtifactSummary;
import dev.fpub.publish.Outcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The Action's summary: what was published, how the tags moved, and how users install it.
 *
 * @param completions the command's, and then that of committing the index
 */
record StepSummary(List<Completion> completions, Workflow workflow) {
    private static final int MOST_FINDINGS = 100;

    String markdown() {
        Completion command = completions.get(0);
        Optional<PushResult> pushed = command.result(PushResult.class);
        List<Outcome> outcomes = pushed.map(PushResult::outcomes).orElse(List.of());
        List<Finding> findings = completions.stream()
                .flatMap(each -> each.findings().stream())
                .distinct()
                .toList();

        List<String> lines = new ArrayList<>(List.of(
                pushed.filter(PushResult::isDryRun).isPresent()
                        ? "### fpub (dry run: nothing was written)"
                        : "### fpub",
                ""));
        completions.stream()
                .flatMap(each -> each.failureBesideFindings().stream())
                .forEach(failure -> lines.addAll(List.of(
                        "**Failed:** " + Escapes.markdown(failure.getMessage()),
                        "",
                        "Fix: " + Escapes.markdown(failure.fix()),
                        "")));
        if (!outcomes.isEmpty()) {
            lines.addAll(artifacts(outcomes));
            lines.addAll(
                    installation(outcomes, pushed.flatMap(PushResult::index).flatMap(this::indexUrl)));
        } else if (findings.isEmpty()) {
            // A result in Markdown is escaped already. Any other is indented, which makes it a code block.
            command.printed().forEach(line -> lines.add(command.format() == Format.MARKDOWN ? line : "    " + line));
        }
        command.result()
                .map(Result::verdicts)
                .orElse(List.of())
                .forEach(verdict -> lines.addAll(List.of(Escapes.markdown(verdict), "")));
        findings.stream()
                .limit(MOST_FINDINGS)
                .forEach(finding -> lines.add("- **" + finding.severity().label() + "** "
                        + Escapes.markdown(finding.sentence()) + " Fix: " + Escapes.markdown(finding.fix())));
        return String.join("\n", lines) + "\n";
    }

    private static List<String> artifacts(List<Outcome> outcomes) {
        List<String> lines = new ArrayList<>(List.of("| Artifact | Version | Reference | Tags |", "|---|---|---|---|"));
        for (Outcome outcome : outcomes) {
            ArtifactSummary artifact = outcome.artifact();
            String moves = outcome.moves().stream()
                    .map(move -> Escapes.code(move.tag()) + " " + Escapes.markdown(move.describe(artifact.version())))
                    .collect(joining("<br>"));
            lines.add("| " + Escapes.markdown(artifact.name()) + " (" + artifact.type() + ") | " + artifact.version()
                    + " | " + Escapes.code(outcome.reference().toString()) + " | " + moves + " |");
        }
        return lines;
    }

    private static List<String> installation(List<Outcome> outcomes, Optional<String> indexUrl) {
        List<String> lines = new ArrayList<>(List.of("", "To install:", "", "```sh"));
        Optional<String> index = indexUrl.filter(url -> outcomes.stream()
                .allMatch(outcome -> Dependency.isName(outcome.artifact().name())));
        index.ifPresent(url ->
                lines.add("falcoctl index add " + outcomes.get(0).artifact().name() + " " + url));
        for (Outcome outcome : outcomes) {
            String tag = outcome.tags().isEmpty()
                    ? "@" + outcome.artifact().digest()
                    : ":" + outcome.tags().get(0);
            lines.add("falcoctl artifact install "
                    + (index.isPresent() ? outcome.artifact().name() : outcome.repository()) + tag);
        }
        lines.addAll(List.of("```", ""));
        return lines;
    }

    /** Where GitHub serves the index: on the branch that it was pushed to, or else on the default one. */
    private Optional<String> indexUrl(Path index) {
        String branch = completions.stream()
                .flatMap(each -> each.result(IndexResult.class).stream())
                .flatMap(result -> result.commit().stream())
                .map(commit -> commit.made().branch())
                .findFirst()
                .orElse("HEAD");
        return workflow.repository()
                .map(remote -> remote.url() + "/raw/" + branch + "/" + workflow.inWorkspace(index))
                .filter(url -> url.matches("[\\w:/.-]+") && !url.contains(".."));
    }
}
