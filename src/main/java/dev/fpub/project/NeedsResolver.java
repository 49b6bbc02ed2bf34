package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The requirements and dependencies that a component is published with. {@code flagged} is {@code --requires}. */
public record NeedsResolver(Project project, Versions versions, List<Need> flagged) {
    /** A stated API version stays even if the binary disagrees, so that the check can say so. */
    public List<Need> requirements(Component component) {
        List<Need> stated = stated(component);
        List<Need> read = component.contents().requirements().stream()
                .filter(need -> !need.name().equals(Need.PLUGIN_API)
                        || stated.stream().noneMatch(other -> other.name().equals(need.name())))
                .toList();
        return Need.highest(Stream.concat(read.stream(), stated.stream()).toList());
    }

    public List<Dependency> dependencies(Component component) {
        List<Dependency> all = new ArrayList<>(component.contents().dependencies());
        all.addAll(component.spec().dependsOn());
        if (component.type() == ArtifactType.PLUGIN && component.spec().paired()) {
            project.rulesOf(component)
                    .forEach(rules -> together(component, rules)
                            .ifPresent(version -> all.add(Dependency.on(rules.name(), version))));
        }
        project.pluginOf(component).ifPresent(plugin -> {
            if (!component.spec().paired()) {
                all.removeIf(dependency -> dependency.name().equals(plugin.name()));
            } else if (all.stream().noneMatch(dependency -> dependency.name().equals(plugin.name()))) {
                // First, so that falcoctl already has the plugin when it meets it as another's alternative.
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
        Stream<Need> applicable = flagged.stream()
                .filter(need -> component.type()
                        == (need.name().equals(Need.PLUGIN_API) ? ArtifactType.PLUGIN : ArtifactType.RULESFILE));
        return Need.sorted(
                Stream.concat(component.spec().requires().stream(), applicable).toList());
    }

    /** The version that both are released at; none for two that have tags of their own. */
    private Optional<Version> together(Component one, Component other) {
        return versions.of(one).filter(version -> versions.of(other).equals(Optional.of(version)));
    }

    /** falcoctl fetches a need's exact tag, and the minimum that the rules name may never have been published. */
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
