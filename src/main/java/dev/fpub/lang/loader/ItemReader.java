package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the items of a file into the definitions. */
record ItemReader(Definitions definitions, Requirements requirements, RuleReader rules, Diagnostics diagnostics) {
    /** The keys that say what an item is. Of several, the first one here decides. */
    static final List<String> KINDS = List.of(RulesFiles.ENGINE_KEY, RulesFiles.PLUGINS_KEY, "list", "macro", "rule");

    private static final Pattern MACRO_NAME = Pattern.compile("[A-Za-z]\\w*+");
    private static final Pattern LIST_NAME = Pattern.compile("[^()\"'\\s=,]++");

    void read(Node item) {
        Optional<String> first = KINDS.stream().filter(item::has).findFirst();
        if (!item.isMapping()) {
            diagnostics.add(item.diagnostic(
                    FindingId.RULES_INVALID_YAML,
                    "has an item with no keys and values",
                    "Write it as '- rule: NAME' with its keys below, or remove it."));
        } else if (first.isEmpty()) {
            String key = item.keys().stream().findFirst().map(Node::text).orElse("");
            diagnostics.add(item.diagnostic(
                    FindingId.RULES_UNKNOWN_ITEM,
                    "has the unknown kind of item '" + key + "', which Falco ignores",
                    key.equals(Yaml.Mapping.MERGE_KEY) ? "Write the keys out." : Spelling.hintOrList(key, KINDS)));
        } else if (first.get().equals(RulesFiles.ENGINE_KEY) || first.get().equals(RulesFiles.PLUGINS_KEY)) {
            requirements.read(item, first.get());
        } else {
            Item.Kind kind = Item.Kind.valueOf(first.get().toUpperCase(Locale.ROOT));
            Keys keys = new Keys(
                    item.ownedBy("the " + kind.key() + " '"
                            + item.get(kind.key()).orElseThrow().text() + "'"),
                    diagnostics);
            keys.require(List.of(kind.key()), FindingId.RULES_MISSING_KEY, "Give it a name.");
            keys.requiredText(kind.key()).ifPresent(name -> {
                switch (kind) {
                    case RULE -> rules.read(keys, name);
                    case MACRO -> readMacro(keys, name);
                    case LIST -> readList(keys, name);
                }
            });
        }
    }

    private void readMacro(Keys keys, Node name) {
        if (!MACRO_NAME.matcher(name.text()).matches()) {
            diagnostics.add(name.diagnostic(
                    FindingId.RULES_BAD_NAME,
                    "has a name that no condition can use",
                    "Start it with a letter, and use only letters, digits and '_'."));
        }
        Definition macro = target(Item.Kind.MACRO, keys, name);
        keys.requiredText("condition")
                .ifPresent(condition -> macro.condition
                        .glue(macro.condition.length() > 0 ? " " : "")
                        .add(condition));
    }

    private void readList(Keys keys, Node name) {
        if (!LIST_NAME.matcher(name.text()).matches()) {
            diagnostics.add(name.diagnostic(
                    FindingId.RULES_BAD_NAME,
                    "has a name that is not one word of a condition",
                    "Leave out spaces, quotes, brackets, commas and '='."));
        }
        Definition list = target(Item.Kind.LIST, keys, name);
        if (keys.item().get("items").filter(items -> items.yaml().isPresent()).isPresent()) {
            String user = "a condition with the " + list;
            keys.texts("items").forEach(member -> list.items.add(member.ownedBy(user)));
        }
    }

    /** The macro or the list to add to. One that replaces needs no earlier one. */
    private Definition target(Item.Kind kind, Keys keys, Node name) {
        List<String> content = kind.requiredKeys();
        keys.require(content, FindingId.RULES_MISSING_KEY, "Add what is missing.");
        keys.warnOfIgnored(List.of(kind.key(), content.get(0), "override", "append"));
        Overrides overrides = Overrides.read(keys, content, content);
        if (overrides.appendsTo(content.get(0))) {
            return definitions.amend(kind, name, keys.item());
        }
        if (overrides.style() == Overrides.Style.NONE) {
            definitions.warnIfDefined(kind, name);
        }
        return definitions.define(kind, name.text(), keys.item());
    }
}
