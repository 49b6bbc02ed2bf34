package dev.fpub.lang.diff;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Limits;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import dev.fpub.lang.syntax.Operand;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Says which clauses of a condition came and went, and which values of a comparison. */
final class ClauseChanges {
    private final List<String> changes = new ArrayList<>();

    private ClauseChanges() {}

    /** Such as "added `and not a`; removed `or b`". Empty text if they differ only in their form. */
    static String between(String before, String after) {
        Optional<Condition> old = ConditionParser.parse(before).tree();
        Optional<Condition> current = ConditionParser.parse(after).tree();
        if (old.isEmpty() || current.isEmpty()) {
            return "from " + code(before) + " to " + code(after);
        }
        ClauseChanges found = new ClauseChanges();
        found.compare(old.get(), current.get());
        return String.join("; ", found.changes).replace(Provenance.UNSEEN, "…");
    }

    private void compare(Condition old, Condition current) {
        if (old.canonical().equals(current.canonical())) {
            return;
        }
        Optional<Condition.Connective> connective = Stream.of(Map.entry(current, old), Map.entry(old, current))
                .filter(pair -> pair.getKey() instanceof Condition.Junction junction
                        && (shares(junction, pair.getValue()) || isAlike(old, current)))
                .map(pair -> ((Condition.Junction) pair.getKey()).connective())
                .findFirst();
        if (connective.isPresent()) {
            compareParts(
                    parts(old, connective.get()),
                    parts(current, connective.get()),
                    connective.get().name().toLowerCase(Locale.ROOT));
        } else if (old instanceof Condition.Negation was && current instanceof Condition.Negation is) {
            int first = changes.size();
            compare(was.negated(), is.negated());
            changes.subList(first, changes.size()).replaceAll(change -> change + " under `not`");
        } else if (isAlike(old, current)
                && old instanceof Condition.Comparison was
                && current instanceof Condition.Comparison is) {
            Members.between(values(was), values(is))
                    .sentence()
                    .ifPresent(values -> changes.add(code(is.left() + " " + is.operator()) + " " + values));
        } else {
            changes.add(code(shown(old)) + " became " + code(shown(current)));
        }
    }

    private void compareParts(List<Condition> old, List<Condition> current, String word) {
        List<Condition> added = new ArrayList<>(without(current, old));
        for (Condition removed : without(old, current)) {
            Optional<Condition> successor =
                    added.stream().filter(part -> isAlike(removed, part)).findFirst();
            successor.ifPresent(added::remove);
            successor.ifPresentOrElse(
                    part -> compare(removed, part),
                    () -> changes.add("removed " + code(word + " " + bracketed(removed))));
        }
        added.forEach(part -> changes.add("added " + code(word + " " + bracketed(part))));
    }

    /** Whether one is likely an edit of the other. */
    private static boolean isAlike(Condition old, Condition current) {
        if (old instanceof Condition.Comparison was && current instanceof Condition.Comparison is) {
            return was.left().toString().equals(is.left().toString())
                    && was.operator() == is.operator()
                    && was.modifier().equals(is.modifier())
                    && Stream.of(was, is).allMatch(each -> each.right().orElse(null) instanceof Operand.Group);
        }
        if (old instanceof Condition.Negation was && current instanceof Condition.Negation is) {
            return isAlike(was.negated(), is.negated());
        }
        if (old instanceof Condition.Junction != current instanceof Condition.Junction) {
            return old instanceof Condition.Junction was
                    ? shares(was, current)
                    : shares((Condition.Junction) current, old);
        }
        return old instanceof Condition.Junction was
                && current instanceof Condition.Junction is
                && was.connective() == is.connective()
                && (shares(was, is)
                        || was.parts().stream()
                                .limit(Limits.NAMES_HINTED)
                                .anyMatch(part -> is.parts().stream()
                                        .limit(Limits.NAMES_HINTED)
                                        .anyMatch(other -> isAlike(part, other))));
    }

    private static boolean shares(Condition.Junction junction, Condition other) {
        List<Condition> parts = parts(junction, junction.connective());
        return without(parts, parts(other, junction.connective())).size() < parts.size();
    }

    private static List<Condition> parts(Condition condition, Condition.Connective connective) {
        return condition instanceof Condition.Junction junction && junction.connective() == connective
                ? junction.parts().stream()
                        .flatMap(part -> parts(part, connective).stream())
                        .toList()
                : List.of(condition);
    }

    private static List<Condition> without(List<Condition> some, List<Condition> others) {
        Set<String> texts = others.stream().map(Condition::canonical).collect(Collectors.toSet());
        return some.stream().filter(part -> !texts.contains(part.canonical())).toList();
    }

    private static List<String> values(Condition.Comparison comparison) {
        return comparison.values().stream().map(Operand.Value::text).toList();
    }

    private static String shown(Condition condition) {
        if (condition instanceof Condition.Junction junction) {
            return junction.parts().stream()
                    .map(ClauseChanges::bracketed)
                    .collect(joining(" " + junction.connective().name().toLowerCase(Locale.ROOT) + " "));
        }
        return condition instanceof Condition.Negation negation
                ? "not " + bracketed(negation.negated())
                : condition.toString();
    }

    private static String bracketed(Condition part) {
        return part instanceof Condition.Junction ? "(" + shown(part) + ")" : shown(part);
    }

    private static String code(String text) {
        return "`" + text.strip().replaceAll("\\s*\n\\s*", " ") + "`";
    }
}
