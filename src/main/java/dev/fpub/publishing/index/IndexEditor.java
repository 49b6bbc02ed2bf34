package dev.fpub.publishing.index;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Applies a change to an index's text, and reads the result back to prove that nothing else changed. */
final class IndexEditor {
    private final Index index;
    private final Set<String> removals = new HashSet<>();
    private final Map<String, Map<String, Object>> changes = new HashMap<>();

    IndexEditor(Index index, IndexChange change) {
        this.index = index;
        change.removals().stream().filter(name -> index.entry(name).isPresent()).forEach(removals::add);
        for (EntryEdit edit : change.edits()) {
            Map<String, Object> fields = edit.changesTo(expected(edit.name()));
            if (!fields.isEmpty()) {
                changes.computeIfAbsent(edit.name(), name -> new LinkedHashMap<>())
                        .putAll(fields);
            }
        }
    }

    byte[] bytes() {
        List<String> before = index.entries().stream().map(Entry::name).toList();
        List<String> after = Stream.concat(before.stream(), changes.keySet().stream())
                .distinct()
                .filter(name -> !removals.contains(name))
                .sorted(Index.NAME_ORDER)
                .toList();
        if (changes.isEmpty()
                && before.equals(after)
                && index.yaml().documents().size() <= 1) {
            return index.bytes();
        }
        TextFile file = TextFile.toRewrite(index.name(), index.bytes());
        // Sorting can put an alias above its anchor, and an edit to an anchored value would reach other entries.
        String text = index.yaml().endedByNewline(file.text());
        return attempt(file, text, index.yaml(), after)
                .or(() -> {
                    String expanded = withAliasesExpanded(text);
                    return attempt(file, expanded, YamlFile.parse(index.name(), expanded, Failure.Kind.REFUSED), after);
                })
                .orElseThrow(() -> Failure.refused(
                        index.name()
                                + " cannot be edited without changing other entries or passing a limit, so it was left as it is",
                        "Save it as a plain list with one key on each line, and split it if it is near "
                                + Limits.describe(Limits.YAML_BYTES) + "."));
    }

    private Optional<byte[]> attempt(TextFile file, String text, YamlFile yaml, List<String> names) {
        byte[] bytes = file.encode(IndexText.rewrite(text, yaml, changes, removals));
        try {
            Index result = Index.parse(index.name(), bytes);
            boolean faithful = result.yaml().documents().size() == 1
                    && result.entries().stream().map(Entry::name).toList().equals(names)
                    && result.entries().stream().allMatch(entry -> entry.data().equals(expected(entry.name())));
            return faithful ? Optional.of(bytes) : Optional.empty();
        } catch (Failure unreadable) {
            return Optional.empty();
        }
    }

    private Map<String, Object> expected(String name) {
        Map<String, Object> data = index.entry(name).map(Entry::data).orElseGet(LinkedHashMap::new);
        data.putAll(changes.getOrDefault(name, Map.of()));
        return data;
    }

    private String withAliasesExpanded(String text) {
        List<String> lines = new ArrayList<>(Lines.of(text).all());
        List<YamlFile.Alias> aliases = new ArrayList<>(index.yaml().aliases());
        Collections.reverse(aliases);
        for (YamlFile.Alias alias : aliases) {
            String line = lines.get(alias.line() - 1);
            int start = line.offsetByCodePoints(0, alias.column());
            lines.set(
                    alias.line() - 1,
                    line.substring(0, start)
                            + YamlText.flow(alias.target().data())
                            + line.substring(start + 1 + alias.anchor().length()));
        }
        return Lines.join(lines);
    }
}
