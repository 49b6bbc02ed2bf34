package dev.fpub.publishing.host;

import dev.fpub.base.problem.Words;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds why a plugin's process died in what it printed. A panic's message comes before its stack, and after any log. */
public final class LastWords {
    private static final int LONGEST = 400;

    /** Each is a way to die, with the message in its groups. */
    private static final List<Pattern> DEATHS = Stream.of(
                    "(panic: .*)",
                    "(panicked at .*:)\\n(.*)",
                    "(panicked at .*)",
                    "(terminate called .*)(?:\\n\\s*(what\\(\\):.*))?",
                    "(fatal error: .*)",
                    "(Assertion .* failed)",
                    "(?m)^(SIG[A-Z]+: .*)")
            .map(Pattern::compile)
            .toList();

    /** The JVM's report of a signal, with the plugin's function if it is known. Its exit code then means nothing. */
    private static final Pattern SIGNAL = Pattern.compile("#\\s+(SIG[A-Z]+) (?:(?s:.*?)# C\\s+(\\[.*))?");

    private static final int ABORTED = 128 + 6;

    /** A line of a Go stack that is neither the runtime's nor the SDK's. */
    private static final Pattern OWN_GO_FRAME = Pattern.compile(
            "(?m)^(?!panic\\(|runtime[./]|.*plugin-sdk-go|_cgoexp)\\S.*\\)\\n\\t(?:.*/)?([^/\\s]+\\.go:\\d+)");

    private LastWords() {}

    /** Such as "the message 'panic: no key' at main.go:42", to follow "crashed with". */
    public static String of(int exitCode, String printed) {
        for (Pattern death : DEATHS) {
            Matcher found = death.matcher(printed);
            if (found.find()) {
                String message = found.groupCount() > 1 && found.group(2) != null
                        ? found.group(1) + " " + found.group(2)
                        : found.group(1);
                Matcher frame = OWN_GO_FRAME.matcher(printed);
                return "the message '" + shortened(message) + "'"
                        + (frame.find(found.end()) ? " at " + frame.group(1) : "");
            }
        }
        Matcher signal = SIGNAL.matcher(printed);
        if (signal.find()) {
            return signal.group(1) + (signal.group(2) == null ? "" : " at " + shortened(signal.group(2)));
        }
        return (exitCode == ABORTED ? "SIGABRT" : "exit code " + exitCode)
                + lastLine(printed)
                        .map(line -> ", after it printed '" + line + "'")
                        .orElse("");
    }

    public static Optional<String> lastLine(String printed) {
        return printed.lines()
                .filter(line -> !line.isBlank())
                .reduce((earlier, later) -> later)
                .map(LastWords::shortened);
    }

    public static String shortened(String message) {
        String line = message.strip().replaceAll("\\s+", " ");
        return Words.shortened(line, LONGEST);
    }
}
