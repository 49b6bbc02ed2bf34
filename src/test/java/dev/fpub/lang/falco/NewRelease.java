package dev.fpub.lang.falco;

import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.version.Version;
import dev.fpub.support.Loads;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a new release's rows into the tables, from what a real Falco lists and loads. {@code scripts/add-falco} runs it. */
public final class NewRelease {
    static final Path TABLES = Path.of("src/main/resources/dev/fpub/falco");

    private static final Pattern FIELD =
            Pattern.compile("^(\\w+(?:\\.\\w+)+)\\s+\\(Type: (\\w+)\\)(?:\\s+\\(([A-Z_,]+)\\))?", Pattern.MULTILINE);
    private static final Pattern EVENT = Pattern.compile("^[<>] (\\w+)\\(", Pattern.MULTILINE);
    private static final Pattern ARGUMENT = Pattern.compile("([A-Z][A-Z0-9]+) \\*\\*(\\w+)\\*\\*");
    /** Falco's names for the flags of fields.tsv, in that table's order. */
    private static final List<Map.Entry<String, String>> FLAGS = List.of(
            Map.entry("EPF_IS_LIST", "list"),
            Map.entry("EPF_DEPRECATED", "deprecated"),
            Map.entry("EPF_NO_TRANSFORMER", "no-transformer"),
            Map.entry("EPF_NO_RHS", "no-field-comparison"));

    private final RealFalco falco;
    private final Path tables;

    NewRelease(RealFalco falco, Path tables) {
        this.falco = falco;
        this.tables = tables;
    }

    public static void main(String[] arguments) {
        System.out.println(new NewRelease(new RealFalco(Path.of(arguments[0]), Shell.SCRATCH), TABLES).write());
    }

    /** Returns what it did. */
    String write() {
        String release = falco.release();
        Path versions = tables.resolve("releases.tsv");
        List<String> known = Samples.text(versions)
                .lines()
                .filter(line -> !line.startsWith("#"))
                .map(line -> line.split("\t")[0])
                .toList();
        if (known.contains(release)) {
            return "The tables have Falco " + release + " already.";
        }
        String previous = known.get(known.size() - 1);
        assertThat(Version.tolerant(release).orElseThrow())
                .as("the release to add")
                .isGreaterThan(Version.tolerant(previous).orElseThrow());
        String events = falco.run("--list-events").ok().out();
        Map<String, UnaryOperator<Map<String, String>>> readers = Map.of(
                "fields.tsv",
                this::fields,
                "event-types.tsv",
                open -> eventTypes(events, open),
                "event-arguments.tsv",
                open -> eventArguments(events, open));
        // Every table is worked out before the first is written.
        Map<Path, RangedTable> edited = new HashMap<>();
        readers.forEach((name, rows) -> {
            RangedTable table = RangedTable.read(tables.resolve(name));
            edited.put(tables.resolve(name), table.with(previous, release, rows.apply(table.openRows())));
        });
        edited.forEach((file, table) -> table.write(file));
        Samples.write(
                versions,
                Samples.text(versions)
                        + String.join(
                                "\t",
                                release,
                                falco.version("Engine"),
                                falco.version("Plugin API"),
                                lastEventSchema(versions))
                        + "\n");
        return "Added Falco " + release + " to the tables in " + tables + ".";
    }

    /** Falco does not print the event schema that it has, so a person corrects this one. */
    private static String lastEventSchema(Path versions) {
        String rows = Samples.text(versions);
        return rows.substring(rows.lastIndexOf('\t') + 1).strip();
    }

    private Map<String, String> fields(Map<String, String> open) {
        Map<String, String> rows = new HashMap<>();
        for (String group : falco.run("--list -v").ok().out().split("Field Class:")) {
            FIELD.matcher(group)
                    .results()
                    .forEach(field -> rows.put(
                            field.group(1),
                            row(
                                    field,
                                    group,
                                    open.getOrDefault(field.group(1), "\t\t\t").split("\t", -1))));
        }
        assertThat(rows).as("the fields in `falco --list -v`").hasSizeGreaterThan(100);
        return withUnlisted(rows, open, name -> !forms(name).isEmpty());
    }

    /** {@code old} are the cells that the field had in the release before. */
    private String row(MatchResult field, String group, String[] old) {
        String name = field.group(1);
        Set<String> listed =
                new HashSet<>(List.of(requireNonNullElse(field.group(3), "").split(",")));
        // Falco warns of some fields that its list does not mark.
        if (old[3].contains("deprecated")
                || falco.validate(Loads.rule(name + " = 1")).out().contains("LOAD_DEPRECATED")) {
            listed.add("EPF_DEPRECATED");
        }
        List<String> flags = new ArrayList<>(FLAGS.stream()
                .filter(flag -> listed.contains(flag.getKey()))
                .map(Map.Entry::getValue)
                .toList());
        // This flag is about releases before 0.44, so only an old row has it.
        if (old[3].contains("not-in-output")) {
            flags.add("not-in-output");
        }
        if (group.contains("(All event types)")) {
            flags.add("any-source");
        }
        boolean gainsArgument = old[2].equals("bare") && listed.stream().anyMatch(flag -> flag.startsWith("ARG_"));
        return String.join(
                "\t",
                name,
                field.group(2).toLowerCase(Locale.ROOT).replace("dynamic", "dyn"),
                old[2].isEmpty() || gainsArgument ? forms(name) : old[2],
                String.join(" ", flags));
    }

    private String forms(String field) {
        return Stream.of(
                        Map.entry("bare", ""),
                        Map.entry("index", "[1]"),
                        Map.entry("key", "[name]"),
                        Map.entry("dotted", ".any_name"))
                .filter(form -> loads(field + form.getValue() + " exists"))
                .map(Map.Entry::getKey)
                .collect(joining(" "));
    }

    private Map<String, String> eventTypes(String listing, Map<String, String> open) {
        Map<String, String> rows = EVENT.matcher(listing)
                .results()
                .map(event -> event.group(1))
                .distinct()
                .filter(name -> open.containsKey(name) || loads("evt.type = " + name))
                .collect(Collectors.toMap(name -> name, name -> name));
        assertThat(rows).as("the events in `falco --list-events`").hasSizeGreaterThan(100);
        return withUnlisted(rows, open, name -> loads("evt.type = " + name));
    }

    /** Of the events that share an argument's name, Falco's own table decides the type. So a known one keeps its type while an event has one like it. */
    private Map<String, String> eventArguments(String listing, Map<String, String> open) {
        Map<String, String> rows = new HashMap<>();
        ARGUMENT.matcher(listing).results().forEach(argument -> {
            String row = argument.group(2) + "\t"
                    + argument.group(1).toLowerCase(Locale.ROOT).replace("dynamic", "dyn");
            String old = open.getOrDefault(argument.group(2), "");
            if (!old.isEmpty() && familyOf(old).equals(familyOf(row))) {
                rows.put(argument.group(2), old);
            } else {
                rows.putIfAbsent(argument.group(2), row);
            }
        });
        assertThat(rows.values())
                .as("arguments whose type must be added to FieldType first")
                .allMatch(row -> familyOf(row).isPresent());
        return withUnlisted(rows, open, name -> loads("evt.arg." + name + " exists"));
    }

    static Optional<FieldType.Family> familyOf(String row) {
        return Stream.of(FieldType.values())
                .filter(type -> type.name().equalsIgnoreCase(row.split("\t")[1]))
                .map(FieldType::family)
                .findFirst();
    }

    /** Falco still loads some names that it no longer lists. */
    private static Map<String, String> withUnlisted(
            Map<String, String> listed, Map<String, String> open, Predicate<String> loads) {
        Map<String, String> rows = new HashMap<>(listed);
        open.forEach((name, row) -> rows.computeIfAbsent(name, absent -> loads.test(name) ? row : null));
        return rows;
    }

    private boolean loads(String condition) {
        return falco.loads(Loads.rule(condition));
    }
}
