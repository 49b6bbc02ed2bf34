package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The set of artifacts that installing some brings in on one platform, resolved by falcoctl's rules. */
public final class Installation<P extends Installation.Part> {
    private static final int MOST_FETCHES = 500;

    /** An artifact of the set. */
    public interface Part {
        /** The name in its config, by which falcoctl tells artifacts apart. */
        String name();

        /** One whose version is not known meets every need. */
        Optional<Version> knownVersion();

        List<Dependency> dependencies();

        /** Where findings about it point. */
        Location location();
    }

    /** Fetches a dependency's exact tag, or reports why it cannot. */
    @FunctionalInterface
    public interface Fetcher<P> {
        Optional<P> fetch(Need need, P dependant);
    }

    private final Fetcher<P> fetcher;
    private final Consumer<Finding> findings;
    private final Map<String, P> parts = new LinkedHashMap<>();
    private final Deque<P> unresolved = new ArrayDeque<>();

    private Installation(Fetcher<P> fetcher, Consumer<Finding> findings) {
        this.fetcher = fetcher;
        this.findings = findings;
    }

    /** Of several that have one name, falcoctl keeps the highest version. */
    public static <P extends Part> List<P> highest(List<P> requested) {
        Map<String, P> byName = new LinkedHashMap<>();
        requested.forEach(part -> byName.merge(
                part.name(),
                part,
                (first, again) -> first.knownVersion()
                                .filter(version -> again.knownVersion()
                                        .map(version::isBelow)
                                        .orElse(true))
                                .isPresent()
                        ? again
                        : first));
        return List.copyOf(byName.values());
    }

    public static <P extends Part> List<P> resolve(List<P> requested, Fetcher<P> fetcher, Consumer<Finding> findings) {
        Installation<P> installation = new Installation<>(fetcher, findings);
        highest(requested).forEach(installation::add);
        for (int resolved = 0; !installation.unresolved.isEmpty(); resolved++) {
            if (resolved == MOST_FETCHES) {
                findings.accept(FindingId.DEPENDENCY_CONFLICT.at(
                        requested.get(0).location(),
                        "the dependencies of " + requested.get(0) + " never settle",
                        "Look for a tag whose config has another name or a lower version."));
                break;
            }
            P dependant = installation.unresolved.remove();
            dependant.dependencies().forEach(dependency -> installation.satisfy(dependency, dependant));
        }
        return List.copyOf(installation.parts.values());
    }

    private void satisfy(Dependency dependency, P dependant) {
        if (isSettled(dependency.need(), dependant)) {
            return;
        }
        Optional<Need> alternative = dependency.alternatives().stream()
                .filter(need -> parts.containsKey(need.name()))
                .findFirst();
        if (alternative.isEmpty() || !isSettled(alternative.get(), dependant)) {
            fetcher.fetch(alternative.orElse(dependency.need()), dependant).ifPresent(this::add);
        }
    }

    /** Whether the set leaves nothing to fetch for the need: it is met, or it is a conflict. */
    private boolean isSettled(Need need, P dependant) {
        P present = parts.get(need.name());
        if (present == null || present.knownVersion().isEmpty()) {
            return present != null;
        }
        Version installed = present.knownVersion().get();
        Optional<Version> needed = need.semantic().filter(version -> version.major() == installed.major());
        if (needed.isEmpty()) {
            findings.accept(FindingId.DEPENDENCY_CONFLICT.at(
                    dependant.location(),
                    dependant + " depends on " + need + ", but the same install has " + present,
                    "Publish releases that agree on the major version of " + need.name() + "."));
        }
        return needed.filter(version -> version.isAbove(installed)).isEmpty();
    }

    private void add(P part) {
        parts.put(part.name(), part);
        unresolved.add(part);
    }
}
