package dev.fpub.command.snippet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.PluginSetup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a consumer is to install, and where from.
 *
 * @param all the chosen artifacts and what they depend on, each after its dependencies
 * @param bases the rules that the others are loaded after. No dependency brings those in, so they are installed by name
 * @param unindexed the names of the artifacts that no index of the consumer leads to
 * @param unknown the dependencies that nothing told of
 * @param indexes the URL of each index to add, by the name to give it; with none, artifacts go by their references
 * @param plainHosts the registries that have no TLS
 * @param setups gives the configuration of a plugin by its name
 * @param matchesAll whether the rules were tested with {@code rule_matching: all}
 */
public record Delivery(
        List<Deliverable> chosen,
        List<Deliverable> all,
        List<Deliverable> bases,
        Set<String> unindexed,
        List<Need> unknown,
        Map<String, String> indexes,
        Set<String> plainHosts,
        Function<String, PluginSetup> setups,
        boolean matchesAll) {

    /** What can be learned of the artifacts that others need. By default, that is nothing. */
    public interface Lookup {
        Lookup NONE = new Lookup() {};

        default Optional<Deliverable> dependency(Need need) {
            return Optional.empty();
        }

        default Optional<Deliverable> base(BaseRules base) {
            return Optional.empty();
        }

        /** Whether an index that consumers can add leads from the artifact's name to it. */
        default boolean isIndexed(Deliverable artifact) {
            return false;
        }
    }

    /** Follows dependencies as falcoctl does. One that {@code lookup} does not know may be an official artifact. */
    public static Delivery of(List<Deliverable> chosen, Lookup lookup, Predicate<String> isPlain) {
        Closure closure = new Closure(chosen, lookup);
        chosen.forEach(closure::visit);
        Set<String> plainHosts = closure.ordered.stream()
                .map(each -> each.repository().host())
                .filter(isPlain)
                .collect(toSet());
        Set<String> unindexed = closure.bases.stream()
                .filter(base -> OfficialArtifact.at(base.repository()).isEmpty() && !lookup.isIndexed(base))
                .map(Deliverable::name)
                .collect(toSet());
        return new Delivery(
                chosen,
                closure.ordered,
                closure.bases,
                unindexed,
                closure.unknown,
                Map.of(),
                plainHosts,
                name -> PluginSetup.NONE,
                /* matchesAll= */ false);
    }

    public Delivery setUpBy(Function<String, PluginSetup> project, boolean projectMatchesAll) {
        return new Delivery(chosen, all, bases, unindexed, unknown, indexes, plainHosts, project, projectMatchesAll);
    }

    /** For artifacts whose names the index leads elsewhere, such as those in a staging registry. */
    Delivery byReference(Set<String> names) {
        return new Delivery(
                chosen,
                all,
                bases,
                Stream.concat(unindexed.stream(), names.stream()).collect(toSet()),
                unknown,
                indexes,
                plainHosts,
                setups,
                matchesAll);
    }

    /** With one more index. Its name for falcoctl is the first artifact's, and a number if that is taken. */
    public Delivery withIndex(String url) {
        Map<String, String> more = new LinkedHashMap<>(indexes);
        more.put(
                chosen.get(0).name().replaceAll("[^\\w-]", "-") + (indexes.isEmpty() ? "" : "-" + (indexes.size() + 1)),
                url);
        return new Delivery(chosen, all, bases, unindexed, unknown, more, plainHosts, setups, matchesAll);
    }

    /** How falcoctl is told of an artifact at a tag or a digest. */
    String reference(Deliverable artifact, String selector) {
        return (indexes.isEmpty() || unindexed.contains(artifact.name()) ? artifact.repository() : artifact.name())
                + (selector.contains(":") ? "@" : ":")
                + selector;
    }

    /** What a consumer asks falcoctl for. It looks a dependency up by name, so one that no index leads to is asked for too. */
    List<Deliverable> named() {
        return Stream.of(
                        bases,
                        chosen,
                        all.stream()
                                .filter(artifact -> unindexed.contains(artifact.name()))
                                .toList())
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    List<Deliverable> of(ArtifactType type) {
        return all.stream().filter(artifact -> artifact.type() == type).toList();
    }

    /** Comments on what the consumer must fill in. */
    List<String> gaps() {
        return Stream.concat(
                        unknown.stream()
                                .distinct()
                                .map(need -> "# Also needed, and not set up here: " + need
                                        + ". Add its index, and load it too."),
                        all.stream()
                                .filter(artifact -> artifact.files().isEmpty())
                                .map(artifact -> "# The files of " + artifact.name()
                                        + " are not named here; `fpub snippet` looks them up."))
                .toList();
    }

    private static final class Closure {
        private final Map<String, Deliverable> known = new HashMap<>();
        private final Lookup lookup;
        private final List<Deliverable> bases = new ArrayList<>();
        private final Set<String> visited = new HashSet<>();
        private final List<Deliverable> ordered = new ArrayList<>();
        private final List<Need> unknown = new ArrayList<>();

        Closure(List<Deliverable> chosen, Lookup lookup) {
            chosen.forEach(artifact -> known.put(artifact.name(), artifact));
            this.lookup = lookup;
        }

        void visit(Deliverable artifact) {
            known.putIfAbsent(artifact.name(), artifact);
            if (visited.add(artifact.name())) {
                artifact.demands().base().forEach(this::visit);
                artifact.dependencies()
                        .forEach(dependency ->
                                resolve(dependency).ifPresentOrElse(this::visit, () -> unknown.add(dependency.need())));
                ordered.add(artifact);
            }
        }

        private void visit(BaseRules base) {
            if (base.stated().selector().isEmpty()) {
                return;
            }
            lookup.base(base)
                    .or(() -> Deliverable.of(base))
                    .ifPresentOrElse(
                            found -> {
                                boolean isNew = known.putIfAbsent(found.name(), found) == null;
                                visit(requireNonNull(known.get(found.name())));
                                if (isNew) {
                                    bases.add(found);
                                }
                            },
                            () -> unknown.add(
                                    new Need(base.stated().name(), base.stated().selector())));
        }

        private Optional<Deliverable> resolve(Dependency dependency) {
            Need need = dependency.need();
            return dependency.choices().stream()
                    .flatMap(choice -> Stream.ofNullable(known.get(choice.name())))
                    .findFirst()
                    .or(() -> lookup.dependency(need))
                    .or(() -> OfficialArtifact.named(need.name()).map(official -> Deliverable.of(official, need)));
        }
    }
}
