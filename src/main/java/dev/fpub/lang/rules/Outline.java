package dev.fpub.lang.rules;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Wrapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The top level of a rules file: what it requires, and its other items. An artifact's metadata and the loader both
 * start from this.
 *
 * @param items the YAML items that define or change a rule, a macro or a list
 */
public record Outline(List<Node> items, Requirements requirements, List<Diagnostic> diagnostics) {

    /** The keys that say what an item is. Of several, the first one here decides. */
    public static final List<String> KINDS =
            List.of(Requirements.ENGINE_KEY, Requirements.PLUGINS_KEY, "list", "macro", "rule");

    public static Outline of(Node file) {
        List<Diagnostic> diagnostics = new ArrayList<>();
        List<Node> items = new ArrayList<>();
        List<Node> requiring = new ArrayList<>();
        file.file()
                .syntaxError()
                .ifPresent(finding -> diagnostics.add(
                        file.part(new Yaml.Empty(finding.location().line()))
                                .diagnostic(finding.id(), "", "")
                                .saying(finding.message(), finding.fix())));
        for (Yaml document : file.file().yaml().documents()) {
            if (!file.part(document).isList()) {
                Optional<Wrapper> wrapper =
                        Wrapper.of(file.file(), document).stream().findFirst();
                diagnostics.add(file.part(document)
                        .diagnostic(
                                FindingId.RULES_INVALID_YAML,
                                wrapper.map(Wrapper::complaint).orElse("is not a list, as a rules file must be"),
                                wrapper.map(Wrapper::fix).orElse("Start each rule, macro and list with '- '.")));
                if (!Wrapper.in(file.file()).isEmpty()) {
                    break;
                }
            }
            for (Node item : file.part(document).items()) {
                if (item.has(Requirements.ENGINE_KEY) || item.has(Requirements.PLUGINS_KEY)) {
                    requiring.add(item);
                } else if (KINDS.stream().anyMatch(item::has)) {
                    items.add(item);
                } else if (item.yaml().isPresent()) {
                    diagnostics.add(unknown(item));
                }
            }
        }
        return new Outline(items, Requirements.read(requiring, diagnostics::add), diagnostics);
    }

    /** What one of the {@link #items} is. */
    public static Item.Kind kindOf(Node item) {
        return item.has("list") ? Item.Kind.LIST : item.has("macro") ? Item.Kind.MACRO : Item.Kind.RULE;
    }

    private static Diagnostic unknown(Node item) {
        if (!item.isMapping()) {
            return item.diagnostic(
                    FindingId.RULES_INVALID_YAML,
                    "has an item with no keys and values",
                    "Write it as '- rule: NAME' with its keys below, or remove it.");
        }
        String key = item.keys().stream().findFirst().map(Node::text).orElse("");
        return item.diagnostic(
                FindingId.RULES_UNKNOWN_ITEM,
                "has the unknown kind of item '" + key + "', which Falco ignores",
                key.equals(Yaml.Mapping.MERGE_KEY) ? "Write the keys out." : Spelling.hintOrList(key, KINDS));
    }
}
