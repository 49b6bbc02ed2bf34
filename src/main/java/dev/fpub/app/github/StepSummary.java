package dev.fpub.app.github;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.report.Completion;
import dev.fpub.app.report.FindingsReport;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.IndexResult;
import dev.fpub.app.report.PushResult;
import dev.fpub.app.report.Result;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.command.snippet.Delivery;
import dev.fpub.command.snippet.Snippet;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.publish.ArtifactSummary;
import dev.fpub.publishing.publish.Outcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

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
        // A result in Markdown has its findings in it.
        List<Finding> findings = completions.stream()
                .filter(each ->
                        each.format() != Format.MARKDOWN || each.failure().isPresent())
                .flatMap(each -> each.findings().stream())
                .distinct()
                .toList();

        List<String> lines = new ArrayList<>(List.of(
                pushed.filter(PushResult::dryRun).isPresent() ? "### fpub (dry run: nothing was written)" : "### fpub",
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
            pushed.filter(result -> !result.push().deliverables().isEmpty())
                    .ifPresent(result -> lines.addAll(snippets(result)));
        } else if (command.result(FindingsReport.class).isEmpty()) {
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

    /** An index is named only if this run has put it on a branch: no other URL is known to exist. */
    private List<String> snippets(PushResult pushed) {
        Delivery bare = Delivery.of(pushed.push().deliverables(), Delivery.Lookup.NONE, pushed.plainHttp())
                .setUpBy(
                        name -> pushed.push().setups().getOrDefault(name, PluginSetup.NONE),
                        pushed.push().matchesAll());
        Delivery deployment = committedIndexUrl().map(bare::withIndex).orElse(bare);
        List<Entry> entries = pushed.push()
                .index()
                .filter(any -> !deployment.indexes().isEmpty())
                .map(file -> Index.read(file).entries())
                .orElse(List.of());
        List<String> lines = new ArrayList<>(List.of("", "To install:", ""));
        lines.addAll(fenced("sh", Snippet.FALCOCTL.lines(deployment, entries)));
        lines.addAll(folded("With Helm", Snippet.HELM, deployment, entries));
        lines.addAll(folded("With falco-operator", Snippet.OPERATOR, deployment, entries));
        return lines;
    }

    private static List<String> folded(String title, Snippet snippet, Delivery deployment, List<Entry> entries) {
        List<String> lines = new ArrayList<>(List.of("<details><summary>" + title + "</summary>", ""));
        try {
            lines.addAll(fenced("yaml", snippet.lines(deployment, entries)));
        } catch (Failure impossible) {
            lines.addAll(List.of(Escapes.markdown(impossible.getMessage() + ". " + impossible.fix()), ""));
        }
        lines.addAll(List.of("</details>", ""));
        return lines;
    }

    /** No line of a snippet is only backticks, so none can close the fence. */
    private static List<String> fenced(String language, List<String> text) {
        return Stream.of(List.of("```" + language), text, List.of("```", ""))
                .flatMap(List::stream)
                .toList();
    }

    private Optional<String> committedIndexUrl() {
        return completions.stream()
                .flatMap(each -> each.result(IndexResult.class).stream())
                .flatMap(result -> result.commit().stream())
                .findFirst()
                .flatMap(commit -> workflow.repository()
                        .map(remote -> remote.fileUrl(commit.made().branch(), commit.path())));
    }
}
