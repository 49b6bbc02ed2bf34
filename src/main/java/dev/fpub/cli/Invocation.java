package dev.fpub.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;

/** The environment and the streams that a process is given. */
public record Invocation(
        Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err, Terminal terminal) {
    /** Which streams go to a terminal. Only those get colour, a progress bar and the lines that findings are about. */
    public enum Terminal {
        NONE,
        STDERR,
        BOTH
    }
}
