package dev.fpub.app.report;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;
import java.util.function.LongSupplier;

/**
 * The environment and the streams that a process is given.
 *
 * @param nanoClock the time by which a request counts as stalled
 */
public record Invocation(
        Map<String, String> environment,
        InputStream in,
        PrintWriter out,
        PrintWriter err,
        Terminal terminal,
        LongSupplier nanoClock) {
    public Invocation(
            Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err, Terminal terminal) {
        this(environment, in, out, err, terminal, System::nanoTime);
    }

    /** Which streams go to a terminal. Only those get colour, a progress bar and the lines that findings are about. */
    public enum Terminal {
        NONE,
        STDERR,
        BOTH
    }
}
