package dev.fpub.lang.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.eval.WrittenEvent;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds the alert in each line of a log, whatever a collector has put around it. */
final class LogReader {
    /** A container runtime's prefix. P marks a part of a line. */
    private static final Pattern CRI = Pattern.compile("\\d{4}-\\S+ (stdout|stderr) ([FP])(?: |$)");

    private static final Pattern JSON_START = Pattern.compile("\\{\\s*\"");

    /** A key of a JSON alert, or the time of a text alert. */
    private static final Pattern PART_OF_ALERT =
            Pattern.compile("\"(hostname|output|output_fields|rule)\\\\?\"\\s*:|:\\d\\d\\.\\d{9}([+-]\\d{4})?:");

    /** Where collectors keep a line as text. */
    private static final List<String> KEYS_OF_LINE = List.of("log", "line", "message", "MESSAGE");

    /** Docker cuts a line into parts of 16 KiB, and ends only the last with a line feed. */
    private static final int DOCKER_PART = 16_000;

    /** The name under which the lines of an indented JSON value are collected. */
    private static final String INDENTED = "indented";

    private record Unfinished(int line, StringBuilder text) {}

    /** What Falco's own lines have: the time of day and the year, an ISO time, or the counts that it prints as it ends. */
    private static final Pattern OWN_LINE = Pattern.compile(
            "\\d\\d:\\d\\d:\\d\\d( \\d{4}|[+-]\\d{4}): |Events detected: |Syscall event drop monitoring");

    private record TextLine(String time, String priority, String message, int number) {}

    private final EventFile file;
    private final Map<String, Unfinished> unfinished = new HashMap<>();

    /** A plugin's value may have a newline, so only the next line tells whether a text alert is whole. */
    private @Nullable TextLine waiting;

    private boolean followsPlainMap;
    private long passedOver;

    LogReader(EventFile file) {
        this.file = file;
    }

    /** Returns how many lines were passed over. */
    long finish() {
        release(/* isWhole= */ true);
        unfinished.values().forEach(rest -> report(damaged(), rest.line));
        return passedOver;
    }

    void readLines(BufferedReader text) throws IOException {
        int number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            Matcher cri = CRI.matcher(line);
            if (cri.lookingAt()) {
                acceptPart(cri.group(1), line.substring(cri.end()), cri.group(2).equals("F"), number);
            } else if (line.equals("{")
                    || (unfinished.containsKey(INDENTED) && (line.startsWith(" ") || line.equals("}")))) {
                acceptPart(INDENTED, line, line.equals("}"), number);
            } else {
                acceptLine(line, number, /* isOutermost= */ true);
            }
            if (waiting != null && !text.ready()) {
                release(/* isWhole= */ true);
            }
        }
    }

    private void acceptPart(String stream, String part, boolean isLast, int number) {
        Unfinished whole = unfinished.computeIfAbsent(stream, any -> new Unfinished(number, new StringBuilder()));
        whole.text.append(part);
        if (isLast || whole.text.length() > Limits.PAYLOAD_BYTES) {
            unfinished.remove(stream);
            acceptLine(whole.text.toString(), whole.line, stream.equals(INDENTED));
        }
    }

    /** Each form can quote the other, so the one that starts first is the line's own. */
    private void acceptLine(String line, int number, boolean isOutermost) {
        boolean isMap = isOutermost && line.stripLeading().startsWith("{");
        Matcher json = JSON_START.matcher(line);
        int start = isMap ? 0 : json.find() ? json.start() : line.length();
        Matcher text = TextAlerts.START.matcher(line).region(0, start);
        if (text.find()) {
            acceptText(text, line.substring(text.end()), number);
            return;
        }
        Optional<Json> value = start < line.length() ? Json.parse(line.substring(start)) : Optional.empty();
        if (value.isPresent() && (isMap || isAlert(value.get()))) {
            acceptValue(value.get(), number);
        } else if (value.isPresent()) {
            passedOver += search(value.get(), number) ? 0 : 1;
        } else if (PART_OF_ALERT.matcher(line).find()) {
            report(damaged(), number);
        } else if (isMap || (followsPlainMap && !line.isBlank())) {
            acceptValue(flowMapping(line), number);
        } else if (!line.isBlank()) {
            release(waiting != null && OWN_LINE.matcher(line).find());
            passedOver++;
        }
    }

    private void acceptText(MatchResult start, String message, int number) {
        release(/* isWhole= */ true);
        if (isInternal(message)) {
            passedOver++;
        } else {
            waiting = new TextLine(start.group(1), start.group(2), message, number);
        }
    }

    private void release(boolean isWhole) {
        TextLine alert = waiting;
        waiting = null;
        if (alert != null) {
            accept(
                    location -> file.texts().read(location, alert.time, alert.priority, alert.message, isWhole),
                    alert.number);
        }
    }

    /** A person who types an event leaves the quotes out, as in {proc.name: bash}. */
    private Json flowMapping(String line) {
        try {
            return new Json(
                    line.stripLeading().startsWith("{")
                            ? WrittenEvent.plain(YamlFile.parse(file.name(), line, Failure.Kind.USAGE)
                                    .mapping())
                            : null);
        } catch (Failure malformed) {
            return new Json(null);
        }
    }

    /** Takes a value that stands on its own: an alert, something that holds alerts, or a plain map of fields. */
    void acceptValue(Json value, int number) {
        if (search(value, number)) {
            return;
        }
        Map<String, Json> members = value.members();
        boolean isOfAnotherProgram = !members.containsKey("rule")
                && members.keySet().stream().noneMatch(key -> key.contains("."))
                && (members.containsKey("msg")
                        || members.values().stream().anyMatch(each -> each.isObject() || each.isList()));
        if (isOfAnotherProgram) {
            passedOver++;
        } else {
            accept(location -> WrittenEvent.of(value, location), number);
        }
    }

    /** Takes the alerts and the lines at any depth of a value, and returns whether it has any. */
    private boolean search(Json value, int number) {
        if (isAlert(value)) {
            if (value.get("source").text().equals("internal")
                    || isInternal(value.get("rule").text())) {
                passedOver++;
            } else {
                accept(location -> WrittenEvent.of(value, location), number);
            }
            return true;
        }
        for (String key : KEYS_OF_LINE) {
            if (value.get(key).value() instanceof String line) {
                boolean isCut = key.equals("log")
                        && !line.endsWith("\n")
                        && line.getBytes(UTF_8).length >= DOCKER_PART
                        && value.get("time").isPresent();
                acceptPart(value.get("stream").text(), line.replaceFirst("\r?\n$", ""), !isCut, number);
                return true;
            }
        }
        List<Json> items = value.items();
        // Loki gives each line after its time in nanoseconds.
        if (items.size() > 1 && items.get(0).text().matches("\\d{19}")) {
            acceptLine(items.get(1).text().replaceFirst("\r?\n$", ""), number, /* isOutermost= */ false);
            return true;
        }
        boolean hasAny = false;
        for (Json member : value.isList() ? items : value.members().values()) {
            hasAny |= (member.isList() || member.isObject()) && search(member, number);
        }
        return hasAny;
    }

    /** A collector's labels may have the rule too, but never the output. */
    private static boolean isAlert(Json value) {
        return value.get("output_fields").isPresent()
                || (value.get("rule").isPresent() && value.get("output").isPresent());
    }

    private static boolean isInternal(String text) {
        return text.startsWith("Falco internal: ") || text.startsWith("Falco metrics snapshot");
    }

    private void accept(Function<Location, WrittenEvent> reader, int number) {
        release(/* isWhole= */ true);
        try {
            WrittenEvent event = reader.apply(new Location(file.name(), number));
            followsPlainMap = event.alertOf().isEmpty();
            file.events().accept(event);
        } catch (Failure notAnEvent) {
            if (notAnEvent.kind() != Failure.Kind.USAGE) {
                throw notAnEvent;
            }
            report(notAnEvent, number);
        }
    }

    private void report(Failure problem, int number) {
        file.problems().accept(problem.at(new Location(file.name(), number)));
    }

    private static Failure damaged() {
        return Failure.usage(
                "this alert is cut short or damaged",
                "Export the log again, or remove the line. Two programs that write to one file can mix their lines.");
    }
}
