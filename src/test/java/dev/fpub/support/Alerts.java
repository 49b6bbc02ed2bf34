package dev.fpub.support;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.lang.falco.KnownPlugins;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;

/** Alerts as Falco prints them, of a rule that reads more fields than it prints. */
public final class Alerts {
    public static final String RULES = """
            - required_engine_version: 0.31.0
            - {macro: never_true, condition: (evt.num=0)}
            - {macro: user_known_readers, condition: (never_true)}
            - {list: secrets, items: [/etc/shadow, /etc/sudoers]}
            - {list: trusted_parents, items: [sshd, login]}
            - rule: Read
              desc: d
              condition: >
                evt.type = open and evt.is_open_read = true and (fd.name in (secrets) or fd.directory = /keys)
                and not proc.aname in (trusted_parents) and not user_known_readers
              output: >
                A secret was read | file=%fd.name gparent=%proc.aname[2] parent=%proc.pname proc_exepath=%proc.exepath
                command=%proc.cmdline terminal=%proc.tty
              priority: WARNING
            """;

    private static final Map<String, String> LABELS = new LinkedHashMap<>();

    static {
        Pattern.compile("(\\w+)=%(\\S+)")
                .matcher(RULES)
                .results()
                .forEach(printed -> LABELS.put(printed.group(2), printed.group(1)));
        KnownPlugins.suggestedBy("container").forEach(field -> LABELS.put(field, field.replace('.', '_')));
    }

    private Alerts() {}

    /** The fields of the backup's alert. {@code changes} are names and values in turn. */
    public static Map<String, Object> fields(Object... changes) {
        Map<String, Object> fields = new LinkedHashMap<>();
        LABELS.keySet().forEach(field -> fields.put(field, null));
        fields.putAll(Map.of(
                "fd.name",
                "/etc/shadow",
                "proc.aname[2]",
                "init",
                "proc.pname",
                "cron",
                "proc.exepath",
                "/bin/tar",
                "proc.cmdline",
                "tar --token=hunter2",
                "proc.tty",
                0,
                "container.id",
                "4f1c09ab77de",
                "container.image.repository",
                "acme/backup"));
        for (int i = 0; i < changes.length; i += 2) {
            fields.put(changes[i].toString(), changes[i + 1]);
        }
        return fields;
    }

    public static String text(Object... changes) {
        Map<String, Object> fields = fields(changes);
        return "10:00:00.000000000: Warning A secret was read |"
                + LABELS.entrySet().stream()
                        .map(label ->
                                " " + label.getValue() + "=" + requireNonNullElse(fields.get(label.getKey()), "<NA>"))
                        .collect(joining());
    }

    public static String json(Object... changes) {
        return new JsonObject()
                .put("hostname", "node")
                .put("output", text(changes))
                .put("output_fields", fields(changes))
                .put("rule", "Read")
                .put("source", "syscall")
                .put("time", "2026-01-01T10:00:00.000000000Z")
                .toString();
    }

    /** An item of a rules file that gives the rule an exception. */
    public static String excusing(String field, String value) {
        return "- {rule: Read, override: {exceptions: append}, exceptions: [{name: e, fields: ['" + field
                + "'], comps: [=], values: [['" + value + "']]}]}\n";
    }
}
