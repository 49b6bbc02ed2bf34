package dev.fpub.lang.rules;

import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Which macros and lists each item names. It goes by words, so it also serves conditions that do not parse. */
public final class Uses {
    private static final Pattern DELIMITERS = Pattern.compile("[\\s(),=]+");

    private final RuleSet rules;
    private final Map<String, List<Item>> usersByName = new HashMap<>();

    public Uses(RuleSet rules) {
        this.rules = rules;
        rules.items()
                .values()
                .forEach(item -> texts(item).stream()
                        .flatMap(Uses::words)
                        .distinct()
                        .forEach(word -> usersByName
                                .computeIfAbsent(word, absent -> new ArrayList<>(1))
                                .add(item)));
    }

    /** The nodes of an item in which a macro or a list can be named. */
    public static List<Node> texts(Item item) {
        List<Node> texts = new ArrayList<>(
                item instanceof NamedList list
                        ? list.items()
                        : item.provenance().values("condition"));
        if (item instanceof Rule rule) {
            texts.addAll(valuesOf(rule));
        }
        return texts;
    }

    private static Stream<String> words(Node text) {
        return DELIMITERS.splitAsStream(text.text());
    }

    /** Where a text first has a name as a word. */
    public static Optional<Place> placeOf(String name, Node text) {
        Matcher word = Pattern.compile("(?<![^\\s(),=])" + Pattern.quote(name) + "(?![^\\s(),=])")
                .matcher(text.text());
        return word.find() ? Optional.of(new Place(text, new Span(word.start(), word.end()))) : Optional.empty();
    }

    /** The items that name a macro or a list themselves. */
    public List<Item> of(String name) {
        return usersByName.getOrDefault(name, List.of());
    }

    /** The enabled rules that a macro or a list has an effect on, through others too, in load order. */
    public List<Rule> rulesReaching(String name) {
        Set<String> reached = new HashSet<>();
        for (Deque<String> open = new ArrayDeque<>(List.of(name)); !open.isEmpty(); ) {
            for (Item user : of(open.pop())) {
                if (reached.add(user.title()) && !(user instanceof Rule)) {
                    open.push(user.name());
                }
            }
        }
        return reached.stream()
                .map(rules.items()::get)
                .flatMap(item -> item instanceof Rule rule && rule.isEnabled() ? Stream.of(rule) : Stream.empty())
                .sorted(Comparator.comparingInt(rule -> rule.provenance().index()))
                .toList();
    }

    /** Whether a list is among the values of an exception, by itself or through other lists. */
    public boolean isInException(String name) {
        Set<String> lists = new HashSet<>();
        for (Deque<String> open = new ArrayDeque<>(List.of(name)); !open.isEmpty(); ) {
            String list = open.pop();
            for (Item user : lists.add(list) ? of(list) : List.<Item>of()) {
                if (user instanceof NamedList) {
                    open.push(user.name());
                } else if (user instanceof Rule rule
                        && valuesOf(rule).stream().flatMap(Uses::words).anyMatch(list::equals)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static List<Node> valuesOf(Rule rule) {
        List<Node> texts = new ArrayList<>();
        rule.exceptions().forEach(exception -> exception.values().forEach(value -> addTexts(value, texts)));
        return texts;
    }

    private static void addTexts(Node value, List<Node> texts) {
        texts.add(value);
        value.items().forEach(member -> addTexts(member, texts));
    }
}
