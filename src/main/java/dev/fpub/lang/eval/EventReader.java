package dev.fpub.lang.eval;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.Rule;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Makes events from what files hold, with the fields that some rules can use. */
public final class EventReader {
    private static final int MOST_UNREAD = 10;
    private static final Pattern SEPARATORS = Pattern.compile("[^A-Za-z0-9]+");

    private final Evaluator evaluator;
    private final Map<String, FieldReader> readers = new HashMap<>();
    private final Map<String, Map<String, String>> flattened = new HashMap<>();
    private final Set<String> unread = new TreeSet<>();

    public EventReader(Evaluator evaluator) {
        this.evaluator = evaluator;
    }

    public Evaluator evaluator() {
        return evaluator;
    }

    public FieldReader of(String source) {
        return readers.computeIfAbsent(source, name -> new FieldReader(evaluator, name));
    }

    /** Throws if a plain map has an unknown source or field, or a value that does not suit its field. */
    public Event read(WrittenEvent written) {
        String source = written.source()
                .or(() -> written.alertOf().flatMap(evaluator::rule).map(Rule::source))
                .orElseGet(() -> likeliestSource(written.fields().keySet()));
        if (evaluator.sources().contains(source) || source.equals(BuiltIns.SYSCALL)) {
            return read(written, source);
        }
        if (written.alertOf().isEmpty()) {
            throw Failure.usage(
                    "no rule is for the source '" + source + "'", Spelling.hintOrList(source, evaluator.sources()));
        }
        return new Event(source, Map.of());
    }

    /** An alert may have fields that fpub cannot read, such as those of a plugin that it has not seen. They are left out. */
    public Event read(WrittenEvent written, String source) {
        FieldReader reader = of(source);
        Map<String, FieldValue> fields = new HashMap<>(2 * written.fields().size());
        written.fields().forEach((name, value) -> {
            if (written.alertOf().isEmpty()) {
                reader.put(name, value, fields);
            } else if (!reader.putPrinted(unflattened(name, source), value, fields) && unread.size() < MOST_UNREAD) {
                unread.add(name);
            }
        });
        return new Event(source, fields);
    }

    /** For Elasticsearch, falcosidekick writes proc_aname_2 for proc.aname[2]. Only the fields that some rule uses matter. */
    private String unflattened(String name, String source) {
        return of(source).knows(name)
                ? name
                : flattened.computeIfAbsent(source, this::byFlatName).getOrDefault(flat(name), name);
    }

    private Map<String, String> byFlatName(String source) {
        List<Rule> rules = evaluator.ruleSet().all(Rule.class).stream()
                .filter(rule -> rule.source().equals(source))
                .toList();
        return Stream.of(evaluator.termsOf(rules).stream().map(Term::written), BuiltIns.fieldNames().stream())
                .flatMap(Function.identity())
                .collect(Collectors.toMap(EventReader::flat, name -> name, (first, other) -> first));
    }

    private static String flat(String name) {
        return SEPARATORS.matcher(name).replaceAll(" ").strip();
    }

    /** Throws for an event type that Falco lacks. Every rule is silent on one, so a test must not go on without it. */
    public void checkEventType(WrittenEvent alert, String source) {
        Optional.ofNullable(alert.fields().get("evt.type"))
                .ifPresent(type -> of(source).put("evt.type", type, new HashMap<>()));
    }

    /** Names the fields of alerts that were left out, if there were any. */
    public Optional<String> notice() {
        return Optional.of(unread)
                .filter(names -> !names.isEmpty())
                .map(names ->
                        "these fields of the alerts were left out, since fpub does not know them or cannot read their values: "
                                + String.join(", ", names));
    }

    private String likeliestSource(Set<String> fields) {
        return evaluator.sources().stream()
                .max(Comparator.comparingLong(
                        source -> fields.stream().filter(of(source)::knows).count()))
                .orElse(BuiltIns.SYSCALL);
    }
}
