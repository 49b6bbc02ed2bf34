package dev.fpub.app.cli;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One command's output. The result goes to standard output, and all else to standard error. */
final class Console implements Log {
    private final Invocation invocation;
    private final CiJob ciJob;
    private final List<Finding> findings = new CopyOnWriteArrayList<>();
    private final List<Runnable> cleanUps = new ArrayList<>();
    private Format format = Format.TEXT;
    private SarifPaths sarifPaths = SarifPaths.UNKNOWN;
    private StatusLines status;
    private @Nullable Result result;
    private @Nullable Failure failure;
    private String json = "";
    private List<String> printed = List.of();

    Console(Invocation invocation, CiJob ciJob) {
        this.invocation = invocation;
        this.ciJob = ciJob;
        this.status = new StatusLines(invocation.err(), StatusLines.Level.INFO, StatusLines.Style.PLAIN);
    }

    void printResultsAs(Format chosen) {
        format = chosen;
    }

    void nameFilesBy(SarifPaths paths) {
        sarifPaths = paths;
    }

    List<String> sarif(List<Finding> found) {
        return List.of(Escapes.json(
                Sarif.of(found, sarifPaths, Optional.ofNullable(failure)).toString()));
    }

    void printStatusTo(StatusLines lines) {
        status = lines;
    }

    Invocation invocation() {
        return invocation;
    }

    Map<String, String> environment() {
        return invocation.environment();
    }

    CiJob ciJob() {
        return ciJob;
    }

    Format format() {
        return format;
    }

    @Override
    public void step(String message) {
        status.print(StatusLines.Level.INFO, "", message, "");
    }

    @Override
    public void notice(String message) {
        status.print(StatusLines.Level.INFO, "notice", message, "");
    }

    @Override
    public void finding(Finding finding) {
        findings.add(finding);
        status.print(
                StatusLines.Level.WARN,
                finding.severity().label(),
                finding.sentence(),
                invocation.terminal() == Invocation.Terminal.NONE ? List.of() : FindingsReport.marked(finding),
                finding.fix());
    }

    @Override
    public void debug(String message) {
        status.print(StatusLines.Level.DEBUG, "debug", message, "");
    }

    @Override
    public void progress(long done, long total) {
        status.progress(done, total);
    }

    void print(Result outcome) {
        print(outcome, outcome.lines());
    }

    void print(Result outcome, List<String> lines) {
        result = outcome;
        print(outcome.toJson(), lines);
    }

    void print(JsonObject document, List<String> lines) {
        status.clearBar();
        json = Escapes.json(document.toString());
        printed = format == Format.JSON
                ? List.of(json)
                : lines.stream().map(Escapes::line).toList();
        printed.forEach(invocation.out()::println);
        invocation.out().flush();
    }

    /** Prints a result whose JSON also lists the findings that were shown on the way. */
    void printWithFindings(Result outcome) {
        result = outcome;
        print(withFindings(outcome.toJson()), outcome.lines());
    }

    /** Keeps findings for the Action without showing them, for a command that prints them as its result. */
    void remember(List<Finding> found) {
        findings.addAll(found);
    }

    /** Shows the failure, and returns its exit code. */
    int fail(Failure cause) {
        failure = cause;
        cause.finding().ifPresent(findings::add);
        Failure shown = cause.besideFindings();
        status.print(
                StatusLines.Level.WARN,
                "error",
                cause.finding().map(Finding::sentence).orElse(shown.getMessage()),
                shown.fix());
        if (status.shows(StatusLines.Level.DEBUG)) {
            StringWriter trace = new StringWriter();
            shown.printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(this::debug);
        }
        JsonObject error = new JsonObject().put("message", cause.getMessage()).put("fix", cause.fix());
        print(withFindings(new JsonObject().put("error", error)), format == Format.SARIF ? sarif(findings) : List.of());
        return cause.kind().exitCode();
    }

    private JsonObject withFindings(JsonObject document) {
        return document.putUnlessEmpty(
                "findings", findings.stream().map(FindingsReport::toJson).toList());
    }

    void onClose(Runnable cleanUp) {
        cleanUps.add(cleanUp);
    }

    Completion close(int exitCode) {
        cleanUps.forEach(Runnable::run);
        invocation.out().flush();
        invocation.err().flush();
        return new Completion(
                exitCode,
                format,
                Optional.ofNullable(result),
                json,
                printed,
                List.copyOf(findings),
                Optional.ofNullable(failure));
    }
}
