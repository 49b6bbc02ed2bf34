package dev.fpub.lang.rules;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the keys of a mapping by the types that Falco wants, and reports those that have another. */
public record Keys(Node item, Consumer<Diagnostic> diagnostics) {
    private static final Pattern TRUE = Pattern.compile("[yY]|[yY]es|YES|[tT]rue|TRUE|[oO]n|ON");
    private static final Pattern FALSE = Pattern.compile("[nN]|[nN]o|NO|[fF]alse|FALSE|[oO]ff|OFF");
    private static final Pattern WHOLE_NUMBER =
            Pattern.compile("\\+?(0[xX]\\p{XDigit}{1,8}|0[0-7]{0,11}|[1-9]\\d{0,9})\\s*");

    /** Reports the keys that are absent or have no value, in one finding. */
    public void require(List<String> keys, FindingId id, String fix) {
        List<String> missing = keys.stream()
                .filter(key ->
                        item.get(key).filter(value -> value.yaml().isPresent()).isEmpty())
                .toList();
        if (!missing.isEmpty()) {
            boolean merges = item.has(Yaml.Mapping.MERGE_KEY);
            diagnostics.accept(item.diagnostic(
                    id,
                    "has no " + String.join(", ", missing),
                    merges ? "Falco does not understand '<<': write the keys out." : fix));
        }
    }

    /** The text of a key that {@link #require} has reported if it has no value. */
    public Optional<Node> requiredText(String key) {
        return item.get(key).filter(value -> value.yaml().isPresent()).flatMap(value -> text(key));
    }

    public Optional<Node> text(String key) {
        return item.get(key)
                .filter(value -> suits(key, value, "text", node -> !node.text().isEmpty(), Feature.MODELLED));
    }

    public Optional<Boolean> flag(String key) {
        return flag(key, Feature.MODELLED);
    }

    /** {@code reading} are the releases that know the key. */
    public Optional<Boolean> flag(String key, FalcoVersions reading) {
        return item.get(key)
                .filter(value -> suits(key, value, "true or false", node -> isFlag(node.text()), reading))
                .map(value -> isTrue(value.text()));
    }

    /** Whether Falco's YAML reader takes the text for true or false. */
    public static boolean isFlag(String text) {
        return isTrue(text) || FALSE.matcher(text).matches();
    }

    public static boolean isTrue(String text) {
        return TRUE.matcher(text).matches();
    }

    public Optional<Node> number(String key, FalcoVersions reading) {
        return item.get(key)
                .filter(value -> suits(
                        key,
                        value,
                        "a whole number",
                        node -> wholeNumber(node.text()).isPresent(),
                        reading));
    }

    /** A number of 32 bits without a sign, in any of C's three notations. */
    static Optional<Long> wholeNumber(String text) {
        Matcher number = WHOLE_NUMBER.matcher(text);
        return number.matches()
                ? Optional.of(Long.decode(number.group(1))).filter(value -> value < 1L << Integer.SIZE)
                : Optional.empty();
    }

    public List<Node> list(String key) {
        return item.get(key)
                .filter(value -> suits(key, value, "a list, as in [a, b]", Node::isList, Feature.MODELLED))
                .map(Node::items)
                .orElse(List.of());
    }

    public List<Node> texts(String key) {
        List<Node> texts = new ArrayList<>();
        for (Node member : list(key)) {
            if (member.isText()) {
                texts.add(member);
            } else {
                diagnostics.accept(member.diagnostic(
                        FindingId.RULES_BAD_VALUE,
                        "has something in '" + key + "' that is " + member.shape() + ", where Falco wants text",
                        "Put it in quotes, or remove it."));
            }
        }
        return texts;
    }

    /** Warns of the keys that Falco passes over: unknown ones, and the second of two equal ones. */
    public void warnOfIgnored(Collection<String> known) {
        Set<String> seen = new HashSet<>();
        for (Node key : item.keys()) {
            String name = key.text();
            if (!seen.add(name)) {
                diagnostics.accept(key.diagnostic(
                        FindingId.RULES_REPEATED_KEY,
                        "has the key '" + name + "' twice, and Falco reads only the first",
                        "Remove one. If a new item starts here, put '- ' before it."));
            } else if (!known.contains(name)) {
                String fix = name.equals(Yaml.Mapping.MERGE_KEY)
                        ? "Write the keys out."
                        : Outline.KINDS.contains(name)
                                ? "If a new item starts here, put '- ' before it."
                                : Spelling.hint(name, known).orElse("Remove it, or make it a comment.");
                diagnostics.accept(key.diagnostic(
                        FindingId.RULES_UNKNOWN_KEY, "has the key '" + name + "', which Falco ignores", fix));
            }
        }
    }

    private boolean suits(String key, Node value, String wanted, Predicate<Node> test, FalcoVersions reading) {
        boolean suits = test.test(value);
        if (!suits) {
            diagnostics.accept(value.diagnostic(
                            FindingId.RULES_BAD_VALUE,
                            "has a key '" + key + "' that is " + value.shape() + ", where Falco wants " + wanted,
                            wanted.equals("text") && (value.isList() || value.isMapping())
                                    ? "Put the text in quotes, or on the lines below a '>'."
                                    : "Give it " + wanted + ", or remove the key if it is optional.")
                    .on(reading));
        }
        return suits;
    }
}
