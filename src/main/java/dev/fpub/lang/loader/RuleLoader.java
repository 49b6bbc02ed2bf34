package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Need;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.binding.EventSearch;
import dev.fpub.lang.binding.TypeCheck;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Loads rules files one after the other, as Falco does, for all of its releases at once. It goes on after an error. */
final class RuleLoader {
    /** The state of one load, which its steps share. */
    record Parts(
            Environment environment,
            Definitions definitions,
            Macros macros,
            Sources sources,
            Diagnostics diagnostics) {}

    private final Diagnostics diagnostics = new Diagnostics();
    private final Requirements requirements;
    private final Map<String, Map<FalcoVersions, EventSearch.Matches>> matches = new HashMap<>();
    /** Most rules match the same few sets of event types, and share them to save memory. */
    private final Map<Map<FalcoVersions, EventSearch.Matches>, Map<FalcoVersions, EventSearch.Matches>>
            distinctMatches = new HashMap<>();

    private final Parts parts;
    private final ItemReader reader;
    private final Dependents dependents;
    private final ListLookalikes lookalikes;

    private RuleLoader(Environment environment, List<Need> required) {
        Definitions definitions = new Definitions(environment, diagnostics);
        Sources sources = new Sources(environment, required, diagnostics);
        this.requirements = new Requirements(environment.plugins(), diagnostics);
        this.parts = new Parts(environment, definitions, new Macros(definitions, diagnostics), sources, diagnostics);
        this.reader = new ItemReader(
                definitions,
                requirements,
                new RuleReader(definitions, new ExceptionReader(sources, diagnostics), sources, diagnostics),
                diagnostics);
        this.dependents = new Dependents(definitions);
        this.lookalikes = new ListLookalikes(parts);
    }

    static LoadedRules load(RulesFiles rules, Environment environment) {
        List<RulesFile> base = environment.base().files();
        Stream<Need> declared = Stream.of(rules, RulesFiles.of(base))
                .flatMap(each -> each.declared().stream())
                .flatMap(entry -> entry.dependency().choices().stream());
        RuleLoader loader = new RuleLoader(
                environment,
                Stream.concat(declared, environment.required().stream()).toList());
        base.forEach(file -> loader.load(file, Node.Origin.BASE));
        if (rules.joined().isPresent()) {
            rules.files().forEach(part -> loader.read(part, Node.Origin.OWN));
            loader.compile();
        } else {
            rules.files().forEach(file -> loader.load(file, Node.Origin.OWN));
        }
        Set<String> defaultListsUsed = loader.lookalikes.report();
        loader.checkUnusedMacros();
        return new LoadedRules(
                loader.diagnostics.list(),
                Stream.concat(base.stream(), rules.files().stream()).toList(),
                loader.requirements.admitted(),
                loader.matches,
                defaultListsUsed.isEmpty()
                        ? loader.parts.definitions().reliance()
                        : LoadedRules.Reliance.ON_DEFAULT_RULES);
    }

    private void load(RulesFile file, Node.Origin origin) {
        SavedForm.ofLayout(new Node(file, origin, new Yaml.Empty(0), "the file"))
                .forEach(diagnostics::add);
        read(file, origin);
        compile();
    }

    private void read(RulesFile file, Node.Origin origin) {
        Node whole = new Node(file, origin, new Yaml.Empty(0), "the file");
        file.syntaxError()
                .ifPresent(finding -> diagnostics.add(
                        whole.part(new Yaml.Empty(finding.location().line()))
                                .diagnostic(finding.id(), "", "")
                                .saying(finding.message(), finding.fix())));
        SavedForm.ofText(whole).forEach(diagnostics::add);
        for (Yaml document : file.yaml().documents()) {
            Node items = whole.part(document);
            if (!items.isList()) {
                diagnostics.add(items.diagnostic(
                        FindingId.RULES_INVALID_YAML, "is not a list", "Start each rule, macro and list with '- '."));
            }
            items.items().stream().filter(item -> item.yaml().isPresent()).forEach(reader::read);
        }
    }

    /** Falco compiles all that it has after each file, so a later file cannot make up for what an earlier one lacks. */
    private void compile() {
        List<Definition> changed = dependents.of(parts.definitions().takeChanged());
        ListExpansion lists = new ListExpansion(parts.definitions().of(Item.Kind.LIST));
        Optional<Definition> tooLarge = lists.firstPastLimit(changed);
        if (tooLarge.isPresent()) {
            diagnostics.add(
                    tooLarge.get()
                            .item
                            .diagnostic(
                                    FindingId.RULES_TOO_LARGE,
                                    "brings the items that lists put into this file's conditions past the limit of "
                                            + Limits.EXPANDED_ITEMS,
                                    "Falco copies a list into each condition that names it: let fewer rules name the largest lists."));
            return;
        }
        List<Compiled> macros = changed.stream()
                .filter(definition -> definition.kind == Item.Kind.MACRO)
                .map(macro -> new Compiled(macro, macro.condition, lists))
                .toList();
        parts.macros().update(macros);
        macros.forEach(this::keep);
        changed.stream()
                .filter(definition -> definition.kind == Item.Kind.RULE)
                .forEach(rule -> keep(new RuleCompiler(rule, parts).compile(lists)));
    }

    private void keep(Compiled condition) {
        lookalikes.note(condition);
        matches.put(
                condition.definition.toString(),
                distinctMatches.computeIfAbsent(condition.matches, Function.identity()));
    }

    /**
     * Falco checks a macro's fields only once a rule uses it. One that the rules' own plugin lacks will fail for
     * whoever does.
     */
    private void checkUnusedMacros() {
        for (PluginOffer plugin : parts.environment().plugins().stream()
                .filter(offer -> parts.environment().ownPlugins().contains(offer.name()))
                .toList()) {
            TypeCheck types = new TypeCheck(parts.sources()
                    .vocabulary(
                            plugin.source().isEmpty()
                                    ? plugin.otherSources().stream()
                                            .sorted()
                                            .findFirst()
                                            .orElse(BuiltIns.SYSCALL)
                                    : plugin.source()));
            for (String name : parts.definitions().of(Item.Kind.MACRO).keySet()) {
                parts.macros()
                        .named(name)
                        .filter(macro -> macro.checkedFor.isEmpty() && macro.definition.item.isOwn())
                        .ifPresent(macro -> macro.leaves.stream()
                                .flatMap(leaf -> leaf instanceof Condition.Comparison comparison
                                        ? types.diagnostics(comparison).stream()
                                        : Stream.empty())
                                .filter(inText -> inText.kind() == TextDiagnostic.Kind.UNKNOWN_FIELD
                                        && plugin.hasPrefixOf(inText.subject())
                                        && !BuiltIns.hasOwnPrefix(inText.subject()))
                                .forEach(inText -> diagnostics.add(
                                        Diagnostic.of(inText, macro.text).with(Diagnostic.Outlook.DORMANT))));
            }
        }
    }
}
