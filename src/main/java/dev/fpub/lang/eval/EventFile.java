package dev.fpub.lang.eval;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads events one at a time, from JSON lines, a JSON array or YAML. It goes on after a line that is no event.
 *
 * @param problems is told of each such line
 */
public record EventFile(String name, Consumer<WrittenEvent> events, Consumer<Failure> problems) {
    private static final int LOOKAHEAD = 1 << 12;

    public void read(Content content) {
        try (InputStream in = content.open()) {
            read(in);
        } catch (IOException e) {
            throw Failure.disk("read", name, e);
        }
    }

    public void read(InputStream in) {
        try (BufferedReader text = TextFile.reader(in)) {
            String first = firstLine(text);
            if (PackedFile.isYaml(name)
                    || !(first.startsWith("{")
                            || first.startsWith("[")
                            || name.matches(".*\\.(json|jsonl|ndjson|log)"))) {
                StringWriter all = new StringWriter();
                text.transferTo(all);
                readYaml(all.toString());
            } else if (first.equals("{") || first.startsWith("[")) {
                Json.forEach(name, text, this::accept);
            } else {
                readLines(text);
            }
        } catch (Failure unreadable) {
            if (unreadable.kind() != Failure.Kind.USAGE) {
                throw unreadable;
            }
            problems.accept(unreadable);
        } catch (IOException e) {
            throw Failure.disk("read", name, e);
        }
    }

    private static String firstLine(BufferedReader text) throws IOException {
        char[] start = new char[LOOKAHEAD];
        text.mark(LOOKAHEAD);
        int length = Math.max(0, text.read(start));
        text.reset();
        return new String(start, 0, length)
                .strip()
                .lines()
                .findFirst()
                .orElse("")
                .strip();
    }

    private void readLines(BufferedReader text) throws IOException {
        int number = 1;
        for (String line = text.readLine(); line != null; line = text.readLine(), number++) {
            if (!line.isBlank()) {
                Optional<Json> json = Json.parse(line);
                accept(json.isPresent() ? json.get() : flowMapping(line), number);
            }
        }
    }

    /** A person who types an event leaves the quotes out, as in {proc.name: bash}. */
    private Json flowMapping(String line) {
        try {
            return new Json(
                    line.stripLeading().startsWith("{")
                            ? WrittenEvent.plain(YamlFile.parse(name, line, Failure.Kind.USAGE)
                                    .mapping())
                            : null);
        } catch (Failure malformed) {
            return new Json(null);
        }
    }

    private void readYaml(String text) {
        for (Yaml document :
                YamlFile.parse(name, text.getBytes(UTF_8), Failure.Kind.USAGE).documents()) {
            (document instanceof Yaml.Sequence ? document.items() : List.of(document))
                    .forEach(item -> accept(new Json(WrittenEvent.plain(item)), item.line()));
        }
    }

    private void accept(Json value, int line) {
        Location location = new Location(name, line);
        try {
            events.accept(WrittenEvent.of(value, location));
        } catch (Failure notAnEvent) {
            if (notAnEvent.kind() != Failure.Kind.USAGE) {
                throw notAnEvent;
            }
            problems.accept(notAnEvent.at(location));
        }
    }
}
