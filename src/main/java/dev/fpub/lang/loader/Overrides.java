package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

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
    private static final Set<String> FLAG_APPENDS = Set.of("condition", "exceptions", "items");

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
                                        ? item.has(key.text())
                                                ? "Write `" + key.text() + ": replace` under 'override'."
                                                : "Take '" + key.text() + "' off the list."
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
            String advice = insteadOfFlag(item, replaceable, key -> FLAG_APPENDS.contains(key) ? APPEND : "");
            diagnostics.accept(
                    overrides
                            ? flag.diagnostic(
                                    FindingId.RULES_BAD_OVERRIDE,
                                    "has both 'append: true' and 'override'",
                                    "Remove 'append: true'.")
                            : flag.diagnostic(
                                            FindingId.RULES_DEPRECATED,
                                            "uses 'append: true', which is deprecated",
                                            "Replace it with " + advice + ".")
                                    .about(APPEND + advice));
        }
        return new Overrides(appended, replaced, overrides ? Style.OVERRIDE : flagged ? Style.APPEND_FLAG : Style.NONE);
    }

    /**
     * The {@code override} that does what an item in an older form does.
     *
     * @param verbs what the form does with a key; empty text if it ignores it, which {@code override} does not allow
     */
    static String insteadOfFlag(Node item, List<String> changeable, UnaryOperator<String> verbs) {
        List<String> present = changeable.stream().filter(item::has).toList();
        List<String> ignored =
                present.stream().filter(key -> verbs.apply(key).isEmpty()).toList();
        List<String> read = present.stream()
                .filter(key -> !ignored.contains(key))
                .map(key -> key + ": " + verbs.apply(key))
                .toList();
        return "`override: {" + (read.isEmpty() ? changeable.get(0) + ": " + APPEND : Words.list(read)) + "}`"
                + (ignored.isEmpty() ? "" : ", and remove the ignored " + Words.list(ignored, key -> "'" + key + "'"));
    }

    /** The verb that a key was most likely meant to have. Replaced exceptions would drop those that the rule has. */
    static String likelyVerb(String key, Node value) {
        return key.equals("exceptions")
                        || (key.equals("condition") && value.text().matches("(?s)\\s*(and|or)[\\s(].*"))
                ? APPEND
                : REPLACE;
    }

    boolean appendsTo(String key) {
        return style == Style.APPEND_FLAG || appended.contains(key);
    }
}
