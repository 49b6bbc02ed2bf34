package dev.fpub.app.github;

import dev.fpub.app.report.Completion;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.publishing.remote.Documents;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.UUID;
import java.util.function.Supplier;

/** The {@code ::command::} lines with which a step talks to GitHub's runner. */
record WorkflowCommands(PrintWriter out, Workflow workflow) {
    /** While the work runs, no text from a file or a registry can pass for a workflow command. */
    <T> T withCommandsOff(Supplier<T> work) {
        String resume = UUID.randomUUID().toString();
        say("::stop-commands::" + resume);
        T result = work.get();
        say("::" + resume + "::");
        return result;
    }

    /** One annotation for each finding, and one for a failure that no error among them explains. */
    void annotate(Completion completion) {
        for (Finding finding : completion.findings()) {
            String level = finding.severity() == Severity.UNCHECKED
                    ? "notice"
                    : finding.severity().label();
            annotate(level, finding.id().label(), finding.location(), finding.message(), finding.fix());
        }
        if (completion.findings().stream().noneMatch(Finding::isError)) {
            completion
                    .failureBesideFindings()
                    .ifPresent(failure ->
                            annotate("error", "fpub", failure.location(), failure.getMessage(), failure.fix()));
        }
    }

    void annotate(String level, String title, Location location, String message, String fix) {
        StringJoiner properties = new StringJoiner(",");
        if (!location.file().isEmpty() && !Documents.isUrl(location.file())) {
            properties.add("file="
                    + escaped(workflow.inWorkspace(Path.of(location.file())).toString())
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
        out.println(line);
        out.flush();
    }
}
