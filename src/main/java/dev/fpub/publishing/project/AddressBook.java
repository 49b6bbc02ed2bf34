package dev.fpub.publishing.project;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Entry;
import dev.fpub.registry.oci.Repository;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Finds a project's artifacts for the commands that come after a push. None of them needs to be built. */
public record AddressBook(Destinations destinations) {

    /** The artifacts with the given names, or all. A name may be that of any entry of the index. */
    public List<Address> of(List<String> names) {
        Project project = destinations.project();
        Map<String, Supplier<Address>> own = new LinkedHashMap<>();
        List<Component> components = project.isEmpty() ? List.of() : project.select(List.of());
        for (Entry entry : project.index().valid().entries()) {
            boolean unbuiltPlugin = entry.type().equals(ArtifactType.PLUGIN.toString())
                    && !project.file().specs().containsKey(ArtifactType.PLUGIN)
                    && components.stream()
                            .anyMatch(rules -> rules.likelyName().equals(entry.name() + ArtifactNames.RULES_SUFFIX));
            if (components.isEmpty() || unbuiltPlugin || names.contains(entry.name())) {
                ArtifactType.named(entry.type()).ifPresent(type -> own.put(entry.name(), () -> listed(entry, type)));
            }
        }
        components.forEach(component -> own.put(component.likelyName(), () -> of(component)));

        if (own.isEmpty()) {
            throw Failure.usage(
                    RealPath.of(project.root())
                            + " is no project: it has no lib*.so, no rules/, no artifact in fpub.yaml and no index",
                    "Run this in the project's folder, or give -C DIR. Some commands take HOST/PATH instead.");
        }
        for (String name : names) {
            if (!own.containsKey(name)) {
                throw Failure.usage(
                        "the project has no artifact named '" + name + "'", Spelling.hintOrList(name, own.keySet()));
            }
        }
        return own.keySet().stream()
                .filter(name -> names.isEmpty() || names.contains(name))
                .map(name -> requireNonNull(own.get(name)).get())
                .toList();
    }

    /** The artifacts that a version or a git tag such as {@code web/v1.2.3} can be of, and that version. */
    public record Choice(List<Address> addresses, Version version) {}

    public Choice releasedBy(String versionOrTag, List<String> names) {
        List<Address> all = of(names);
        Optional<Version> bare = Version.ofTag(versionOrTag);
        Map<Address, Version> tagged = new LinkedHashMap<>();
        for (Address address : bare.isPresent() ? List.<Address>of() : all) {
            List<String> prefixes = address.component()
                    .map(new GitTags(destinations.project())::prefixes)
                    .orElseGet(() -> GitTags.usualPrefixes(
                            Stream.of(address.name(), address.name().replaceFirst("-rules$", ""))));
            GitTags.versionsIn(List.of(versionOrTag), prefixes)
                    .keySet()
                    .forEach(version -> tagged.put(address, version));
        }
        return tagged.isEmpty()
                ? new Choice(all, Version.parse(versionOrTag))
                : new Choice(
                        List.copyOf(tagged.keySet()), tagged.values().iterator().next());
    }

    /** Where only the path differs from convention, the index is right, since that is where users go. */
    /** Empty if the project has no such artifact, or nothing tells where it is published. */
    public Optional<Address> find(String name) {
        Project project = destinations.project();
        boolean isKnown = project.index().entry(name).isPresent()
                || project.components().stream()
                        .anyMatch(component -> component.likelyName().equals(name)
                                && (component.isBuilt()
                                        || component.spec().naming().name().isPresent())
                                && destinations.find(component).isPresent());
        return isKnown ? of(List.of(name)).stream().findFirst() : Optional.empty();
    }

    private Address of(Component component) {
        Repository repository = destinations
                .project()
                .index()
                .entry(component.name())
                .filter(entry -> component.spec().naming().path().isEmpty()
                        && destinations.pathBelowBase(entry).isPresent())
                .or(() -> destinations
                        .project()
                        .index()
                        .entry(component.name())
                        .filter(entry -> destinations.find(component).isEmpty()))
                .map(entry -> listed(entry, component.type()).repository())
                .orElseGet(() -> destinations.of(component));
        return new Address(component.name(), component.type(), repository, Optional.of(component));
    }

    private Address listed(Entry entry, ArtifactType type) {
        Optional<String> path = destinations.pathBelowBase(entry);
        Repository repository = destinations
                .explicit()
                .or(() -> destinations.project().file().registry().filter(any -> path.isPresent()))
                .map(base -> Repository.parse(
                        base + "/" + path.orElseGet(() -> Project.conventionalPath(type, entry.name()))))
                .orElseGet(entry::repository);
        return new Address(entry.name(), type, repository, Optional.empty());
    }
}
