package dev.fpub.lang.alert;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.eval.WrittenEvent;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Reads events one at a time, from a log, JSON or YAML. It goes on after a line that is a damaged event.
 *
 * @param problems is told of each such line
 */
public record EventFile(String name, TextAlerts texts, Consumer<WrittenEvent> events, Consumer<Failure> problems) {
    private static final int LOOKAHEAD = 1 << 12;

    /** One JSON value over several lines, or a list. The bracket of kubectl's {@code [pod/falco-x/falco]} starts none. */
    private static final Pattern JSON = Pattern.compile("\\{|\\[\\s*([{\\]\"].*)?");

    private static final Pattern YAML = Pattern.compile("(---|-|[\"']?[a-z][\\w.\\[\\]/-]*[\"']?:)(\\s.*)?");

    /** Returns how many lines were passed over, since they are no alerts of rules. */
    public long read(Content content) {
        try (InputStream in = content.open()) {
            return read(in);
        } catch (IOException e) {
            throw Failure.disk("read", name, e);
        }
    }

    public long read(InputStream in) {
        LogReader log = new LogReader(this);
        try (BufferedReader text = TextFile.reader(in)) {
            String first = firstLine(text);
            if (PackedFile.isYaml(name)
                    || (YAML.matcher(first).matches()
                            && !TextAlerts.START.matcher(first).find())) {
                StringWriter all = new StringWriter();
                text.transferTo(all);
                readYaml(all.toString(), log);
            } else if (JSON.matcher(first).matches()) {
                Json.forEach(name, text, log::acceptValue);
            } else {
                log.readLines(text);
            }
        } catch (Failure unreadable) {
            if (unreadable.kind() != Failure.Kind.USAGE) {
                throw unreadable;
            }
            problems.accept(unreadable);
        } catch (IOException e) {
            throw Failure.disk("read", name, e);
        }
        return log.finish();
    }

    private static String firstLine(BufferedReader text) throws IOException {
        char[] start = new char[LOOKAHEAD];
        text.mark(LOOKAHEAD);
        int length = Math.max(0, text.read(start));
        text.reset();
        return new String(start, 0, length)
                .lines()
                .map(String::strip)
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .findFirst()
                .orElse("");
    }

    private void readYaml(String text, LogReader log) {
        for (Yaml document :
                YamlFile.parse(name, text.getBytes(UTF_8), Failure.Kind.USAGE).documents()) {
            (document instanceof Yaml.Sequence ? document.items() : List.of(document))
                    .forEach(item -> log.acceptValue(new Json(WrittenEvent.plain(item)), item.line()));
        }
    }
}
