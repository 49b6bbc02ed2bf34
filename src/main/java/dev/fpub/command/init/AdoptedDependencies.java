package dev.fpub.command.init;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactComparison;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Chooses each artifact's dependencies so that what is published keeps its config, and nothing pins the project's own plugin. */
final class AdoptedDependencies {
    private static final List<DependencyPolicy> ANY = List.of(DependencyPolicy.values());

    /** The policies that give what is wanted, best first, and what must be listed if it is {@code listed} or the only one. */
    private record Choice(List<DependencyPolicy> fitting, List<Dependency> wanted) {}

    private final Destinations destinations;
    private final Log log;
    private final Map<Component, Choice> choices = new LinkedHashMap<>();
    private final DependencyPolicy common;

    /** {@code published} gives an artifact's latest release. */
    AdoptedDependencies(Destinations destinations, Function<Component, Optional<Artifact>> published, Log log) {
        this.destinations = destinations;
        this.log = log;
        List<Component> components = destinations.project().isEmpty()
                ? List.of()
                : destinations.project().select(List.of());
        List<Optional<Artifact>> releases = Parallel.map(components, published);
        for (int i = 0; i < components.size(); i++) {
            Component component = components.get(i);
            choices.put(
                    component,
                    releases.get(i).map(release -> keeping(release, component)).orElseGet(() -> fresh(component)));
        }
        // Of policies that fit equally many, the first is the default.
        this.common = ANY.stream()
                .min(Comparator.comparingLong(policy -> choices.values().stream()
                        .filter(choice -> !choice.fitting.contains(policy)
                                || (policy == DependencyPolicy.LISTED && !choice.wanted.isEmpty()))
                        .count()))
                .orElseThrow();
    }

    Optional<DependencyPolicy> ofProject() {
        return Optional.of(common).filter(policy -> policy != DependencyPolicy.DERIVED);
    }

    /** The keys that the artifact needs beside the project's. */
    Map<String, Object> keysOf(Component component) {
        Choice choice = requireNonNull(choices.get(component));
        DependencyPolicy policy = choice.fitting.contains(common) ? common : choice.fitting.get(0);
        Map<String, Object> keys = new LinkedHashMap<>();
        if (policy != common) {
            keys.put("dependencies", policy.toString());
        }
        if ((policy == DependencyPolicy.LISTED || choice.fitting.size() == 1) && !choice.wanted.isEmpty()) {
            keys.put(
                    "depends-on",
                    choice.wanted.stream().map(Dependency::toString).toList());
        }
        return keys;
    }

    private Choice keeping(Artifact release, Component component) {
        List<Dependency> has = release.config().dependencies();
        List<Dependency> declared =
                release.type() == ArtifactType.RULESFILE ? release.rules().dependencies() : List.of();
        List<String> partners = Stream.concat(
                        component.plugin().stream(), destinations.project().rulesOf(component).stream())
                .map(Component::likelyName)
                .toList();
        List<Dependency> derived = DependencyPolicy.DERIVED.choose(
                declared,
                partners.stream()
                        .map(name ->
                                new Dependency(new Need(name, release.config().version()), List.of()))
                        .toList());
        List<DependencyPolicy> fitting = ANY.stream()
                .filter(policy -> policy == DependencyPolicy.LISTED
                        || sameSet(has, policy == DependencyPolicy.DERIVED ? derived : declared))
                .toList();
        Set<String> own = component.siblings();
        if (has.stream().noneMatch(dependency -> own.contains(dependency.name()))) {
            return new Choice(fitting, has);
        }
        // A listed version of the project's own plugin would stay behind at its next release.
        if (fitting.size() > 1) {
            return new Choice(fitting.subList(0, fitting.size() - 1), List.of());
        }
        log.notice(component.likelyName()
                + " gets derived dependencies, so that they follow the project's next releases; its release "
                + release.config().version() + " has " + Words.list(has));
        return new Choice(
                List.of(DependencyPolicy.DERIVED),
                has.stream()
                        .filter(dependency -> !partners.contains(dependency.name()) && !declared.contains(dependency))
                        .toList());
    }

    /** Falco's own plugins, which a catalogue lists, are published with what their rules declare. */
    private Choice fresh(Component component) {
        List<Dependency> declared = declared(component);
        List<Dependency> wanted = DependencyPolicy.DERIVED.choose(declared, List.of());
        boolean isPaired = component.plugin().isPresent()
                || !destinations.project().rulesOf(component).isEmpty();
        boolean declaresShipped = wanted.size() < declared.size();
        if (isPaired) {
            boolean isCatalogued = destinations.project().catalogue().isPresent();
            return new Choice(
                    List.of(isCatalogued && !declaresShipped ? DependencyPolicy.DECLARED : DependencyPolicy.DERIVED),
                    List.of());
        }
        return new Choice(
                ANY.stream()
                        .filter(policy -> policy.choose(declared, List.of()).equals(wanted))
                        .toList(),
                List.of());
    }

    private static List<Dependency> declared(Component component) {
        try {
            return component.type() == ArtifactType.RULESFILE
                    ? component.contents().needs().dependencies()
                    : List.of();
        } catch (Failure unreadable) {
            // `fpub check`, which comes next, says what is wrong with the files.
            return List.of();
        }
    }

    private static boolean sameSet(List<Dependency> some, List<Dependency> others) {
        return ArtifactComparison.unordered(some).equals(ArtifactComparison.unordered(others));
    }
}
