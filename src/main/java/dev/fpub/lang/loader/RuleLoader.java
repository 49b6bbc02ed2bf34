package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Need;
import dev.fpub.lang.binding.CheckedCondition;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.lint.AppendedClauses;
import dev.fpub.lang.lint.DeadRules;
import dev.fpub.lang.lint.Lint;
import dev.fpub.lang.lint.ListLookalikes;
import dev.fpub.lang.lint.Redefinitions;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.ExpandedCondition;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.ListExpansion;
import dev.fpub.lang.rules.Macro;
import dev.fpub.lang.rules.MacroTrees;
import dev.fpub.lang.rules.NamedList;
import dev.fpub.lang.rules.Outline;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Loads rules files one after the other, as Falco does, for all of its releases at once. It goes on after an error. */
final class RuleLoader {
    private final Deployment deployment;
    private final Diagnostics diagnostics = new Diagnostics();

    private final Definitions definitions;
    private final Sources sources;
    private final Macros macros;
    private final Dependents dependents;

    private final ItemReader reader;
    private final Map<String, RuleSet.Reach> reaches = new HashMap<>();
    /** Most rules match the same few sets of event types, and share them to save memory. */
    private final Map<RuleSet.Reach, RuleSet.Reach> distinctReaches = new HashMap<>();

    /** By the name of their rule. They wait for the lints, since a rule that is never true gets a plainer warning. */
    private final List<Map.Entry<String, Diagnostic>> ofEventTypes = new ArrayList<>();

    private boolean isTooLarge;
    private FalcoVersions admitted = FalcoVersions.KNOWN;

    private RuleLoader(Deployment deployment, List<Need> required) {
        this.deployment = deployment;
        this.definitions = new Definitions(deployment, diagnostics);
        this.sources = new Sources(deployment, required, diagnostics);
        this.macros = new Macros(new MacroTrees(), definitions, diagnostics);
        this.dependents = new Dependents(definitions);
        this.reader = new ItemReader(
                definitions,
                new RuleReader(definitions, new ExceptionReader(sources, diagnostics), sources, diagnostics),
                diagnostics);
    }

    static LoadedRules load(Deployment deployment, Location location) {
        List<LoadedFile> order = deployment.files();
        List<Node> files = order.stream()
                .flatMap(file -> file.parts().stream().map(part -> Node.of(part, file.origin())))
                .toList();
        List<Outline> outlines = files.stream().map(Outline::of).toList();
        Stream<Need> declared = outlines.stream()
                .flatMap(outline -> outline.requirements().plugins().stream())
                .flatMap(entry -> entry.dependency().choices().stream());
        RuleLoader loader = new RuleLoader(
                deployment,
                Stream.concat(declared, deployment.plugins().required().stream())
                        .toList());
        outlines.forEach(outline -> loader.definitions.expect(outline.items()));
        int next = 0;
        for (LoadedFile file : order) {
            for (int end = next + file.parts().size(); next < end; next++) {
                if (!file.isJoined()) {
                    SavedForm.ofLayout(files.get(next)).forEach(loader.diagnostics::add);
                }
                loader.read(files.get(next), outlines.get(next));
            }
            loader.compile();
        }
        return loader.finish(location);
    }

    private void read(Node file, Outline outline) {
        diagnostics.waivers().read(file).forEach(diagnostics::add);
        SavedForm.ofText(file).forEach(diagnostics::add);
        outline.diagnostics().forEach(diagnostics::add);
        admitted = admitted.and(new RequirementCheck(deployment, diagnostics).check(outline.requirements()));
        outline.items().forEach(reader::read);
    }

    /** Falco compiles all that it has after each file, so a later file cannot make up for what an earlier one lacks. */
    private void compile() {
        List<Item> changed = dependents.of(definitions.takeChanged());
        ListExpansion lists = new ListExpansion(definitions.items(Item.Kind.LIST, NamedList.class));
        Optional<Item> tooLarge = lists.firstPastLimit(changed);
        if (tooLarge.isPresent()) {
            isTooLarge = true;
            diagnostics.add(
                    tooLarge.get()
                            .provenance()
                            .node()
                            .diagnostic(
                                    FindingId.RULES_TOO_LARGE,
                                    "brings the items that lists put into this file's conditions past the limit of "
                                            + Limits.EXPANDED_ITEMS,
                                    "Falco copies a list into each condition that names it: let fewer rules name the largest lists."));
            return;
        }
        List<ExpandedCondition> changedMacros = changed.stream()
                .filter(Macro.class::isInstance)
                .map(macro -> ExpandedCondition.of((Macro) macro, lists))
                .toList();
        macros.update(changedMacros);

        changedMacros.forEach(macro -> keep(
                macro, new RuleSet.Reach(macros.summary(macro.item().name()).types(), FalcoVersions.NONE)));
        for (Item item : changed) {
            if (item instanceof Rule rule && !sources.isAbsent(rule.source())) {
                ExpandedCondition condition = ExpandedCondition.of(
                        rule,
                        lists,
                        diagnostic -> diagnostics.add(sources.withSeverityFor(
                                diagnostic, rule.source(), rule.provenance().extent())));
                keep(
                        condition,
                        new RuleCompiler(rule, definitions, macros, sources, diagnostics)
                                .compile(condition, warning -> ofEventTypes.add(Map.entry(rule.name(), warning))));
            }
        }
    }

    private void keep(ExpandedCondition condition, RuleSet.Reach reach) {

        reaches.put(condition.item().title(), distinctReaches.computeIfAbsent(reach, Function.identity()));
    }

    private LoadedRules finish(Location location) {
        RuleSet ruleSet = new RulesInForce(deployment, sources)
                .of(new RuleSet(definitions.byTitle(), Collections.unmodifiableMap(reaches), deployment.config()));
        deployment.plugins().ownOffers().forEach(this::checkUnusedMacros);
        MacroTrees trees = macros.trees();
        Function<String, Vocabulary> vocabularies = sources::vocabulary;
        Supplier<CheckedRules> checking = () -> new CheckedRules(ruleSet, trees, vocabularies);
        CheckedRules checked = checking.get();
        ListLookalikes lookalikes = new ListLookalikes(ruleSet, sources.baseIsKnown());
        DeadRules deadRules = new DeadRules(checked);
        if (!isTooLarge) {
            Lint.run(
                    checked,
                    List.of(
                            lookalikes,
                            deadRules,
                            new AppendedClauses(ruleSet),
                            new Redefinitions(
                                    ruleSet,
                                    definitions.replacedOfBase(),
                                    deployment.base().isComplete())),
                    diagnostics::add);
        }
        ofEventTypes.stream()
                .filter(warning -> !deadRules.isNeverTrue(warning.getKey()))
                .forEach(warning -> diagnostics.add(warning.getValue()));
        return new LoadedRules(
                deployment,
                ruleSet,
                checking,
                diagnostics,
                admitted,
                lookalikes.sawListOfDefaultRules() ? LoadedRules.Reliance.ON_DEFAULT_RULES : definitions.reliance(),
                location);
    }

    /** Falco checks a macro's fields only once a rule uses it, so a field that the plugin lacks fails for whoever uses it later. */
    private void checkUnusedMacros(PluginOffer plugin) {
        macros.unused().forEach(macro -> {
            CheckedCondition checked = macro.bind(sources.vocabulary(plugin.mainSource()));
            macro.leaves().stream()
                    .flatMap(leaf -> leaf instanceof Condition.Comparison comparison
                            ? checked.of(comparison).diagnostics().stream()
                            : Stream.empty())
                    .filter(inText -> inText.kind() == Kind.UNKNOWN_FIELD
                            && plugin.hasPrefixOf(inText.subject())
                            && !BuiltIns.hasOwnPrefix(inText.subject()))
                    .forEach(inText ->
                            diagnostics.add(Diagnostic.of(inText, macro.text()).with(Diagnostic.Outlook.DORMANT)));
        });
    }
}
