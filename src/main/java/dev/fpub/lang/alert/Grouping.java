package dev.fpub.lang.alert;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.eval.Output;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.falco.BuiltIns;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Picks from an alert's fields those that say who acted, and on what. Ids, pod names, times and client ports are left out. */
public record Grouping(FieldReader reader, Evaluation alert) {
    /** A process cannot simply choose these. */
    public static final List<String> FIRM_ACTORS =
            List.of("container.image.repository", "container.image", "proc.exepath");

    private static final List<String> TARGETS = List.of(
            "fs.path.name",
            "fs.path.source",
            "fs.path.target",
            "evt.arg.target",
            "evt.arg.linkpath",
            "evt.arg.oldpath",
            "evt.arg.newpath",
            "evt.arg.name",
            "evt.arg.path",
            "evt.arg.filename",
            "evt.arg.dev",
            "evt.arg.dir",
            "evt.arg.uid");

    /** Of each list, the first field that is printed. */
    private static final List<List<String>> CIRCUMSTANCES = List.of(
            List.of("proc.pexepath", "proc.pname"),
            List.of("user.uid", "user.name"),
            List.of("k8s.ns.name", "k8smeta.ns.name"));

    private static final Pattern PASSING = Pattern.compile(
            "(?i)evt\\..*|.*(time(stamp)?|duration|latency|published|(request|event|session|trace)_?id).*|.*[._/\\[](ts|date|u?u?id|auid|pid|num|size|bytes|count|\\w*port)]?");
    private static final Pattern IDENTITY = Pattern.compile("(?i).*(user|actor|account|principal)[._/]?u?id]?");

    public Group group(String rule) {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (isOfSystemCall()) {
            addActor(fields);
            addTarget(fields);
        } else {
            alert.event().fields().keySet().stream()
                    .sorted()
                    .filter(this::isLasting)
                    .forEach(name -> addFirst(List.of(name), fields));
        }
        return new Group(rule, fields);
    }

    /** The parent, the user and the namespace. They are no part of a group, unless a few alerts differ in them from many. */
    Map<String, Object> circumstances() {
        Map<String, Object> fields = new LinkedHashMap<>();
        if (isOfSystemCall()) {
            CIRCUMSTANCES.forEach(names -> addFirst(names, fields));
        }
        return fields;
    }

    private boolean isOfSystemCall() {
        return alert.event().source().equals(BuiltIns.SYSCALL);
    }

    private void addActor(Map<String, Object> fields) {
        addFirst(
                value("container.id").equals("host")
                        ? List.of("container.id")
                        : List.of("container.image.repository", "container.image"),
                fields);
        addFirst(List.of("proc.exepath", "proc.exe", "proc.name"), fields);
    }

    /** What a program that opens nothing acts on is in its command line. */
    private void addTarget(Map<String, Object> fields) {
        int known = fields.size();
        boolean isConnection = hasValue("fd.sip");
        List<String> ofDescriptor = !isConnection
                ? List.of("fd.name")
                : value("evt.type").toString().startsWith("accept")
                        ? List.of("fd.cip", "fd.sport")
                        : List.of("fd.sip", "fd.sport");
        for (List<String> names : List.of(ofDescriptor, TARGETS)) {
            for (String name : names) {
                boolean says = isPrinted(name)
                        ? value(name) != Yaml.Null.VALUE && !value(name).equals("")
                        : isConnection && hasValue(name);
                if (says) {
                    fields.put(name, value(name));
                }
            }
        }
        if (fields.size() == known) {
            addFirst(List.of("proc.cmdline"), fields);
        }
    }

    private boolean isLasting(String name) {
        boolean namesPod = name.matches("ka\\.(target|resp)\\.name|ka\\.target\\.pod\\.name")
                && value("ka.target.resource").equals("pods");
        return !namesPod
                && (!PASSING.matcher(name).matches() || IDENTITY.matcher(name).matches());
    }

    private void addFirst(List<String> names, Map<String, Object> fields) {
        for (String name : names) {
            if (isPrinted(name)) {
                fields.put(name, value(name));
                return;
            }
        }
    }

    private boolean isPrinted(String name) {
        return reader.key(name).filter(alert.event().fields()::containsKey).isPresent();
    }

    private boolean hasValue(String name) {
        return reader.key(name).filter(key -> alert.field(key).isKnown()).isPresent();
    }

    /** In the form of {@link Group#fields}. */
    public Object value(String name) {
        FieldValue value = reader.key(name).map(alert::field).orElse(FieldValue.UNKNOWN);
        if (!value.isKnown()) {
            return value.isNone() ? Yaml.Null.VALUE : WrittenEvent.UNCLEAR;
        }
        Term term = reader.term(name).orElseThrow();
        if (term.isList()) {
            return value.values().stream()
                    .map(member -> Output.text(member, term.type()))
                    .distinct()
                    .sorted()
                    .toList();
        }
        String text = Output.text(value.values().get(0), term.type());
        return value.values().get(0) instanceof Value.Whole
                ? new Yaml.Scalar(text, Yaml.Style.PLAIN, 0, 0).data()
                : text;
    }
}
