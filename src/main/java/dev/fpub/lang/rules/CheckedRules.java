package dev.fpub.lang.rules;

import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.CheckedOutput;
import dev.fpub.lang.binding.OutputBinder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.FalcoVersion;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The checked trees of loaded rules. A rule's is bound when it is asked for, since all together may not fit in memory. */
public final class CheckedRules {
    private final RuleSet rules;
    private final MacroTrees macros;
    private final ListExpansion lists;
    private final Function<String, Vocabulary> vocabularies;

    public CheckedRules(RuleSet rules, MacroTrees macros, Function<String, Vocabulary> vocabularies) {
        this.rules = rules;
        this.macros = macros;
        this.lists = new ListExpansion(rules.all(NamedList.class));
        this.vocabularies = vocabularies;
    }

    public RuleSet ruleSet() {
        return rules;
    }

    public Vocabulary vocabulary(String source) {
        return vocabularies.apply(source);
    }

    /** The rule's condition with its exceptions and lists, parsed and not yet bound. */
    public ExpandedCondition expanded(Rule rule) {
        return ExpandedCondition.of(rule, lists, reportedByTheLoader -> {});
    }

    public Optional<ExpandedCondition> expanded(Macro macro) {
        return macros.named(macro.name());
    }

    public CheckedCondition condition(Rule rule) {
        return expanded(rule).bind(vocabulary(rule.source()));
    }

    public Optional<CheckedCondition> macro(String name, String source) {
        return macros.checked(name, vocabulary(source));
    }

    public List<CheckedOutput.Segment> output(Rule rule, FalcoVersion release) {
        return new OutputBinder(vocabulary(rule.source()))
                .bindFor(rule.output().toString(), release)
                .segments(release);
    }
}
