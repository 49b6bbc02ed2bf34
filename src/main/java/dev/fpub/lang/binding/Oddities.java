package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Transformer;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The comparisons that Falco loads, and then does not evaluate as they read. The evaluator and the warnings share this. */
public final class Oddities {
    private static final Set<String> NEVER_ZERO = Set.of("evt.num", "evt.rawtime", "jevt.rawtime");

    private static final Set<String> OF_EVERY_PROCESS = Set.of("proc.name", "proc.exe", "proc.exepath", "proc.cmdline");

    private Oddities() {}

    /** Whether Falco ignores every value of the comparison but the first. */
    public static boolean readsFirstValueAlone(Condition.Comparison comparison, Term left) {
        return comparison.modifier().isPresent()
                ? left.shape() == Term.Shape.ANCESTORS || left.shape() == Term.Shape.BOTH_ENDS
                : comparison.operator() == Operator.IN && left.isField("fd.net"::equals);
    }

    /** Whether it is how rules write "never": an empty list, or the number or the time that no event has. */
    public static boolean isPlaceholder(Operator operator, CheckedComparison.Binding binding) {
        if (operator.takes() == Operator.Takes.LIST) {
            return binding.right().isEmpty() && binding.constants().isEmpty();
        }
        return (operator == Operator.EQUALS || operator == Operator.DOUBLE_EQUALS)
                && binding.left().isField(NEVER_ZERO::contains)
                && (binding.constants().equals(List.of(new Value.Whole(0)))
                        || binding.constants().equals(List.of(new Value.Text("0"))));
    }

    /** Whether it asks for the event that starts a system call. */
    public static boolean wantsEnter(Operator operator, CheckedComparison.Binding binding) {
        return binding.left().isField("evt.dir"::equals)
                && binding.constants().equals(List.of(new Value.Text(operator == Operator.DIFFERS ? "<" : ">")))
                && (operator.isEquality() || operator == Operator.IN);
    }

    /** Whether it is how rules write "always", as in {@code evt.num >= 0}. */
    public static boolean isAlwaysTrue(Operator operator, CheckedComparison.Binding binding) {
        return List.of(">=", ">", "!=").contains(operator.toString()) && isPlaceholder(Operator.EQUALS, binding);
    }

    /** Whether it is one of those, or asks whether an event has a number or a time. */
    public static boolean holdsForEveryEvent(Operator operator, CheckedComparison.Binding binding) {
        return isAlwaysTrue(operator, binding)
                || (operator == Operator.EXISTS && binding.left().isField(NEVER_ZERO::contains));
    }

    /** Whether it asks no more than that a process has a name, or that the path of its program is absolute. */
    public static boolean holdsForEveryProcess(Condition.Comparison comparison, CheckedComparison.Binding binding) {
        Term left = binding.left();
        if (!left.isField(OF_EVERY_PROCESS::contains)
                || !comparison.modifier().orElse("anyof").equals("anyof")) {
            return false;
        }
        boolean isPath = left.isField("proc.exepath"::equals);
        String values =
                switch (comparison.operator().toString()) {
                    case "startswith", "contains", "icontains" -> isPath ? "/?" : "";
                    case "glob", "iglob" -> isPath ? "\\**/?\\*+" : "\\*+";
                    case "regex" -> isPath ? "\\^?/?\\.\\*\\$?" : "\\^?\\.\\*\\$?";
                    case "pmatch" -> isPath ? "/" : "(?!)";
                    default -> "(?!)";
                };
        return comparison.values().stream().anyMatch(value -> value.text().matches(values));
    }

    /**
     * Whether Falco looks an address up among networks as if they were addresses, and so never finds it. That makes {@code = anyof}
     * false and {@code != allof} true.
     */
    public static boolean looksNetworksUp(Condition.Comparison comparison, Term left) {
        return left.type() == FieldType.IPNET
                && left.shape() == Term.Shape.SINGLE
                && comparison
                        .modifier()
                        .equals(Optional.of(comparison.operator() == Operator.DIFFERS ? "allof" : "anyof"));
    }

    /** Whether Falco compares the list that getopt gives with nothing, in place of the field on the right. */
    public static boolean ignoresRightField(CheckedComparison.Binding binding) {
        return binding.right().isPresent() && binding.left().isMadeBy(Transformer.GETOPT::equals);
    }

    /** The releases on which no value passes the comparison. */
    public static FalcoVersions neverMatching(Condition.Comparison comparison, CheckedComparison.Binding binding) {
        Operator operator = comparison.operator();
        Term left = binding.left();
        if (ignoresRightField(binding) || (operator != Operator.DIFFERS && looksNetworksUp(comparison, left))) {
            return Feature.MODELLED;
        }
        if (operator.takes() != Operator.Takes.LIST) {
            return FalcoVersions.NONE;
        }
        if (left.shape() == Term.Shape.BOTH_ENDS) {
            return operator == Operator.INTERSECTS || left.isField("fd.ip"::equals)
                    ? Feature.MODELLED
                    : FalcoVersions.NONE;
        }
        // Falco looks text up in a set with its length, and a transformer's text is longer by a NUL.
        boolean rightIsLonger = binding.right().filter(Term::isTerminated).isPresent();
        FalcoVersions leftIsLonger = !left.isTerminated()
                ? FalcoVersions.NONE
                : left.isList() ? Feature.MODELLED : Feature.TRANSFORMED_TEXT_IN_SETS.lacking();
        return operator == Operator.PMATCH
                ? FalcoVersions.NONE
                : rightIsLonger ? Feature.MODELLED.without(leftIsLonger) : leftIsLonger;
    }
}
