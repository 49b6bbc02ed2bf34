package dev.fpub.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;

/** The environment and the streams that a process is given. */
public record Invocation(
        Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err, Stderr stderr) {
    /** Where standard error goes. Only a terminal gets colour and a progress bar. */
    public enum Stderr {
        TERMINAL,
        REDIRECTED
    }
}
