package dev.fpub.command.verify;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.index.Entry;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The set of artifacts that installing one name brings in on one platform, resolved by falcoctl's rules. */
public final class Installation {
    private static final int MOST_FETCHES = 500;

    /** An artifact in the set, the entry that led to it, and the image that the platform gets. */
    public record Member(Entry entry, Artifact artifact, Artifact.Image image, Version version) {
        Config config() {
            return image.config();
        }

        /** Where findings about it point. */
        Location location() {
            return entry.location("name");
        }

        @Override
        public String toString() {
            return image.config().name() + ":" + version;
        }
    }

    /** Fetches a dependency's exact tag, or reports why it cannot. */
    @FunctionalInterface
    public interface Fetcher {
        Optional<Member> fetch(Need need, Member dependant);
    }

    private final Fetcher fetcher;
    private final Consumer<Finding> findings;
    /** The artifacts so far, keyed by the name in their config, as in falcoctl. */
    private final Map<String, Member> members = new LinkedHashMap<>();

    private final Deque<Member> unresolved = new ArrayDeque<>();

    private Installation(Fetcher fetcher, Consumer<Finding> findings) {
        this.fetcher = fetcher;
        this.findings = findings;
    }

    public static List<Member> resolve(Member requested, Fetcher fetcher, Consumer<Finding> findings) {
        Installation installation = new Installation(fetcher, findings);
        installation.add(requested);
        for (int resolved = 0; !installation.unresolved.isEmpty(); resolved++) {
            if (resolved == MOST_FETCHES) {
                findings.accept(FindingId.DEPENDENCY_CONFLICT.at(
                        requested.location(),
                        "the dependencies of " + requested + " never settle",
                        "Look for a tag whose config has another name or a lower version."));
                break;
            }
            Member dependant = installation.unresolved.remove();
            dependant.config().dependencies().forEach(dependency -> installation.satisfy(dependency, dependant));
        }
        return List.copyOf(installation.members.values());
    }

    private void satisfy(Dependency dependency, Member dependant) {
        if (isSettled(dependency.need(), dependant)) {
            return;
        }
        Optional<Need> alternative = dependency.alternatives().stream()
                .filter(need -> members.containsKey(need.name()))
                .findFirst();
        if (alternative.isEmpty() || !isSettled(alternative.get(), dependant)) {
            fetcher.fetch(alternative.orElse(dependency.need()), dependant).ifPresent(this::add);
        }
    }

    /** Whether the set leaves nothing to fetch for the need: it is met, or it is a conflict. */
    private boolean isSettled(Need need, Member dependant) {
        Member present = members.get(need.name());
        if (present == null) {
            return false;
        }
        Optional<Version> needed = need.semantic().filter(version -> version.major() == present.version.major());
        if (needed.isEmpty()) {
            findings.accept(FindingId.DEPENDENCY_CONFLICT.at(
                    dependant.location(),
                    dependant + " depends on " + need + ", but the same install has " + present,
                    "Publish releases that agree on the major version of " + need.name() + "."));
        }
        return needed.filter(version -> version.isAbove(present.version)).isEmpty();
    }

    private void add(Member member) {
        members.put(member.config().name(), member);
        unresolved.add(member);
    }
}
