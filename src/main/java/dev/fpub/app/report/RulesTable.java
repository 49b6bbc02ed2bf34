package dev.fpub.app.report;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.command.rules.ListedRule;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Rule;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Rules as {@code fpub rules} prints them. */
public record RulesTable(List<ListedRule> rules) {
    private static final List<String> COLUMNS =
            List.of("Rule", "State", "Priority", "Source", "Event types", "Tags", "Defined", "Changed", "Test");

    public JsonObject toJson() {
        return new JsonObject().put("rules", rules, RulesTable::toJson);
    }

    /** Two lines for each rule, and a count. */
    public List<String> text() {
        List<String> lines = new ArrayList<>();
        for (ListedRule listed : rules) {
            lines.add(String.format(
                    Locale.ROOT,
                    "%-11s  %-13s  %-9s  %s",
                    listed.state(),
                    listed.priority().orElse("?"),
                    listed.rule().source(),
                    listed.rule().name()));
            lines.add("    "
                    + Stream.of(
                                    labelled(
                                            "off, since ",
                                            listed.rule()
                                                    .off()
                                                    .map(Cause::toString)
                                                    .orElse("")),
                                    listed.defined()
                                            .map(place -> "defined at " + place)
                                            .orElse("defined in the base"),
                                    labelled("changed at ", Words.list(listed.changed())),
                                    listed.isTested() ? "tested" : "no test",
                                    labelled("events: ", types(listed)),
                                    labelled("tags: ", Words.list(listed.tags())))
                            .filter(part -> !part.isEmpty())
                            .collect(joining("; ")));
        }
        lines.add(Words.count(rules.size(), "rule") + ": "
                + rules.stream().filter(ListedRule::canFire).count() + " can fire, "
                + rules.stream().filter(ListedRule::isTested).count() + " tested");
        return lines;
    }

    /** {@code shown} names a file as the page is to have it. */
    public List<String> markdown(UnaryOperator<Location> shown) {
        Stream<String> rows =
                rules.stream().map(listed -> row(cells(listed, shown).stream().map(Escapes::markdown)));
        return Stream.concat(Stream.of(row(COLUMNS.stream()), "|" + "---|".repeat(COLUMNS.size())), rows)
                .toList();
    }

    /** One rule in full. */
    public static List<String> details(ListedRule listed, List<String> condition) {
        List<String> cells = cells(listed, UnaryOperator.identity());
        List<String> lines = new ArrayList<>();
        BiConsumer<String, String> add = (label, value) -> Optional.of(value)
                .filter(text -> !text.isEmpty())
                .ifPresent(text -> lines.add(String.format(
                        Locale.ROOT, "%-12s %s", label.toLowerCase(Locale.ROOT), text.replaceAll("\\s*\n\\s*", " "))));
        IntStream.range(0, cells.size())
                .forEach(i -> add.accept(
                        COLUMNS.get(i),
                        cells.get(i)
                                + (i == 1
                                        ? listed.whyIdle()
                                                .map(why -> ", since " + why)
                                                .orElse("")
                                        : "")));
        add.accept("description", listed.rule().provenance().text("desc"));
        add.accept("exceptions", Words.list(listed.rule().exceptions(), ExceptionClause::name));
        add.accept("output", listed.rule().output().toString().strip());
        lines.add("condition");
        lines.addAll(YamlText.indent(condition, 2));
        return lines;
    }

    public static JsonObject toJson(ListedRule listed) {
        Rule rule = listed.rule();
        Optional<EventTypes> types = listed.eventTypes();
        return new JsonObject()
                .put("name", rule.name())
                .put("enabled", rule.isEnabled())
                .put("priority", listed.priority())
                .put("source", rule.source())
                .put("tags", listed.tags())
                .put("canFire", listed.canFire())
                .putUnlessEmpty("obstacle", listed.obstacle().orElse(""))
                .put("off", rule.off().map(cause -> toJson(cause.location()).put("reason", cause.reason())))
                .put(
                        "eventTypes",
                        types.filter(known -> known.extent() == EventTypes.Extent.ONLY)
                                .map(known -> new TreeSet<>(known.names())))
                .put("description", rule.provenance().text("desc"))
                .put("defined", listed.defined().map(RulesTable::toJson))
                .put("changed", listed.changed(), RulesTable::toJson)
                .put("tested", listed.isTested());
    }

    private static JsonObject toJson(Location location) {
        return new JsonObject().put("file", location.file()).put("line", location.line());
    }

    private static List<String> cells(ListedRule listed, UnaryOperator<Location> shown) {
        return List.of(
                listed.rule().name(),
                listed.state(),
                listed.priority().orElse(""),
                listed.rule().source(),
                types(listed),
                Words.list(listed.tags()),
                listed.defined().map(shown).map(Location::toString).orElse(""),
                Words.list(listed.changed().stream().map(shown).distinct().toList()),
                listed.isTested() ? "yes" : "no");
    }

    private static String types(ListedRule listed) {
        return listed.eventTypes().map(EventTypes::toString).orElse("");
    }

    private static String labelled(String label, String text) {
        return text.isEmpty() ? "" : label + text;
    }

    private static String row(Stream<String> cells) {
        return cells.collect(joining(" | ", "| ", " |"));
    }
}
