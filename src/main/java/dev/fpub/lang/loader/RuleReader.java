package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Reads an item that defines, overrides or switches a rule. */
record RuleReader(Definitions definitions, ExceptionReader exceptions, Sources sources, Diagnostics diagnostics) {
    private static final String CONDITION = "condition";
    private static final String EXCEPTIONS = "exceptions";
    private static final String ENABLED = "enabled";
    private static final String SOURCE = "source";
    private static final List<String> APPENDABLE = List.of(CONDITION, "output", "desc", "tags", EXCEPTIONS);
    private static final List<String> CAPTURE_KEYS = List.of("capture", "capture_duration");
    private static final List<String> REPLACEABLE = Stream.of(
                    APPENDABLE, List.of("priority", ENABLED, "warn_evttypes", "skip-if-unknown-filter"), CAPTURE_KEYS)
            .flatMap(List::stream)
            .toList();
    private static final List<String> KEYS = Stream.concat(
                    REPLACEABLE.stream(), Stream.of("rule", SOURCE, "override", "append"))
            .toList();

    void read(Keys keys, Node name) {
        Node item = keys.item();
        keys.warnOfIgnored(KEYS);
        Overrides overrides = Overrides.read(keys, APPENDABLE, REPLACEABLE);
        item.get(SOURCE).filter(source -> source.isList() || source.isMapping()).ifPresent(source -> keys.text(SOURCE));
        if (overrides.style() == Overrides.Style.OVERRIDE) {
            override(keys, name, overrides);
        } else if (overrides.style() == Overrides.Style.APPEND_FLAG) {
            append(keys, name);
        } else if (item.has(ENABLED) && Item.Kind.RULE.requiredKeys().stream().noneMatch(item::has)) {
            diagnostics.add(name.diagnostic(
                            FindingId.RULES_DEPRECATED,
                            "has only 'enabled', which is deprecated",
                            "Add "
                                    + Overrides.insteadOfFlag(
                                            item, REPLACEABLE, key -> key.equals(ENABLED) ? "replace" : "")
                                    + ".")
                    .about(ENABLED));
            set(amended(keys, name), keys, ENABLED, /* appends= */ false);
            warnOfUnread(item, List.of(ENABLED));
        } else {
            define(keys, name);
        }
    }

    private void define(Keys keys, Node name) {
        keys.require(
                Item.Kind.RULE.requiredKeys(),
                FindingId.RULES_MISSING_KEY,
                "Add what is missing, or `override` if it changes a rule that is defined elsewhere.");
        String source = keys.text(SOURCE).map(Node::text).orElse(BuiltIns.SYSCALL);
        definitions
                .find(Item.Kind.RULE, name.text())
                .ifPresent(earlier -> checkSource(earlier, source, keys.item(), Feature.MODELLED));
        definitions.warnIfDefined(Item.Kind.RULE, name);
        Definition rule = definitions.define(Item.Kind.RULE, name.text(), keys.item());
        rule.source = source;
        sources.check(keys.item().get(SOURCE).filter(Node::isText).orElse(keys.item()), source);
        for (String key : REPLACEABLE) {
            if (keys.item()
                    .get(key)
                    .filter(value -> value.yaml().isPresent()
                            || !Item.Kind.RULE.requiredKeys().contains(key))
                    .isPresent()) {
                set(rule, keys, key, /* appends= */ false);
            }
        }
        // A later Falco may know these keys, so a change to one is still a change to the rule.
        keys.item().keys().stream()
                .map(Node::text)
                .filter(key -> !KEYS.contains(key))
                .forEach(key -> rule.set(key, keys.item().get(key).orElseThrow(), /* appends= */ false));
        rule.exceptions = exceptions.validated(rule.exceptions, rule);
    }

    private void override(Keys keys, Node name, Overrides overrides) {
        Node item = keys.item();
        Definition rule = amended(keys, name);
        for (String key : REPLACEABLE) {
            boolean listed =
                    overrides.appended().contains(key) || overrides.replaced().contains(key);
            FalcoVersions knowing = CAPTURE_KEYS.contains(key) ? Feature.CAPTURE_KEYS.having() : Feature.MODELLED;
            Node override = item.get("override").orElseThrow();
            if (listed) {
                diagnostics.add(override.diagnostic(
                                FindingId.RULES_BAD_OVERRIDE,
                                "overrides '" + key + "', which came with Falco "
                                        + knowing.list().get(0),
                                "Leave it out.")
                        .on(Feature.MODELLED.without(knowing)));
            }
            if (listed && !item.has(key)) {
                diagnostics.add(override.get(key)
                        .orElseThrow()
                        .diagnostic(
                                FindingId.RULES_BAD_OVERRIDE,
                                "lists '" + key + "' under 'override', but does not have that key",
                                "Add the key, or take it off the list."));
            } else if (!listed && item.has(key)) {
                diagnostics.add(item.get(key)
                        .orElseThrow()
                        .diagnostic(
                                FindingId.RULES_BAD_OVERRIDE,
                                "has the key '" + key + "', but does not list it under 'override'",
                                "Add `" + key + ": "
                                        + Overrides.likelyVerb(
                                                key, item.get(key).orElseThrow()) + "` there, or remove the key.")
                        .on(knowing));
            } else if (listed) {
                set(rule, keys, key, overrides.appended().contains(key));
            }
        }
        if (item.has(CONDITION)) {
            checkSource(
                    rule,
                    item.get(SOURCE).map(Node::text).orElse(""),
                    item,
                    Feature.SOURCE_CHECKED_IN_OVERRIDES.having());
        }
    }

    private void append(Keys keys, Node name) {
        Node item = keys.item();
        Definition rule = amended(keys, name);
        checkSource(
                rule, item.get(SOURCE).map(Node::text).orElse(""), item, Feature.SOURCE_CHECKED_IN_OVERRIDES.having());
        if (!item.has(CONDITION) && !item.has(EXCEPTIONS)) {
            diagnostics.add(item.diagnostic(
                    FindingId.RULES_BAD_OVERRIDE,
                    "has 'append: true' but no condition or exceptions to append",
                    "Use 'override' to change other keys."));
            return;
        }
        Stream.of(CONDITION, EXCEPTIONS).filter(item::has).forEach(key -> set(rule, keys, key, /* appends= */ true));
        warnOfUnread(item, List.of(CONDITION, EXCEPTIONS));
    }

    private Definition amended(Keys keys, Node name) {
        boolean unseen = definitions.find(Item.Kind.RULE, name.text()).isEmpty();
        Definition rule = definitions.amend(Item.Kind.RULE, name, keys.item());
        if (unseen && rule.extent == Provenance.Extent.AMENDS_UNKNOWN) {
            rule.source = keys.item()
                    .get(SOURCE)
                    .map(Node::text)
                    .filter(source -> !source.isEmpty())
                    .orElseGet(sources::likeliest);
        }
        return rule;
    }

    /** Gives the rule a key's value, if that has the type that Falco wants. */
    private void set(Definition rule, Keys keys, String key, boolean appends) {
        boolean suits =
                switch (key) {
                    case EXCEPTIONS -> {
                        if (appends) {
                            exceptions.append(keys, rule);
                        } else {
                            rule.exceptions = exceptions.read(keys);
                        }
                        yield true;
                    }
                    case "tags" -> {
                        keys.texts(key);
                        yield true;
                    }
                    case "priority" -> {
                        keys.text(key).ifPresent(this::checkPriority);
                        yield true;
                    }
                    case ENABLED, "warn_evttypes", "skip-if-unknown-filter" ->
                        keys.flag(key).isPresent();
                    case "capture" ->
                        keys.flag(key, Feature.CAPTURE_KEYS.having()).isPresent();
                    case "capture_duration" ->
                        keys.number(key, Feature.CAPTURE_KEYS.having()).isPresent();
                    default -> keys.text(key).isPresent();
                };
        if (suits) {
            rule.set(key, keys.item().get(key).orElseThrow(), appends);
        }
    }

    private void checkPriority(Node priority) {
        if (Priority.named(priority.text()).isEmpty()
                || !priority.text().equals(priority.text().strip())) {
            List<String> known =
                    Stream.of(Priority.values()).map(Priority::name).toList();
            diagnostics.add(priority.diagnostic(
                    FindingId.RULES_UNKNOWN_PRIORITY,
                    "has the unknown priority '" + priority.text() + "'",
                    Spelling.hintOrList(priority.text(), known)));
        } else if (!priority.text().equals(priority.text().toUpperCase(Locale.ROOT))) {
            diagnostics.add(priority.diagnostic(
                            FindingId.RULES_PRIORITY_CASE,
                            "has the priority '" + priority.text()
                                    + "', which loads, but makes Falco report that the file fails its schema",
                            "Write it in capitals, as in '" + priority.text().toUpperCase(Locale.ROOT) + "'.")
                    .about("priority")
                    .on(Feature.RULES_SCHEMA.having()));
        }
    }

    private void checkSource(Definition earlier, String source, Node item, FalcoVersions checking) {
        if (!source.isEmpty() && !source.equals(earlier.source) && earlier.extent != Provenance.Extent.AMENDS_UNKNOWN) {
            diagnostics.add(item.get(SOURCE)
                    .orElse(item)
                    .diagnostic(
                            FindingId.RULES_BAD_OVERRIDE,
                            "is for the source " + source + ", but the earlier rule of that name is for "
                                    + earlier.source,
                            "Give it the same source, or another name.")
                    .on(checking));
        }
    }

    private void warnOfUnread(Node item, List<String> read) {
        item.keys().stream()
                .filter(key -> REPLACEABLE.contains(key.text()) && !read.contains(key.text()))
                .forEach(
                        key -> diagnostics.add(
                                key.diagnostic(
                                        FindingId.RULES_UNKNOWN_KEY,
                                        "has the key '" + key.text() + "', which Falco ignores in an item of this form",
                                        "Remove it. To change it, use 'override' for this item, and list there each key that it changes.")));
    }
}
