package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Checks that an existing index agrees with what is about to be published. */
public record IndexCheck(Index index, String name, ArtifactType type, Repository repository, boolean mayMove)
        implements Subject {
    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        Optional<Entry> own = index.entry(name);
        own.filter(entry -> !entry.isAt(repository))
                .map(
                        entry -> FindingId.INDEX_PATH_MISMATCH.at(
                                entry.location("repository"),
                                "the index sends users of " + name + " to " + entry.address()
                                        + ", but the release goes to " + repository
                                        + (mayMove ? "" : "; they would get no more updates"),
                                mayMove
                                        ? "For a staging registry, add --no-index. Otherwise the entry follows, once that repository has a latest."
                                        : "Run `fpub init` to keep the index's paths. To move on purpose, give --registry or correct the entry."))
                .ifPresent(finding -> findings.add(mayMove ? finding.asWarning() : finding));
        own.ifPresent(entry -> findings.addAll(typeMismatch(entry, type)));
        index.entries().stream()
                .filter(entry -> entry.isAt(repository) && !entry.name().equals(name))
                .map(entry -> nameMismatch(entry, name))
                .forEach(finding -> findings.add(own.isPresent() ? finding.asWarning() : finding));
        return findings;
    }

    public static List<Finding> typeMismatch(Entry entry, ArtifactType type) {
        return entry.type().equals(type.toString())
                ? List.of()
                : List.of(FindingId.INDEX_TYPE_MISMATCH.at(
                        entry.location("type"),
                        "the index has " + entry.name() + " as a " + entry.type() + ", but it is a " + type,
                        "Correct the entry, or the name."));
    }

    public static Finding nameMismatch(Entry entry, String name) {
        return FindingId.INDEX_NAME_MISMATCH.at(
                entry.location("name"),
                "the index calls " + entry.address() + " '" + entry.name() + "', but the artifact is named '" + name
                        + "'; falcoctl then skips its signature",
                "Give the entry and the artifact one name.");
    }
}
