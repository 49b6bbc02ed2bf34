package dev.fpub.command.rules;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.syntax.Condition;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Writes a rule's condition as Falco runs it. Joined by spaces, the lines are a condition that means the same. */
final class FullCondition {
    private static final String INDENT = "  ";

    private final CheckedRules checked;
    private final Rule rule;

    private final List<String> lines = new ArrayList<>();
    private long size;

    FullCondition(CheckedRules checked, Rule rule) {
        this.checked = checked;
        this.rule = rule;
    }

    List<String> lines() {
        checked.condition(rule).tree().ifPresent(tree -> write(tree, "", "", Optional.empty()));
        return lines;
    }

    /** {@code lead} is the words before it. A junction needs no brackets inside one of its own kind. */
    private void write(Condition written, String indent, String lead, Optional<Condition.Connective> around) {
        Condition condition = resolved(written);
        if (condition instanceof Condition.Negation negation) {
            boolean isDouble = resolved(negation.negated()) instanceof Condition.Negation;
            write(
                    isDouble ? ((Condition.Negation) resolved(negation.negated())).negated() : negation.negated(),
                    indent,
                    lead + (isDouble ? "" : "not "),
                    isDouble ? around : Optional.empty());
        } else if (condition instanceof Condition.Junction junction) {
            boolean isBracketed = !around.equals(Optional.of(junction.connective()))
                    && !(lines.isEmpty() && lead.isEmpty() && around.isEmpty());
            if (isBracketed) {
                add(indent + lead + "(");
            }
            String word = junction.connective().name().toLowerCase(Locale.ROOT) + " ";
            for (int i = 0; i < junction.parts().size(); i++) {
                write(
                        junction.parts().get(i),
                        isBracketed ? indent + INDENT : indent,
                        i > 0 ? word : isBracketed ? "" : lead,
                        Optional.of(junction.connective()));
            }
            if (isBracketed) {
                add(indent + ")");
            }
        } else {
            add(indent
                    + lead
                    + condition.toString().replace(Provenance.UNSEEN, "(the condition of a base that was not given)"));
        }
    }

    private Condition resolved(Condition condition) {
        return condition instanceof Condition.MacroUse use
                ? checked.macro(use.name(), rule.source())
                        .flatMap(CheckedCondition::tree)
                        .map(this::resolved)
                        .orElse(use)
                : condition;
    }

    private void add(String line) {
        size += line.length();
        if (size > Limits.YAML_BYTES) {
            throw Failure.refused(
                    "with its macros put in, the " + rule.title() + " is larger than "
                            + Limits.describe(Limits.YAML_BYTES),
                    "Look for macros that use other macros many times over.");
        }
        lines.add(line);
    }
}
