package dev.fpub.lang.loader;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The comments {@code # fpub:ignore ID} of the author's files. Each holds for the item that it stands in or right above. */
final class Waivers {
    private static final String MARK = "fpub:ignore";
    private static final Pattern COMMENT =
            Pattern.compile("(?:^|\\s)#\\s*" + MARK + "\\b:?\\s*([\\w-]*(?:\\s*,\\s*[\\w-]+)*)");

    /** {@code first} and {@code last} are the item's lines. */
    private record Waiver(FindingId id, Node comment, int first, int last) {}

    private final IdentityHashMap<RulesFile, List<Waiver>> byFile = new IdentityHashMap<>();
    private final Map<String, Location> idle = new LinkedHashMap<>();

    /** Returns the mistakes in the file's waivers. */
    List<Diagnostic> read(Node file) {
        List<Diagnostic> mistakes = new ArrayList<>();
        if (!file.isOwn() || !file.file().decoded().saved().contains(MARK)) {
            return mistakes;
        }
        List<String> lines = file.file().text().lines().toList();
        List<Yaml.Mapping> items = file.file().yaml().items().stream()
                .filter(Yaml.Mapping.class::isInstance)
                .map(Yaml.Mapping.class::cast)
                .toList();
        // The text of an operator's inline rules is the whole resource, which may have other rules too.
        boolean isWholeFile =
                file.file().content().size() >= file.file().decoded().saved().length();
        for (int line = 1; line <= lines.size() && !items.isEmpty(); line++) {
            Matcher comment = COMMENT.matcher(lines.get(line - 1));
            if (!comment.find()) {
                continue;
            }
            Node place = file.part(new Yaml.Empty(line)).ownedBy("the comment");
            Optional<Yaml.Mapping> item = itemOf(line, lines, items);
            if (item.isEmpty() && isWholeFile) {
                mistakes.add(place.diagnostic(
                        FindingId.RULES_BAD_WAIVER,
                        "waives nothing, since it stands at no item",
                        "Put it on the line above a rule, a macro or a list."));
            } else if (item.filter(known -> !holds(known, comment.group().strip()))
                    .isPresent()) {
                Stream.of(comment.group(1).split("\\s*,\\s*"))
                        .forEach(label -> add(label, place, item.get(), mistakes));
            }
        }
        return mistakes;
    }

    private void add(String label, Node comment, Yaml.Mapping item, List<Diagnostic> mistakes) {
        try {
            Waiver waiver = new Waiver(FindingId.parse(label, Location.NOWHERE), comment, item.line(), item.lastLine());
            byFile.computeIfAbsent(comment.file(), absent -> new ArrayList<>()).add(waiver);
            if (!label.startsWith("base-")) {
                idle.put(key(waiver), comment.location());
            }
        } catch (Failure unknown) {
            mistakes.add(comment.diagnostic(
                    FindingId.RULES_BAD_WAIVER, "waives nothing, since " + unknown.getMessage(), unknown.fix()));
        }
    }

    boolean covers(Diagnostic diagnostic) {
        Node node = diagnostic.place().node();
        List<Waiver> covering = byFile.getOrDefault(node.file(), List.of()).stream()
                .filter(waiver -> waiver.id == diagnostic.id()
                        && waiver.first <= node.yaml().line()
                        && node.yaml().line() <= waiver.last)
                .toList();
        covering.forEach(waiver -> idle.remove(key(waiver)));
        return !covering.isEmpty();
    }

    /** A sentence for each waiver that has covered nothing. Those of {@code update} are left out, since a load has no such finding. */
    List<String> idle() {
        return idle.entrySet().stream()
                .map(each -> each.getValue().prefix() + "this item has no finding "
                        + each.getKey().split(" ")[0] + " to waive")
                .toList();
    }

    private static String key(Waiver waiver) {
        return waiver.id.label() + " " + waiver.comment.place().key();
    }

    private static Optional<Yaml.Mapping> itemOf(int line, List<String> lines, List<Yaml.Mapping> items) {
        return items.stream()
                .filter(item -> item.lastLine() >= line)
                .findFirst()
                .filter(item -> IntStream.range(line, item.line())
                        .allMatch(between -> lines.get(between - 1).matches("[\\s-]*#.*|\\s*-\\s*")));
    }

    /** A description may quote a waiver, and is then only text. */
    private static boolean holds(Yaml node, String text) {
        return node.text().contains(text)
                || node.items().stream().anyMatch(item -> holds(item, text))
                || node.fields().values().stream().anyMatch(field -> holds(field.value(), text));
    }
}
