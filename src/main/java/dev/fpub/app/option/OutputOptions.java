package dev.fpub.app.option;

import dev.fpub.app.report.Console;
import dev.fpub.app.report.Format;
import dev.fpub.app.report.Invocation;
import dev.fpub.app.report.StatusLines;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import java.util.List;
import picocli.CommandLine.Option;

/** The flags that every command has. */
@Grouped(FlagGroup.OUTPUT)
public final class OutputOptions {
    @Option(names = "--format", paramLabel = "FORMAT", description = "Print the result as text or json.")
    private String format = "text";

    @Option(
            names = {"-v", "--verbose"},
            description = "Show each request, and stack traces.")
    private boolean verbose;

    @Option(names = "--log-level", paramLabel = "LEVEL", description = "trace, debug, info or warn, as in falcoctl.")
    private String logLevel = "info";

    @Option(names = "--log-format", paramLabel = "FORMAT", description = "Write standard error as color, text or json.")
    private String logFormat = "color";

    @Option(names = "--disable-styling", description = "No colour or progress bar, as with NO_COLOR.")
    private boolean disableStyling;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            description = "Show this help.")
    boolean help;

    public void applyTo(Console console, List<Format> formats) {
        Format chosen = oneOf("--format", format, formats);
        oneOf("--log-level", logLevel, List.of("trace", "debug", "info", "warn", "error"));
        oneOf("--log-format", logFormat, List.of("color", "text", "json"));
        console.printResultsAs(chosen);
        console.printStatusTo(new StatusLines(console.invocation().err(), level(), style(console.invocation())));
    }

    private StatusLines.Level level() {
        if (verbose || logLevel.equals("trace") || logLevel.equals("debug")) {
            return StatusLines.Level.DEBUG;
        }
        return logLevel.equals("info") ? StatusLines.Level.INFO : StatusLines.Level.WARN;
    }

    private StatusLines.Style style(Invocation invocation) {
        if (logFormat.equals("json")) {
            return StatusLines.Style.JSON;
        }
        boolean coloured = invocation.terminal() != Invocation.Terminal.NONE
                && !disableStyling
                && logFormat.equals("color")
                && invocation.environment().getOrDefault("NO_COLOR", "").isEmpty()
                && !invocation.environment().getOrDefault("TERM", "").equals("dumb");
        return coloured ? StatusLines.Style.COLOURED : StatusLines.Style.PLAIN;
    }

    public static <T> T oneOf(String flag, String value, List<T> allowed) {
        return allowed.stream()
                .filter(each -> each.toString().equals(value))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "'" + value + "' is not a value of " + flag, "Use one of: " + Words.list(allowed) + "."));
    }
}
