package dev.fpub.app.report;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.yaml.JsonObject;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;

/** Standard error: one line for each message, with colour and a progress bar on a terminal. */
public final class StatusLines {
    /** How much is shown, from most to least. */
    public enum Level {
        DEBUG,
        INFO,
        WARN
    }

    /** How a line is written. */
    public enum Style {
        COLOURED,
        PLAIN,
        JSON
    }

    private static final Map<String, String> COLOURS =
            Map.of("error", "1;31", "warning", "1;33", "unchecked", "1;35", "notice", "36", "fix", "32", "debug", "2");
    private static final int BAR_WIDTH = 30;
    private static final long SMALLEST_BAR_BYTES = 1 << 20;

    private final PrintWriter err;
    private final Level threshold;
    private final Style style;
    private int percentShown = -1;

    public StatusLines(PrintWriter err, Level threshold, Style style) {
        this.err = err;
        this.threshold = threshold;
        this.style = style;
    }

    boolean shows(Level level) {
        return level.compareTo(threshold) >= 0;
    }

    /** Prints a message after its label, such as "warning". A plain step has an empty label. */
    void print(Level level, String label, String message, String fix) {
        print(level, label, message, List.of(), fix);
    }

    /** {@code details} stand between the message and the fix, and are left out of JSON. */
    synchronized void print(Level level, String label, String message, List<String> details, String fix) {
        if (!shows(level)) {
            return;
        }
        clearBar();
        if (style == Style.JSON) {
            err.println(Escapes.json(new JsonObject()
                    .put("level", label.isEmpty() ? "info" : label)
                    .put("msg", message)
                    .putUnlessEmpty("fix", fix)
                    .toString()));
        } else {
            err.println(labelled(label, message));
            details.forEach(line -> err.println(Escapes.line(line)));
            if (!fix.isEmpty()) {
                err.println("  " + labelled("fix", fix));
            }
        }
        err.flush();
    }

    synchronized void progress(long done, long total) {
        int percent = (int) (100 * done / Math.max(1, total));
        if (style == Style.COLOURED && shows(Level.INFO) && total >= SMALLEST_BAR_BYTES && percent != percentShown) {
            int filled = BAR_WIDTH * percent / 100;
            err.print("\r\u001b[K[" + "#".repeat(filled) + " ".repeat(BAR_WIDTH - filled) + "] " + percent + "% of "
                    + Limits.describe(total));
            err.flush();
            percentShown = percent;
        }
    }

    synchronized void clearBar() {
        if (percentShown >= 0) {
            err.print("\r\u001b[K");
            err.flush();
            percentShown = -1;
        }
    }

    private String labelled(String label, String message) {
        String prefix = label.isEmpty()
                ? ""
                : style == Style.COLOURED ? "\u001b[" + COLOURS.get(label) + "m" + label + ":\u001b[0m " : label + ": ";
        return prefix + Escapes.line(message);
    }
}
