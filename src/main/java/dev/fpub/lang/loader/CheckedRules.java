package dev.fpub.lang.loader;

import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.CheckedOutput;
import dev.fpub.lang.binding.OutputBinder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Gives the checked trees of loaded rules. Each is bound when it is asked for, since all together may not fit in memory. */
public final class CheckedRules {
    private final RuleSet rules;
    private final Map<String, Contradictions> bySource = new HashMap<>();
    private final ListExpansion lists;
    private final Function<String, Vocabulary> vocabularies;

    CheckedRules(RuleSet rules, Function<String, Vocabulary> vocabularies) {
        this.lists = new ListExpansion(rules.all(NamedList.class));
        this.rules = rules;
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

    /** Why no event can match the rule with its hooks as they now are, to follow "since it". Empty if fpub sees no such reason. */
    public Optional<String> obstacle(Rule rule, FalcoVersions release) {
        String source = rule.source();
        return bySource.computeIfAbsent(source + " " + release, key -> {
                    Map<String, Optional<CheckedCondition>> macros = new HashMap<>();
                    return new Contradictions(
                            name -> macros.computeIfAbsent(
                                    name,
                                    absent -> rules.find(Item.Kind.MACRO, name)
                                            .map(macro -> condition((Macro) macro, source))),
                            Contradictions.Hooks.AS_THEY_ARE,
                            release);
                })
                .obstacle(condition(rule))
                .map(Constraints.Obstacle::complaint);
    }

    public List<CheckedOutput.Segment> output(Rule rule, FalcoVersions release) {
        return new OutputBinder(vocabulary(rule.source()))
                .bindFor(rule.output().toString(), release)
                .segments(release);
    }
}
