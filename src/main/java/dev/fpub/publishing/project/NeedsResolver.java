package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.publishing.artifact.ArtifactType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Works out what each of a project's artifacts needs, from its files, fpub.yaml and the flags.
 *
 * @param flagged the requirements given with {@code --requires}
 */
public record NeedsResolver(Partners partners, List<Need> flagged) {
    public NeedsResolver {
        for (Need need : flagged) {
            Optional<ArtifactType> type =
                    onlyTypeFor(need).filter(only -> !partners.project().has(only));
            if (type.isPresent()) {
                throw Failure.usage(
                        "--requires " + need + " is for a " + type.get() + ", and the project has none",
                        "Leave the flag out, or state it under an artifact's `requires` in fpub.yaml.");
            }
        }
    }

    /** Falco's own requirements each concern one type of artifact. Any other is published on all. */
    private static Optional<ArtifactType> onlyTypeFor(Need need) {
        return need.name().equals(Need.PLUGIN_API)
                ? Optional.of(ArtifactType.PLUGIN)
                : Optional.of(ArtifactType.RULESFILE)
                        .filter(rules -> need.name().startsWith("engine_version"));
    }

    public Versions versions() {
        return partners.versions();
    }

    public Needs of(Component component) {
        return new Needs(requirements(component), dependencies(component));
    }

    /** A stated API version is kept even if the binary disagrees, so that the plugin's check can report it. */
    public List<Need> requirements(Component component) {
        List<Need> stated = stated(component);
        List<Need> read = component.contents().needs().requirements().stream()
                .filter(need -> !need.name().equals(Need.PLUGIN_API)
                        || stated.stream().noneMatch(other -> other.name().equals(need.name())))
                .toList();
        return Need.highest(Stream.concat(read.stream(), stated.stream()).toList());
    }

    private List<Dependency> dependencies(Component component) {
        Project project = partners.project();
        List<Dependency> all = new ArrayList<>(component.statedDependencies());
        if (component.dependencyPolicy() != DependencyPolicy.DERIVED) {
            return all;
        }
        if (component.type() == ArtifactType.PLUGIN && component.isPaired()) {
            project.rulesOf(component)
                    .forEach(rules -> partners.versionOf(rules, component, Optional.empty())
                            .ifPresent(version -> all.add(Dependency.on(rules.name(), version))));
        }
        project.pluginOf(component).ifPresent(plugin -> {
            if (component.isPaired()
                    && all.stream().noneMatch(dependency -> dependency.name().equals(plugin.likelyName()))) {
                // The plugin goes first, so that falcoctl already has it when it meets it as another dependency's
                // alternative.
                partners.versionOf(plugin, component, Optional.empty())
                        .ifPresent(version -> all.add(0, Dependency.on(plugin.name(), version)));
            }
        });
        return Dependency.highest(all).stream()
                .map(dependency -> new Dependency(
                        pinned(dependency.need(), component),
                        dependency.alternatives().stream()
                                .map(need -> pinned(need, component))
                                .toList()))
                .toList();
    }

    private List<Need> stated(Component component) {
        Stream<Need> applicable =
                flagged.stream().filter(need -> onlyTypeFor(need).orElse(component.type()) == component.type());
        return Need.sorted(Stream.concat(component.spec().relations().needs().requirements().stream(), applicable)
                .toList());
    }

    /**
     * Raises a need for the project's own plugin to a released version. falcoctl fetches a need's exact tag, and the
     * minimum that the rules name may never have been published.
     */
    private Need pinned(Need need, Component dependant) {
        return partners.project().plugins().stream()
                .filter(plugin -> plugin.likelyName().equals(need.name())
                        && need.semantic().isPresent())
                .filter(plugin -> dependant.isPaired()
                        || !dependant.plugin().equals(Optional.of(plugin))
                        || dependant.spec().relations().needs().dependencies().stream()
                                .noneMatch(listed -> listed.need().equals(need)))
                .flatMap(plugin -> partners.versionOf(plugin, dependant, need.semantic()).stream())
                .findFirst()
                .map(version -> new Need(need.name(), version.toString()))
                .orElse(need);
    }
}
