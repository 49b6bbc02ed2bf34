package dev.fpub.cli;

import dev.fpub.problem.Escapes;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Log;
import dev.fpub.yaml.JsonObject;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.jspecify.annotations.Nullable;

/** One command's output. The result goes to standard output and all else to standard error. */
final class Console implements Log {
    private final Invocation invocation;
    private final List<Finding> findings = new CopyOnWriteArrayList<>();
    private final List<Runnable> cleanUps = new ArrayList<>();
    private String format = "text";
    private StatusLines status;
    private @Nullable Failure failure;
    private PushResult pushed = new PushResult(List.of(), Optional.empty(), false);
    private String json = "";

    Console(Invocation invocation) {
        this.invocation = invocation;
        this.status = new StatusLines(invocation.err(), StatusLines.Level.INFO, false, false);
    }

    void expectJson() {
        format = "json";
    }

    void configure(String resultFormat, StatusLines lines) {
        format = resultFormat;
        status = lines;
    }

    Invocation invocation() {
        return invocation;
    }

    Map<String, String> environment() {
        return invocation.environment();
    }

    String format() {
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
                StatusLines.Level.WARN, finding.severity().label(), FindingsReport.sentence(finding), finding.fix());
    }

    @Override
    public void debug(String message) {
        status.print(StatusLines.Level.DEBUG, "debug", message, "");
    }

    @Override
    public void progress(long done, long total) {
        status.progress(done, total);
    }

    /** Prints the result in the form that was asked for. */
    void result(JsonObject document, List<String> lines) {
        status.clearBar();

        json = document.toString();
        (format.equals("json")
                        ? List.of(Escapes.json(json))
                        : lines.stream().map(Escapes::line).toList())
                .forEach(invocation.out()::println);
    }

    void result(PushResult result) {
        pushed = result;
        result(withFindings(result.toJson()), result.lines());
    }

    /** For a command whose result is its findings, so that they are not shown twice. */
    void record(List<Finding> found) {
        findings.addAll(found);
    }

    int fail(Failure cause) {
        failure = cause;
        cause.finding().ifPresent(findings::add);
        status.print(
                StatusLines.Level.WARN,
                "error",
                cause.finding().map(FindingsReport::sentence).orElse(cause.getMessage()),
                cause.fix());
        if (status.shows(StatusLines.Level.DEBUG)) {
            StringWriter trace = new StringWriter();
            cause.printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(this::debug);
        }
        JsonObject error = new JsonObject().put("message", cause.getMessage()).put("fix", cause.fix());
        result(withFindings(new JsonObject().put("error", error)), List.of());
        return cause.kind().exitCode();
    }

    private JsonObject withFindings(JsonObject document) {
        return document.putUnlessEmpty(
                "findings", findings.stream().map(FindingsReport::toJson).toList());
    }

    void onClose(Runnable cleanUp) {
        cleanUps.add(cleanUp);
    }

    void close() {
        cleanUps.forEach(Runnable::run);
        invocation.out().flush();
        invocation.err().flush();
    }

    /** What the command came to, for the Action to present. */
    record Transcript(String json, PushResult pushed, List<Finding> findings, Optional<Failure> failure) {}

    Transcript transcript() {
        return new Transcript(json, pushed, List.copyOf(findings), Optional.ofNullable(failure));
    }
}
