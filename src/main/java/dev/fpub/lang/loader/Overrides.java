package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What an item says that it does to an earlier one of its name: through {@code override}, or the older {@code append:
 * true}.
 */
record Overrides(Set<String> appended, Set<String> replaced, Style style) {
    /** How the item says it. */
    enum Style {
        NONE,
        OVERRIDE,
        APPEND_FLAG
    }

    private static final String APPEND = "append";
    private static final String REPLACE = "replace";

    static Overrides read(Keys keys, List<String> appendable, List<String> replaceable) {
        Node item = keys.item();
        Consumer<Diagnostic> diagnostics = keys.diagnostics();
        Set<String> appended = new LinkedHashSet<>();
        Set<String> replaced = new LinkedHashSet<>();
        Optional<Node> override = item.get("override");
        override.filter(value -> !value.items().isEmpty())
                .ifPresent(value -> diagnostics.accept(value.diagnostic(
                        FindingId.RULES_BAD_OVERRIDE,
                        "has a list under 'override'",
                        "Write keys and verbs, as in `override: {condition: append}`.")));
        override.filter(Node::isText)
                .ifPresent(value -> diagnostics.accept(value.diagnostic(
                        FindingId.RULES_UNKNOWN_KEY,
                        "has text under 'override', which Falco ignores, so it overrides nothing",
                        "Write keys and verbs, as in `override: {condition: append}`.")));
        for (Node key : override.map(Node::keys).orElse(List.of())) {
            Node verb = override.orElseThrow().get(key.text()).orElseThrow();
            boolean appends = verb.text().equals(APPEND);
            if (!appends && !verb.text().equals(REPLACE)) {
                diagnostics.accept(verb.diagnostic(
                        FindingId.RULES_BAD_OVERRIDE,
                        "overrides '" + key.text() + "' with a verb that is " + verb.shape(),
                        Spelling.hintOrList(verb.text(), List.of(APPEND, REPLACE))));
            } else if (!(appends ? appendable : replaceable).contains(key.text())) {
                diagnostics.accept(key.diagnostic(
                                FindingId.RULES_BAD_OVERRIDE,
                                "cannot " + (appends ? "append to" : "replace") + " '" + key.text() + "'",
                                replaceable.contains(key.text())
                                        ? "Write 'replace'."
                                        : Spelling.hintOrList(key.text(), replaceable))
                        .with(Diagnostic.Outlook.MAY_PASS_LATER));
            }
            (appends && appendable.contains(key.text()) ? appended : replaced).add(key.text());
        }
        boolean overrides = !appended.isEmpty()
                || !replaced.isEmpty()
                || override.filter(value -> !value.items().isEmpty()).isPresent();
        boolean flagged = keys.flag(APPEND).orElse(false);
        if (flagged) {
            Node flag = item.get(APPEND).orElseThrow();
            diagnostics.accept(
                    overrides
                            ? flag.diagnostic(
                                    FindingId.RULES_BAD_OVERRIDE,
                                    "has both 'append: true' and 'override'",
                                    "Keep only 'override'.")
                            : flag.diagnostic(
                                            FindingId.RULES_DEPRECATED,
                                            "uses 'append: true', which is deprecated",
                                            "Write `override: {" + appendable.get(0) + ": append}`.")
                                    .about(APPEND));
        }
        return new Overrides(appended, replaced, overrides ? Style.OVERRIDE : flagged ? Style.APPEND_FLAG : Style.NONE);
    }

    boolean appendsTo(String key) {
        return style == Style.APPEND_FLAG || appended.contains(key);
    }
}
