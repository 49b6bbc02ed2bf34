package dev.fpub.cli;

import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Map;

/** What a process is given. {@code terminal} says that standard error is one. */
public record Invocation(
        Map<String, String> environment, InputStream in, PrintWriter out, PrintWriter err, boolean terminal) {}
