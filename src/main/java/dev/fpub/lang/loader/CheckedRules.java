package dev.fpub.lang.loader;

import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.CheckedOutput;
import dev.fpub.lang.binding.OutputBinder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import java.util.List;
import java.util.function.Function;

/** Gives the checked trees of loaded rules. Each is bound when it is asked for, since all together may not fit in memory. */
public final class CheckedRules {
    private final ListExpansion lists;
    private final Function<String, Vocabulary> vocabularies;

    CheckedRules(RuleSet rules, Function<String, Vocabulary> vocabularies) {
        this.lists = new ListExpansion(rules.all(NamedList.class));
        this.vocabularies = vocabularies;
    }

    public Vocabulary vocabulary(String source) {
        return vocabularies.apply(source);
    }

    /** The rule's condition with its exceptions. */
    public CheckedCondition condition(Rule rule) {
        return ExpandedCondition.of(rule, lists, reportedByTheLoader -> {}).bind(vocabulary(rule.source()));
    }

    public CheckedCondition condition(Macro macro, String source) {
        return ExpandedCondition.of(macro, lists).bind(vocabulary(source));
    }

    public List<CheckedOutput.Segment> output(Rule rule, FalcoVersions release) {
        return new OutputBinder(vocabulary(rule.source()))
                .bindFor(rule.output().toString(), release)
                .segments(release);
    }
}
