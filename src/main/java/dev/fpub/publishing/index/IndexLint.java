package dev.fpub.publishing.index;

import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.publishing.artifact.ArtifactType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Finds what falcoctl would reject in an index, and what it would silently ignore. */
final class IndexLint {
    private final Index index;
    private final Map<String, Yaml> firstByName = new HashMap<>();
    private final List<Finding> findings = new ArrayList<>();

    private IndexLint(Index index) {
        this.index = index;
    }

    static List<Finding> findings(Index index) {
        IndexLint lint = new IndexLint(index);
        lint.checkEncoding();
        lint.checkDocuments(index.yaml().documents());
        index.entries().forEach(lint::check);
        return lint.findings;
    }

    private void checkEncoding() {
        TextFile text = TextFile.decode(index.bytes());
        text.undecodableLine()
                .ifPresent(line ->
                        warn(line, text.undecodable() + ", so falcoctl cannot read the file", "Save it as UTF-8."));
        index.yaml()
                .oddities()
                .forEach((oddity, line) ->
                        warn(line, "the file " + oddity.complaint() + ", which falcoctl may refuse", oddity.fix()));
    }

    private void checkDocuments(List<Yaml> documents) {
        documents.stream()
                .filter(document -> !(document instanceof Yaml.Sequence))
                .forEach(document -> invalid(
                        document.line(),
                        "an index is a list of entries, but this is not a list",
                        "Start each entry with '- name:'."));
        if (documents.size() > 1) {
            findings.add(FindingId.INDEX_SEVERAL_DOCUMENTS.at(
                    index.yaml().location(documents.get(1).line()),
                    "falcoctl reads only the first YAML document of an index",
                    "Run `fpub index`, which joins them."));
        }
    }

    private void check(Entry entry) {
        if (!(entry.node() instanceof Yaml.Mapping mapping)) {
            invalid(
                    entry.node().line(),
                    "this item is not an entry",
                    "Remove it, or give it a name, type, registry and repository.");
            return;
        }
        mapping.repeatedField()
                .ifPresent(field -> invalid(
                        field.line(),
                        "the key '" + field.key() + "' is repeated, which makes falcoctl reject the file",
                        "Remove one."));
        checkKeys(mapping, Entry.KEYS);
        List<String> missing = Entry.REQUIRED_KEYS.stream()
                .filter(key -> mapping.get(key).text().isEmpty())
                .toList();
        if (!missing.isEmpty()) {
            invalid(
                    mapping.line(),
                    "the entry '" + entry.name() + "' has no " + String.join(", ", missing),
                    "Every entry needs a name, type, registry and repository.");
        } else if (ArtifactType.named(entry.type()).isEmpty()) {
            invalid(
                    mapping.get("type").line(),
                    "'" + entry.type() + "' is not a type of artifact",
                    Spelling.hintOrList(entry.type(), List.of("plugin", "rulesfile", "asset")));
        }
        Yaml first = firstByName.putIfAbsent(entry.name(), mapping);
        if (first != null && !entry.name().isEmpty()) {
            findings.add(FindingId.INDEX_DUPLICATE_NAME.at(
                    entry.location("name"),
                    "duplicate name '" + entry.name() + "', first on line " + first.line()
                            + "; falcoctl rejects the whole file",
                    "Remove or rename one of the two entries."));
        }
        checkShapes(mapping);
    }

    private void checkShapes(Yaml entry) {
        Stream.of("description", "home", "license")
                .forEach(key -> expect(entry.get(key), Yaml.Scalar.class, key + " must be text"));
        Stream.of("keywords", "sources", "maintainers")
                .forEach(key -> expect(entry.get(key), Yaml.Sequence.class, key + " must be a list"));
        for (Yaml maintainer : entry.get("maintainers").items()) {
            expect(maintainer, Yaml.Mapping.class, "a maintainer must have the keys name and email");
            checkKeys(maintainer, List.of("email", "name"));
        }
        expect(entry.get("signature"), Yaml.Mapping.class, "signature must have the key cosign");
        checkKeys(entry.get("signature"), List.of("cosign"));
        checkKeys(entry.get("signature").get("cosign"), SignaturePolicy.KEYS);
    }

    private void expect(Yaml node, Class<? extends Yaml> shape, String message) {
        if (node.isPresent() && !shape.isInstance(node)) {
            invalid(
                    node.line(),
                    message + ", or falcoctl rejects the file",
                    "Write it as `fpub index` does for a new entry.");
        }
    }

    private void checkKeys(Yaml node, List<String> known) {
        node.fields().forEach((key, field) -> {
            if (!known.contains(key)) {
                findings.add(FindingId.INDEX_UNKNOWN_KEY.at(
                        index.yaml().location(field.line()),
                        "falcoctl ignores the unknown key '" + key + "'",
                        Spelling.hint(key, known).orElse("Remove it, unless another tool reads it.")));
            }
        });
    }

    private void invalid(int line, String message, String fix) {
        findings.add(FindingId.INDEX_INVALID.at(index.yaml().location(line), message, fix));
    }

    private void warn(int line, String message, String fix) {
        findings.add(FindingId.INDEX_INVALID
                .at(index.yaml().location(line), message, fix)
                .asWarning());
    }
}
