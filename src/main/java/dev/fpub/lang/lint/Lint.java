package dev.fpub.lang.lint;

import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Diagnostic;
import java.util.List;
import java.util.function.Consumer;

/** One kind of advice on finished rules. A lint is used for one run. */
public interface Lint {
    /** Sees each macro and then each rule, in load order. A rule's tree is dropped afterwards, to save memory. */
    default void note(ExpandedCondition condition) {}

    void report(Consumer<Diagnostic> diagnostics);

    static void run(CheckedRules rules, List<Lint> lints, Consumer<Diagnostic> diagnostics) {
        Consumer<ExpandedCondition> showToAll = condition -> lints.forEach(lint -> lint.note(condition));
        rules.ruleSet().all(Macro.class).forEach(macro -> rules.expanded(macro).ifPresent(showToAll));
        rules.ruleSet().all(Rule.class).forEach(rule -> showToAll.accept(rules.expanded(rule)));
        lints.forEach(lint -> lint.report(diagnostics));
    }
}
