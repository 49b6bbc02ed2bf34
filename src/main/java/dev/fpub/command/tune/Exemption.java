package dev.fpub.command.tune;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.alert.AppendOutput;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Grouping;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.FieldReader;
import dev.fpub.lang.eval.WrittenEvent;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.syntax.Quoting;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The narrowest value of an exception that silences a group: each of its fields, compared whole.
 *
 * @param values each as Falco is to put it into the condition, or a list of such
 */
public record Exemption(List<String> fields, List<String> comps, List<Object> values) {
    private static final Pattern BARE = Pattern.compile("[\\w/][\\w./:@+-]*");
    private static final Pattern WORD = Pattern.compile("(?<=[\\s(),=])[^\\s(),=]+(?=[\\s(),=])");
    private static final String ACTORS = "proc.exepath and container.image.repository";

    /** Throws, with the reason, if no exception is safe for the group. */
    static Exemption of(Group group, Evaluator rules) {
        Rule rule = rules.rule(group.rule())
                .orElseThrow(() -> Failure.refused(
                        "fpub was not given the rule '" + group.rule() + "'",
                        "Name Falco's default rules with --base, or with `base` in fpub.yaml."));
        refuseUnsafe(group, rule);
        Set<String> lists = rules.ruleSet().all(NamedList.class).stream()
                .map(NamedList::name)
                .collect(toSet());
        FieldReader reader = new FieldReader(rules, rule.source());
        Exemption made = new Exemption(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        group.fields().forEach((field, value) -> {
            if (value instanceof List<?> members) {
                made.add(
                        field,
                        "in",
                        members.stream()
                                .map(member -> Quoting.quote(member.toString()))
                                .toList());
            } else if (value instanceof String text
                    && (!BARE.matcher(text).matches() || lists.contains(text) || reader.knows(text))) {
                boolean namesList =
                        WORD.matcher(Quoting.quote(text)).results().anyMatch(word -> lists.contains(word.group()));
                made.add(field, namesList ? "glob" : "=", Quoting.quote(namesList ? literalGlob(text) : text));
            } else if (value != Yaml.Null.VALUE) {
                made.add(field, "=", value);
            }
        });
        return made;
    }

    private void add(String field, String comp, Object value) {
        fields.add(field);
        comps.add(comp);
        values.add(value);
    }

    /** Falco puts a list's items in place of its name even between quotes. A backslash before each word hides it, and only a glob ignores that. */
    private static String literalGlob(String text) {
        return text.replaceAll("[*?\\[\\\\]|(?<=[ (),=])[^\\s(),=]", "\\\\$0");
    }

    private static void refuseUnsafe(Group group, Rule rule) {
        boolean isOfSystemCall = rule.source().equals(BuiltIns.SYSCALL);
        group.fields().forEach((field, value) -> {
            if (WrittenEvent.UNCLEAR.equals(value)) {
                throw Failure.refused(
                        "the alerts' text does not show for certain what " + field + " is",
                        "Set `json_output: true` in falco.yaml, and tune the alerts that come then.");
            }
            if (value.toString().contains("\uFFFD") || value.toString().contains("\0")) {
                throw Failure.refused(
                        field + " has bytes that the alerts do not print, such as a newline",
                        "Write the exception by hand, with the real value. A newline in quotes is \\n.");
            }
            if (isOfSystemCall
                    && (value == Yaml.Null.VALUE || (value.equals("") && Grouping.FIRM_ACTORS.contains(field)))) {
                throw Failure.refused(
                        field
                                + " has no value in these alerts, and an exception without it would excuse other alerts too",
                        "Accept a group that has it. A container's image is missing until its metadata has arrived.");
            }
        });
        if (isOfSystemCall && Grouping.FIRM_ACTORS.stream().noneMatch(group.fields()::containsKey)) {
            List<String> chosen = group.fields().keySet().stream()
                    .filter(field -> field.startsWith("proc."))
                    .toList();
            throw Failure.refused(
                    (chosen.isEmpty()
                                    ? "the alerts do not say who acted"
                                    : "the alerts name who acted only by " + String.join(" and ", chosen)
                                            + ", which any process can choose")
                            + "; they would have to print " + ACTORS,
                    "Add those to the rule's output. Or set `json_output: true` and this in falco.yaml: "
                            + AppendOutput.printing(
                                    rule.name(),
                                    List.of("proc.exepath", "container.id", "container.image.repository")));
        }
        if (group.fields().values().stream().allMatch(value -> value == Yaml.Null.VALUE)) {
            throw Failure.refused(
                    "the alerts print no field that says who acted, or on what",
                    "Add such fields to the rule's output.");
        }
    }

    /** Whether an exception has these fields and comparisons, so that the value can join it. */
    boolean suits(ExceptionClause exception) {
        Function<Optional<Node>, List<String>> texts = list -> list.stream()
                .flatMap(node -> node.items().stream())
                .map(Node::text)
                .toList();
        return texts.apply(exception.fields()).equals(fields)
                && texts.apply(exception.comps()).equals(comps);
    }

    /** The value as one line of YAML. Neither Helm's nor Flux's templates find a mark of theirs in it. */
    public String line() {
        return YamlText.terse(values);
    }

    /** Such as: proc.exepath = /bin/tar and fd.name = /etc/shadow. */
    public String condition() {
        return IntStream.range(0, fields.size())
                .mapToObj(i -> fields.get(i) + " " + comps.get(i) + " "
                        + (values.get(i) instanceof List<?> members ? "(" + Words.list(members) + ")" : values.get(i)))
                .collect(joining(" and "));
    }
}
