package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.Dependency;
import dev.fpub.files.RealPath;
import dev.fpub.git.Remote;
import dev.fpub.problem.Escapes;
import dev.fpub.problem.Finding;
import dev.fpub.publish.Outcome;
import dev.fpub.yaml.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The Action's summary: what was published, how the tags moved, and how users install it. */
record StepSummary(List<Console.Transcript> transcripts, String printed, Map<String, String> environment) {
    private static final int MOST_FINDINGS = 100;

    String markdown() {
        PushResult pushed = transcripts.get(0).pushed();
        List<String> lines =
                new ArrayList<>(List.of(pushed.dryRun() ? "### fpub (dry run: nothing was written)" : "### fpub", ""));
        transcripts.forEach(each -> each.failure()
                .ifPresent(failure -> lines.addAll(List.of(
                        "**Failed:** " + Escapes.markdown(failure.getMessage()),
                        "",
                        "Fix: " + Escapes.markdown(failure.fix()),
                        ""))));
        List<Finding> findings = transcripts.stream()
                .flatMap(each -> each.findings().stream())
                .distinct()
                .toList();
        if (!pushed.outcomes().isEmpty()) {
            lines.addAll(artifacts(pushed.outcomes()));
            lines.addAll(installation(pushed.outcomes()));
        } else if (findings.isEmpty() && !printed.isBlank()) {
            // diff's Markdown is escaped already; any other result is indented, which makes it a code block.
            printed.lines().forEach(line -> lines.add(printed.startsWith("Version step: **") ? line : "    " + line));
        }
        findings.stream()
                .limit(MOST_FINDINGS)
                .forEach(finding -> lines.add("- **" + finding.severity().label() + "** "
                        + Escapes.markdown(FindingsReport.sentence(finding))));
        return String.join("\n", lines) + "\n";
    }

    private static List<String> artifacts(List<Outcome> outcomes) {
        List<String> lines = new ArrayList<>(List.of("| Artifact | Version | Reference | Tags |", "|---|---|---|---|"));
        for (Outcome outcome : outcomes) {
            String moves = outcome.moves().stream()
                    .map(move -> Escapes.code(move.tag()) + " " + Escapes.markdown(move.describe(outcome.version())))
                    .collect(joining("<br>"));
            lines.add("| " + Escapes.markdown(outcome.name()) + " (" + outcome.type() + ") | " + outcome.version()
                    + " | " + Escapes.code(outcome.reference().toString()) + " | " + moves + " |");
        }
        return lines;
    }

    private List<String> installation(List<Outcome> outcomes) {
        List<String> lines = new ArrayList<>(List.of("", "To install:", "", "```sh"));
        Optional<String> index =
                indexUrl().filter(url -> outcomes.stream().allMatch(outcome -> Dependency.isName(outcome.name())));
        index.ifPresent(url -> lines.add("falcoctl index add " + outcomes.get(0).name() + " " + url));
        for (Outcome outcome : outcomes) {
            String tag = outcome.tags().isEmpty()
                    ? "@" + outcome.digest()
                    : ":" + outcome.tags().get(0);
            lines.add("falcoctl artifact install " + (index.isPresent() ? outcome.name() : outcome.repository()) + tag);
        }
        lines.addAll(List.of("```", ""));
        return lines;
    }

    /** Where GitHub serves the index: on the branch that it was pushed to, or else the default one. */
    private Optional<String> indexUrl() {
        Json committed =
                Json.parseOrEmpty(transcripts.get(transcripts.size() - 1).json().getBytes(UTF_8));
        String branch =
                committed.get("branch").isPresent() ? committed.get("branch").text() : "HEAD";
        Path workspace = RealPath.of(Path.of(environment.getOrDefault("GITHUB_WORKSPACE", "")));
        return transcripts
                .get(0)
                .pushed()
                .index()
                .flatMap(file -> Remote.ofWorkflow(environment)
                        .map(remote -> remote.url() + "/raw/" + branch + "/" + workspace.relativize(RealPath.of(file))))
                .filter(url -> url.matches("[\\w:/.-]+") && !url.contains(".."));
    }
}
