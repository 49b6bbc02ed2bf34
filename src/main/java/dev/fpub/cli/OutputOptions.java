package dev.fpub.cli;

import dev.fpub.problem.Failure;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** The flags that every command has. */
final class OutputOptions {
    @Option(
            names = "--format",
            paramLabel = "FORMAT",
            description = "text or json: the form of the result on standard output.")
    private String format = "text";

    @Option(
            names = {"-v", "--verbose"},
            description = "Show each request and its status, and stack traces.")
    private boolean verbose;

    @Option(names = "--log-level", paramLabel = "LEVEL", description = "trace, debug, info or warn, as in falcoctl.")
    private String logLevel = "info";

    @Option(
            names = "--log-format",
            paramLabel = "FORMAT",
            description = "color, text or json: the form of standard error, as in falcoctl.")
    private String logFormat = "color";

    @Option(names = "--disable-styling", description = "No colour and no progress bar; so does NO_COLOR.")
    private boolean disableStyling;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    void applyTo(Console console, boolean allowsMarkdown) {
        oneOf("--format", format, allowsMarkdown ? List.of("text", "json", "markdown") : List.of("text", "json"));
        oneOf("--log-level", logLevel, List.of("trace", "debug", "info", "warn", "error"));
        oneOf("--log-format", logFormat, List.of("color", "text", "json"));
        StatusLines.Level level = verbose || logLevel.equals("trace") || logLevel.equals("debug")
                ? StatusLines.Level.DEBUG
                : logLevel.equals("info") ? StatusLines.Level.INFO : StatusLines.Level.WARN;
        Map<String, String> environment = console.environment();
        boolean styled = console.invocation().terminal()
                && !disableStyling
                && logFormat.equals("color")
                && environment.getOrDefault("NO_COLOR", "").isEmpty()
                && !environment.getOrDefault("TERM", "").equals("dumb");
        console.configure(format, new StatusLines(console.invocation().err(), level, styled, logFormat.equals("json")));
    }

    private static void oneOf(String flag, String value, List<String> allowed) {
        if (!allowed.contains(value)) {
            throw Failure.usage(
                    "'" + value + "' is not a value of " + flag, "Use one of: " + String.join(", ", allowed) + ".");
        }
    }
}
