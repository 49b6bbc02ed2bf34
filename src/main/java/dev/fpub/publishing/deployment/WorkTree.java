package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.startup.Delivered;
import dev.fpub.publishing.startup.StandIns;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A project's artifacts as they are now, in the place of the published ones at any tag.
 *
 * @param rulesOf gives a rulesfile's rules, which for a comparison are those of a commit
 */
record WorkTree(Destinations destinations, Function<Component, RulesFiles> rulesOf) implements StandIns {
    @Override
    public Optional<Delivered> insteadOf(
            RulesName reference, Supplier<Optional<Repository>> repository, Location location) {
        return components()
                .filter(component -> reference
                        .repository()
                        .map(named -> isHomeOf(named, component))
                        .orElseGet(() -> component.likelyName().equals(reference.name())))
                .findFirst()
                .map(component -> delivered(component, location));
    }

    @Override
    public List<Delivered> lifted() {
        return components()
                .filter(component -> component.type() == ArtifactType.RULESFILE)
                .map(rules -> delivered(rules, Location.NOWHERE))
                .toList();
    }

    /** An artifact that is not built is taken from the registry. */
    private Stream<Component> components() {
        return destinations.project().components().stream()
                .filter(component ->
                        component.type() != ArtifactType.ASSET && component.isBuilt() && component.isReadable());
    }

    /** A staging registry or a mirror has it under another host, by the same path below that. */
    private boolean isHomeOf(Repository repository, Component component) {
        return destinations.find(component).equals(Optional.of(repository))
                || destinations
                        .project()
                        .index()
                        .entry(component.name())
                        .filter(entry -> entry.isAt(repository))
                        .isPresent()
                || (OfficialArtifact.at(repository).isEmpty()
                        && ("/" + repository.path())
                                .endsWith("/"
                                        + component
                                                .spec()
                                                .naming()
                                                .path()
                                                .orElse(Project.conventionalPath(component.type(), component.name()))));
    }

    private Delivered delivered(Component component, Location location) {
        Project project = destinations.project();
        Stream<Dependency> partners = Stream.concat(
                        project.pluginOf(component).stream(), project.rulesOf(component).stream())
                .filter(partner -> component.isPaired())
                .map(partner -> new Dependency(new Need(partner.likelyName(), Reference.LATEST), List.of()));
        Contents contents = component.contents();
        Map<String, Disk.Entry> files = component.type() == ArtifactType.RULESFILE
                ? Delivered.texts(rulesOf.apply(component), Node.Origin.OWN, location)
                : Map.of(
                        contents.binaries().get(0).file().name(),
                        new Disk.Library(component.name(), Optional.empty(), contents.binaries(), location));
        return new Delivered(
                component.name(),
                component.type(),
                Optional.empty(),
                "the work tree",
                Stream.concat(component.statedDependencies().stream(), partners).toList(),
                files,
                location);
    }
}
