package dev.fpub.lang.rules;

import dev.fpub.base.files.Limits;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Span;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Puts lists into a condition as Falco does: as text, wherever a name stands between delimiters, and one list after the
 * other. So what one list brings in can only be replaced by a list that was first defined later.
 */
public final class ListExpansion {
    private static final String DELIMITERS = " \t\n\r(),=";
    private static final String BLANKS = " \t\n\r";

    private final Map<String, NamedList> lists = new LinkedHashMap<>();
    /** The names that have a delimiter in them, and so are not found as words. */
    private final List<String> oddNames;

    private long itemsInAll;
    private int itemsInThis;

    public ListExpansion(List<NamedList> all) {
        all.forEach(list -> lists.put(list.name(), list));
        this.oddNames = lists.keySet().stream()
                .filter(name -> endOfWord(name, 0) < name.length())
                .limit(Limits.NAMES_COMPARED)
                .toList();
    }

    /** Empty if the result would be past the limits. */
    Optional<SourceText> expand(SourceText condition) {
        SourceText.Builder result = new SourceText.Builder();
        itemsInThis = 0;
        return expand(condition, -1, 0, result) ? Optional.of(result.build()) : Optional.empty();
    }

    /** The first item at which the lists that are named so far pass the limit. Counting is far quicker than putting them in. */
    public Optional<Item> firstPastLimit(List<Item> items) {
        Map<String, Long> sizes = new HashMap<>();
        long total = 0;
        for (Item user : items) {
            String text = user.provenance().text("condition");
            for (int at = 0; at < text.length(); at = endOfWord(text, at) + 1) {
                NamedList list = listAt(text, at);
                total += list == null
                        ? 0
                        : sizes.computeIfAbsent(
                                list.name(),
                                any -> list.items().stream()
                                        .mapToLong(item -> valuesOf(item, list).size())
                                        .sum());
            }
            if (total > Limits.EXPANDED_ITEMS) {
                return Optional.of(user);
            }
        }
        return Optional.empty();
    }

    private List<Node> valuesOf(Node item, NamedList list) {
        NamedList nested = lists.get(item.text());
        return nested != null && nested.provenance().index() < list.provenance().visibility()
                ? nested.items()
                : List.of(item);
    }

    public static int endOfWord(String text, int start) {
        int end = start;
        // Every delimiter comes before the letters, so most characters need no search.
        while (end < text.length() && (text.charAt(end) > '=' || DELIMITERS.indexOf(text.charAt(end)) < 0)) {
            end++;
        }
        return end;
    }

    private boolean expand(SourceText source, int afterIndex, int depth, SourceText.Builder result) {
        String text = source.toString();
        int copied = 0;
        int at = 0;
        while (at < text.length()) {
            NamedList list = listAt(text, at);
            if (list == null || list.provenance().index() <= afterIndex) {
                at = endOfWord(text, at) + 1;
                continue;
            }
            result.add(source, copied, at).dropTrailing(BLANKS, Integer.MAX_VALUE);
            SourceText items =
                    items(list, source.placeOf(new Span(at, at + list.name().length())));
            at += list.name().length();
            while (at < text.length() && BLANKS.indexOf(text.charAt(at)) >= 0) {
                at++;
            }
            // An empty list takes one comma with it.
            if (items.length() == 0 && !result.dropTrailing(",", 1) && text.startsWith(",", at)) {
                at++;
            }
            copied = at;
            boolean tooLarge = depth >= Limits.CONDITION_DEPTH
                    || itemsInThis > Limits.YAML_NODES
                    || itemsInAll > Limits.EXPANDED_ITEMS
                    || result.length() + items.length() > Limits.YAML_BYTES;
            if (tooLarge || !expand(items, list.provenance().index(), depth + 1, result.glue(" "))) {
                return false;
            }
            result.glue(" ");
        }
        result.add(source, copied, text.length());
        return true;
    }

    private @Nullable NamedList listAt(String text, int start) {
        for (String name : oddNames) {
            if (text.startsWith(name, start) && endOfWord(text, start + name.length()) == start + name.length()) {
                return lists.get(name);
            }
        }
        return lists.get(text.substring(start, endOfWord(text, start)));
    }

    /**
     * The items with commas between them. An item that names an earlier list stands for that list's items, as they are
     * written.
     */
    private SourceText items(NamedList list, Place use) {
        SourceText.Builder text = new SourceText.Builder();
        for (Node item : list.items()) {
            for (Node value : valuesOf(item, list)) {
                itemsInAll++;
                if (++itemsInThis > Limits.YAML_NODES || text.length() > Limits.YAML_BYTES) {
                    return text.build();
                }
                String quote = SourceText.quoteFor(value.text());
                text.glue(text.length() > 0 ? ", " : "").glue(quote);
                // The author cannot change another's list, so a mistake in it is reported where the list is used.
                (value.isOwn() || !use.node().isOwn()
                                ? text.add(value)
                                : text.standIn("", use).glue(value.text()))
                        .glue(quote);
            }
        }
        return text.build();
    }
}
