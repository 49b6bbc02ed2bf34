package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.rules.Outline;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads the items of a file into the definitions. */
record ItemReader(Definitions definitions, RuleReader rules, Diagnostics diagnostics) {

    private static final Pattern MACRO_NAME = Pattern.compile("[A-Za-z]\\w*+");
    private static final Pattern LIST_NAME = Pattern.compile("[^()\"'\\s=,]++");

    void read(Node item) {
        Item.Kind kind = Outline.kindOf(item);
        Keys keys = new Keys(
                item.ownedBy(
                        "the " + kind.title(item.get(kind.key()).orElseThrow().text())),
                diagnostics::add);
        keys.require(List.of(kind.key()), FindingId.RULES_MISSING_KEY, "Give it a name.");
        keys.requiredText(kind.key()).ifPresent(name -> {
            switch (kind) {
                case RULE -> rules.read(keys, name);
                case MACRO -> readMacro(keys, name);
                case LIST -> readList(keys, name);
            }
        });
    }

    private void readMacro(Keys keys, Node name) {
        if (!MACRO_NAME.matcher(name.text()).matches()) {
            diagnostics.add(name.diagnostic(
                    FindingId.RULES_BAD_NAME,
                    "has a name that no condition can use",
                    "Start it with a letter, and use only letters, digits and '_'."));
        }
        apply(Item.Kind.MACRO, keys, name, keys.requiredText("condition"));
    }

    private void readList(Keys keys, Node name) {
        if (!LIST_NAME.matcher(name.text()).matches()) {
            diagnostics.add(name.diagnostic(
                    FindingId.RULES_BAD_NAME,
                    "has a name that is not one word of a condition",
                    "Leave out spaces, quotes, brackets, commas and '='."));
        }
        Optional<Node> items =
                keys.item().get("items").filter(value -> value.yaml().isPresent());
        items.ifPresent(any -> keys.texts("items"));
        apply(Item.Kind.LIST, keys, name, items);
    }

    /** Gives a macro its condition, or a list its items. To replace one, Falco needs no earlier one. */
    private void apply(Item.Kind kind, Keys keys, Node name, Optional<Node> value) {
        List<String> content = kind.requiredKeys();
        keys.require(content, FindingId.RULES_MISSING_KEY, "Add what is missing.");
        keys.warnOfIgnored(List.of(kind.key(), content.get(0), "override", "append"));
        Overrides overrides = Overrides.read(keys, content, content);
        boolean appends = overrides.appendsTo(content.get(0));
        if (overrides.style() == Overrides.Style.NONE) {
            definitions.warnIfDefined(kind, name);
        }
        Definition definition = appends
                ? definitions.amend(kind, name, keys.item())
                : definitions.define(kind, name.text(), keys.item());
        value.ifPresent(given -> definition.set(content.get(0), given, appends));
    }
}
