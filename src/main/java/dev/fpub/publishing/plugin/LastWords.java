package dev.fpub.publishing.plugin;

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
                    "#\\s+(SIG[A-Z]+) (?s:.*?)# C\\s+(\\[.*)",
                    "#\\s+(SIG[A-Z]+) ",
                    "(?m)^(SIG[A-Z]+: .*)")
            .map(Pattern::compile)
            .toList();

    /** A line of a Go stack that is neither the runtime's nor the SDK's. */
    private static final Pattern OWN_GO_FRAME = Pattern.compile(
            "(?m)^(?!panic\\(|runtime[./]|.*plugin-sdk-go|_cgoexp)\\S.*\\)\\n\\t(?:.*/)?([^/\\s]+\\.go:\\d+)");

    private LastWords() {}

    /** Such as "exit code 134, saying 'panic: no key' at main.go:42". */
    public static String of(int exitCode, String printed) {
        for (Pattern death : DEATHS) {
            Matcher found = death.matcher(printed);
            if (found.find()) {
                String message = found.groupCount() > 1 && found.group(2) != null
                        ? found.group(1) + " " + found.group(2)
                        : found.group(1);
                Matcher frame = OWN_GO_FRAME.matcher(printed);
                return "exit code " + exitCode + ", saying '" + shortened(message) + "'"
                        + (frame.find(found.end()) ? " at " + frame.group(1) : "");
            }
        }
        return "exit code " + exitCode
                + lastLine(printed).map(line -> ", saying '" + line + "'").orElse("");
    }

    public static Optional<String> lastLine(String printed) {
        return printed.lines()
                .filter(line -> !line.isBlank())
                .reduce((earlier, later) -> later)
                .map(LastWords::shortened);
    }

    public static String shortened(String message) {
        String line = message.strip().replaceAll("\\s+", " ");
        return line.length() > LONGEST ? line.substring(0, LONGEST) + "…" : line;
    }
}
