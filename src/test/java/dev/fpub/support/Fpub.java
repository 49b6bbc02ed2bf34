package dev.fpub.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.app.main.Main;
import dev.fpub.app.report.Invocation;
import dev.fpub.base.tasks.Program;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;

/** Runs fpub in this process, or from the bundle where {@link Bundle#isUnderTest}. Arguments are split as {@link Shell} splits them. */
public record Fpub(
        Map<String, String> environment, String input, Invocation.Terminal terminal, Optional<LongSupplier> nanoClock) {
    public static final Fpub PLAIN = new Fpub(
            Map.of("PATH", System.getenv("PATH"), "HOME", Shell.SCRATCH.toString()),
            "",
            Invocation.Terminal.NONE,
            Optional.empty());

    static {
        ChildJvms.startFromJarIfPackaged();
    }

    public static Run fpub(Object... parts) {
        return PLAIN.run(parts);
    }

    public Fpub with(String name, Object value) {
        Map<String, String> more = new HashMap<>(environment);
        more.put(name, value.toString());
        return new Fpub(more, input, terminal, nanoClock);
    }

    public Fpub reading(String text) {
        return new Fpub(environment, text, terminal, nanoClock);
    }

    public Fpub onTerminal() {
        return new Fpub(environment, input, Invocation.Terminal.BOTH, nanoClock);
    }

    /** Requests stall by this clock alone, however busy the machine is. */
    public Fpub timedBy(AtomicLong nanos) {
        return new Fpub(environment, input, terminal, Optional.of(nanos::get));
    }

    public Run run(Object... parts) {
        // A terminal and a clock can be pretended only in this process.
        return Bundle.isUnderTest() && terminal == Invocation.Terminal.NONE && nanoClock.isEmpty()
                ? fromBundle(parts)
                : inProcess(parts);
    }

    private Run fromBundle(Object... parts) {
        Program.Outcome outcome = new Program(
                        Shell.words(Bundle.home().resolve("bin/fpub"), Shell.words(parts)),
                        environment,
                        Shell.CHECKOUT,
                        Duration.ofMinutes(10))
                .run(input);
        return new Run(outcome.exitCode(), outcome.output(), outcome.errors());
    }

    /** Here the environment reaches only the programs that fpub starts, and not fpub's own launcher. */
    public Run inProcess(Object... parts) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int exitCode = Main.run(
                Shell.words(parts),
                new Invocation(
                        environment,
                        new ByteArrayInputStream(input.getBytes(UTF_8)),
                        new PrintWriter(out),
                        new PrintWriter(err),
                        terminal,
                        nanoClock.orElse(System::nanoTime)));
        return new Run(exitCode, out.toString(), err.toString());
    }
}
