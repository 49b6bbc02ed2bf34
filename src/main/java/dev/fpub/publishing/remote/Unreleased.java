package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.registry.oci.Store;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;

/** Tells a repository that has only pre-releases so far from one that has lost its {@code latest}. */
public final class Unreleased {
    private Unreleased() {}

    /** The highest pre-release, if the repository has no other kind of version. */
    public static Optional<Version> newest(Store store) {
        NavigableSet<Version> versions = new TagState(store.tags(), Map.of()).versions();
        return versions.isEmpty() || versions.stream().anyMatch(Version::isStable)
                ? Optional.empty()
                : Optional.of(versions.last());
    }

    public static Finding finding(Entry entry, Version newest) {
        return FindingId.ARTIFACT_UNRELEASED.at(
                entry.location("repository"),
                entry.name() + " has only pre-releases, so users must name a tag, as in " + entry.name() + ":" + newest,
                "Publish a stable release when it is ready.");
    }
}
