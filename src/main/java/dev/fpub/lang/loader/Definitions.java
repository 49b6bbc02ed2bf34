package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.OptionalRules;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Outline;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The rules, macros and lists so far, by name, and which of them have changed since they were last compiled. */
final class Definitions {
    private final Map<Item.Kind, Map<String, Definition>> byKind = new EnumMap<>(Item.Kind.class);
    private final Set<Definition> changed = new LinkedHashSet<>();
    /** The titles of all that the files define in full, wherever that is. */
    private final Set<String> definedAnywhere = new HashSet<>();

    private final List<Item> replacedOfBase = new ArrayList<>();
    private final Deployment deployment;
    private final Diagnostics diagnostics;
    private int clock;
    private int hints;
    private LoadedRules.Reliance reliance = LoadedRules.Reliance.NONE;

    Definitions(Deployment deployment, Diagnostics diagnostics) {
        this.deployment = deployment;
        this.diagnostics = diagnostics;
    }

    Map<String, Definition> of(Item.Kind kind) {
        return byKind.computeIfAbsent(kind, absent -> new LinkedHashMap<>());
    }

    Optional<Definition> find(Item.Kind kind, String name) {
        return Optional.ofNullable(of(kind).get(name));
    }

    /** Notes what a file will define, so that a change which comes before its definition can be told from one with none. */
    void expect(List<Node> items) {
        for (Node item : items) {
            Item.Kind kind = Outline.kindOf(item);
            if (!item.has("override")
                    && !item.has("append")
                    && kind.requiredKeys().stream().allMatch(item::has)) {
                definedAnywhere.add(
                        kind.title(item.get(kind.key()).orElseThrow().text()));
            }
        }
    }

    <T extends Item> List<T> items(Item.Kind kind, Class<T> type) {
        return of(kind).values().stream().map(Definition::item).map(type::cast).toList();
    }

    /** Every item by its title, in load order. */
    Map<String, Item> byTitle() {
        Map<String, Item> items = new LinkedHashMap<>();
        byKind.values().stream()
                .flatMap(named -> named.values().stream())
                .sorted(Comparator.comparingInt(definition -> definition.index))
                .map(Definition::item)
                .forEach(item -> items.put(item.title(), item));
        return Collections.unmodifiableMap(items);
    }

    boolean isCurrent(Definition definition) {
        return definition.equals(of(definition.kind).get(definition.name));
    }

    /** Starts a definition anew. It keeps the place of an earlier one of its name. */
    Definition define(Item.Kind kind, String name, Node item) {
        Definition definition = new Definition(
                kind, name, item, find(kind, name).map(earlier -> earlier.index).orElse(clock));
        Optional.ofNullable(of(kind).put(name, definition)).ifPresent(definition::follow);
        return touched(definition, item);
    }

    /** Warns if the author's own files have defined the name in full before. */
    void warnIfDefined(Item.Kind kind, Node name) {
        find(kind, name.text())
                .filter(earlier -> name.isOwn() && !earlier.node.isOwn())
                .ifPresent(earlier -> replacedOfBase.add(earlier.item()));
        find(kind, name.text())
                .filter(earlier -> earlier.node.isOwn() && earlier.extent == Provenance.Extent.WHOLE)
                // A file that is loaded twice gets one warning of its own.
                .filter(earlier ->
                        !earlier.node.get(kind.key()).equals(Optional.of(name.ownedBy(earlier.node.owner()))))
                .ifPresent(earlier -> diagnostics.add(name.diagnostic(
                        FindingId.RULES_DEFINED_TWICE,
                        "is defined at " + earlier.node.location() + " too, and Falco keeps only this one",
                        "Rename or remove one. If it is meant to change the other, say so with 'override'.")));
    }

    /** The definition that an item amends. If there is none, that is reported and a stand-in is made. */
    Definition amend(Item.Kind kind, Node name, Node item) {
        Optional<Definition> earlier = find(kind, name.text());
        if (earlier.isPresent()) {
            return touched(earlier.get(), item);
        }
        missing(
                kind,
                name.text(),
                name.diagnostic(
                        FindingId.RULES_NOTHING_TO_OVERRIDE,
                        "changes an earlier " + kind.key() + " of that name, but there is none",
                        definedAnywhere.contains(kind.title(name.text()))
                                ? "Move it below the " + kind.key() + " that it changes."
                                : "Check that name, or define the " + kind.key()
                                        + " in full and remove the override."));
        Definition standIn = define(kind, name.text(), item);
        standIn.extent = DefaultRules.names(kind.key()).contains(name.text())
                ? Provenance.Extent.AMENDS_DEFAULT
                : Provenance.Extent.AMENDS_UNKNOWN;

        return standIn;
    }

    /** Reports a name that is not defined. That is certain only if fpub knows all that is loaded first. */
    void missing(Item.Kind kind, String name, Diagnostic diagnostic) {
        boolean ofDefaultRules = DefaultRules.names(kind.key()).contains(name);
        reliance = ofDefaultRules || reliance == LoadedRules.Reliance.ON_DEFAULT_RULES
                ? LoadedRules.Reliance.ON_DEFAULT_RULES
                : LoadedRules.Reliance.ON_OTHER_RULES;
        boolean baseIsKnown = deployment.base().isComplete();
        if (ofDefaultRules && !baseIsKnown) {
            return;
        }
        Stream<String> names = Stream.concat(
                of(kind).keySet().stream().limit(Limits.NAMES_COMPARED),
                baseIsKnown
                        ? Stream.empty()
                        : DefaultRules.names(kind.key()).stream().sorted());
        Optional<String> optional =
                of(kind).containsKey(name) ? Optional.empty() : OptionalRules.hint(kind.key(), name);
        Optional<String> spelling =
                ofDefaultRules || optional.isPresent() || of(kind).containsKey(name) || ++hints > Limits.NAMES_HINTED
                        ? Optional.empty()
                        : Spelling.hint(name, names.toList());
        String fix = deployment.config().isWhole()
                ? inDeployment(kind, name).or(() -> spelling).orElse(diagnostic.fix())
                : ofDefaultRules
                        ? "Falco's default rules define it: name them with --base, or define it here."
                        : optional.or(() -> spelling).orElse(diagnostic.fix());
        diagnostics.add(
                baseIsKnown
                        ? diagnostic.saying(diagnostic.message(), fix)
                        : diagnostic
                                .as(FindingId.RULES_OUTSIDE_NAME)
                                .about(kind.title(name))
                                .with(spelling.isPresent() ? Diagnostic.Outlook.FIRM : Diagnostic.Outlook.UNCONFIRMED)
                                .saying(
                                        diagnostic.message(),
                                        optional.isPresent()
                                                ? fix
                                                : fix + " If other rules define it, name them with --base."));
    }

    /** In a deployment it is the files and their order that must change. */
    private Optional<String> inDeployment(Item.Kind kind, String name) {
        if (definedAnywhere.contains(kind.title(name))) {
            return Optional.of(
                    "It is defined only later. Falco loads the entries of `rules_files` in order, and a folder's files by name, with capitals first.");
        }
        return (DefaultRules.names(kind.key()).contains(name)
                        ? Optional.of("falco-rules")
                        : OptionalRules.artifact(kind.key(), name))
                .map(artifact ->
                        artifact + " defines it. Install that, and name its file in `rules_files` before this one.");
    }

    /** The base's items that the author's files define anew with no override, as the base had them. */
    List<Item> replacedOfBase() {
        return replacedOfBase;
    }

    LoadedRules.Reliance reliance() {
        return reliance;
    }

    List<Definition> takeChanged() {
        List<Definition> taken = List.copyOf(changed);
        changed.clear();
        return taken;
    }

    private Definition touched(Definition definition, Node item) {
        definition.touch(item, clock++);
        changed.add(definition);
        return definition;
    }
}
