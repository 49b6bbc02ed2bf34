package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Needs;
import dev.fpub.artifact.Version;
import dev.fpub.problem.Failure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Works out what each of a project's artifacts needs, from its files, fpub.yaml and the flags.
 *
 * @param flagged the requirements given with {@code --requires}
 */
public record NeedsResolver(Project project, Versions versions, List<Need> flagged) {
    public NeedsResolver {
        for (Need need : flagged) {
            Optional<ArtifactType> type = onlyTypeFor(need).filter(only -> !project.has(only));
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
        List<Dependency> all = new ArrayList<>(component.contents().needs().dependencies());
        all.addAll(component.spec().relations().needs().dependencies());
        if (component.type() == ArtifactType.PLUGIN
                && component.spec().relations().paired()) {
            project.rulesOf(component)
                    .forEach(rules -> together(component, rules)
                            .ifPresent(version -> all.add(Dependency.on(rules.name(), version))));
        }
        project.pluginOf(component).ifPresent(plugin -> {
            if (!component.spec().relations().paired()) {
                all.removeIf(dependency -> dependency.name().equals(plugin.name()));
            } else if (all.stream().noneMatch(dependency -> dependency.name().equals(plugin.name()))) {
                // The plugin goes first, so that falcoctl already has it when it meets it as another dependency's
                // alternative.
                together(component, plugin).ifPresent(version -> all.add(0, Dependency.on(plugin.name(), version)));
            }
        });
        return Dependency.highest(all).stream()
                .map(dependency -> new Dependency(
                        pinned(dependency.need()),
                        dependency.alternatives().stream().map(this::pinned).toList()))
                .toList();
    }

    private List<Need> stated(Component component) {
        Stream<Need> applicable =
                flagged.stream().filter(need -> onlyTypeFor(need).orElse(component.type()) == component.type());
        return Need.sorted(Stream.concat(component.spec().relations().needs().requirements().stream(), applicable)
                .toList());
    }

    /** The version at which both artifacts are released. Two that have different tags have none. */
    private Optional<Version> together(Component one, Component other) {
        return versions.of(one).filter(version -> versions.of(other).equals(Optional.of(version)));
    }

    /**
     * Raises a need for the project's own plugin to the released version. falcoctl fetches a need's exact tag, and the
     * minimum that the rules name may never have been published.
     */
    private Need pinned(Need need) {
        return project.plugins().stream()
                .filter(plugin -> plugin.name().equals(need.name()))
                .flatMap(plugin -> versions.of(plugin).stream())
                .filter(version -> need.semantic().filter(version::meets).isPresent())
                .findFirst()
                .map(version -> new Need(need.name(), version.toString()))
                .orElse(need);
    }
}
