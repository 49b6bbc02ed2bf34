package dev.fpub.app.report;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.publishing.host.SpareChild;
import dev.fpub.publishing.remote.BaseCache;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.publishing.remote.Network;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.registry.oci.Repository;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One command's output. The result goes to standard output, and all else to standard error. */
public final class Console implements Log {
    private final Invocation invocation;
    private final CiJob ciJob;
    private final List<Finding> findings = new CopyOnWriteArrayList<>();
    private final List<Runnable> cleanUps = new ArrayList<>();
    private final Set<String> notices = ConcurrentHashMap.newKeySet();
    private final AtomicBoolean isInputTaken = new AtomicBoolean();
    private final Lazy<PackedFile> rulesOnInput = new Lazy<>(this::readRules);
    private final SpareChild spareChild = new SpareChild();
    private Format format = Format.TEXT;
    private SarifPaths sarifPaths = SarifPaths.UNKNOWN;
    private StatusLines status;
    private @Nullable Result result;
    private @Nullable Failure failure;
    /** Written only when it is asked for, since a test of many alerts has a long one. */
    private Supplier<String> json = () -> "";

    private List<String> printed = List.of();

    public Console(Invocation invocation, CiJob ciJob) {
        this.invocation = invocation;
        this.ciJob = ciJob;
        this.status = new StatusLines(invocation.err(), StatusLines.Level.INFO, StatusLines.Style.PLAIN);
    }

    public void printResultsAs(Format chosen) {
        format = chosen;
    }

    public void nameFilesBy(SarifPaths paths) {
        sarifPaths = paths;
    }

    List<String> sarif(List<Finding> found) {
        return List.of(Escapes.json(
                Sarif.of(found, sarifPaths, Optional.ofNullable(failure)).toString()));
    }

    public void printStatusTo(StatusLines lines) {
        status = lines;
    }

    public Invocation invocation() {
        return invocation;
    }

    /** Standard input can be read once, by the one argument that names it. */
    public InputStream takeStandardInput() {
        if (isInputTaken.getAndSet(true)) {
            throw Failure.usage("two arguments ask for standard input", "Put one of them into a file.");
        }
        return invocation.in();
    }

    /** Standard input as a rules file. */
    public PackedFile rulesOnStandardInput() {
        return rulesOnInput.get();
    }

    private PackedFile readRules() {
        try {
            byte[] bytes = takeStandardInput().readNBytes(Limits.YAML_BYTES + 1);
            if (TextFile.decode(bytes).text().isBlank()) {
                throw Failure.usage(
                        "standard input is empty", "Check the command before the pipe, which may have failed.");
            }
            return new PackedFile("rules.yaml", "standard input", Content.of(bytes));
        } catch (IOException e) {
            throw Failure.disk("read", "standard input", e);
        }
    }

    /** {@code network} is asked for only if some rules must be fetched. */
    public BaseReader bases(Path directory, Supplier<Network> network) {
        return bases(directory, network, name -> Optional.empty());
    }

    /** {@code own} tells where the project publishes an artifact of a name. */
    public BaseReader bases(Path directory, Supplier<Network> network, Function<String, Optional<Repository>> own) {
        return BaseReader.of(new RulesLocator(
                directory,
                new Lazy<>(network),
                this::rulesOnStandardInput,
                BaseCache.of(environment(), this),
                own,
                this));
    }

    public Map<String, String> environment() {
        return invocation.environment();
    }

    public SpareChild spareChild() {
        return spareChild;
    }

    public CiJob ciJob() {
        return ciJob;
    }

    public Format format() {
        return format;
    }

    @Override
    public void step(String message) {
        status.print(StatusLines.Level.INFO, "", message, "");
    }

    @Override
    public void notice(String message) {
        // A command may load the same files several times, and what it decided about them is said once.
        if (notices.add(message)) {
            status.print(StatusLines.Level.INFO, "notice", message, "");
        }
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

    public void print(Result outcome) {
        print(outcome, outcome.lines());
    }

    public void print(Result outcome, List<String> lines) {
        result = outcome;
        print(outcome::toJson, lines);
    }

    public void print(JsonObject document, List<String> lines) {
        print(() -> document, lines);
    }

    private void print(Supplier<JsonObject> document, List<String> lines) {
        status.clearBar();
        json = () -> Escapes.json(document.get().toString());
        printed = format == Format.JSON
                ? List.of(json.get())
                : lines.stream().map(Escapes::line).toList();
        printed.forEach(invocation.out()::println);
        invocation.out().flush();
    }

    /** Prints a result whose JSON also lists the findings that were shown on the way. */
    public void printWithFindings(Result outcome) {
        result = outcome;
        print(withFindings(outcome.toJson()), outcome.lines());
    }

    /** Keeps findings for the Action without showing them, for a command that prints them as its result. */
    public void remember(List<Finding> found) {
        findings.addAll(found);
    }

    /** Shows the failure, and returns its exit code. */
    public int fail(Failure cause) {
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
        return document.putUnlessEmpty("findings", findings, FindingsReport::toJson);
    }

    public void onClose(Runnable cleanUp) {
        cleanUps.add(cleanUp);
    }

    public Completion close(int exitCode) {
        spareChild.close();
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
