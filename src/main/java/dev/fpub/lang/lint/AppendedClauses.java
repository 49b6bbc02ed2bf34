package dev.fpub.lang.lint;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Falco appends a condition as text. So {@code and not c} after {@code (a) or (b)} narrows {@code b} alone. */
public record AppendedClauses(RuleSet ruleSet) implements Lint {
    private static final Pattern NARROWS = Pattern.compile("\\s*and[\\s(]");

    @Override
    public void report(Consumer<Diagnostic> diagnostics) {
        Stream.concat(ruleSet.all(Macro.class).stream(), ruleSet.all(Rule.class).stream())
                .forEach(item -> report(item, diagnostics));
    }

    private static void report(Item item, Consumer<Diagnostic> diagnostics) {
        List<Provenance.Part> parts = item.provenance().parts().stream()
                .filter(part -> part.key().equals("condition"))
                .toList();
        boolean hasBranches = false;
        for (Provenance.Part part : parts.size() > 1 ? parts : List.<Provenance.Part>of()) {
            String text = part.value().text();
            if (hasBranches && NARROWS.matcher(text).lookingAt()) {
                diagnostics.accept(part.value()
                        .diagnostic(
                                FindingId.RULES_APPEND_BINDS_LAST,
                                "appends 'and' to a condition that has 'or' outside all brackets, so only its last branch is narrowed",
                                "To narrow all of it, write the whole condition as `(OLD) "
                                        + Words.shortened(text.strip().replaceAll("\\s+", " "), 80)
                                        + "` with `override: {condition: replace}`."
                                        + (item instanceof Rule ? " An exception applies to every branch too." : "")));
            }
            hasBranches |= hasOpenOr(part.isAppended() ? "x " + text : text);
        }
    }

    /** With one more clause, a condition in brackets becomes an {@code and}, and one without stays an {@code or}. */
    private static boolean hasOpenOr(String condition) {
        return ConditionParser.parse(condition + " and x").tree().orElse(null) instanceof Condition.Junction junction
                && junction.connective() == Condition.Connective.OR;
    }
}
