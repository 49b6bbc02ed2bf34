package dev.fpub.publishing.project;

import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Works out what the index and the annotations say about a project's artifacts. {@code flagged} is from flags, and
 * overrides fpub.yaml.
 */
public record Descriptions(Project project, Metadata flagged) {
    private static final int GHCR_DESCRIPTION_LIMIT = 512;

    public Metadata stated(Component component) {
        return flagged.or(component.spec().metadata())
                .or(project.catalogued(component.likelyName())
                        .map(Catalogue.Description::metadata)
                        .orElse(Metadata.NONE))
                .or(project.file().metadata());
    }

    /** The metadata that follows from the repository itself. It has no maintainers, since those are never guessed. */
    public Metadata derived(String name, String description) {
        String url = project.remote().map(Remote::url).orElse("");
        List<Path> folders = Stream.concat(Stream.of(project.root()), project.checkout().map(Checkout::top).stream())
                .toList();
        return new Metadata(
                description,
                url,
                List.of(name),
                Licenses.of(folders),
                List.of(),
                url.isEmpty() ? List.of() : List.of(url));
    }

    private Metadata derived(Component component) {
        return derived(component.name(), description(component));
    }

    public EntryEdit entry(Component component, Repository repository) {
        return signed(
                EntryEdit.of(component.name(), component.type(), repository, stated(component), derived(component)));
    }

    private EntryEdit signed(EntryEdit edit) {
        return project.catalogued(edit.name())
                .map(listed -> listed.signed(edit))
                .orElse(edit);
    }

    /** The entry for an artifact that is not built here. Its annotations stand in for its files. */
    public EntryEdit entry(Address address, Map<String, String> annotations) {
        return signed(EntryEdit.of(
                address.name(),
                address.type(),
                address.repository(),
                address.component()
                        .map(this::stated)
                        .orElseGet(() -> flagged.or(project.file().metadata())),
                derived(address.name(), annotations.getOrDefault(Annotations.DESCRIPTION, ""))));
    }

    public Map<String, String> annotations(Component component, Version version, Optional<String> source) {
        Metadata metadata = stated(component).or(derived(component));
        StringBuilder description = new StringBuilder();
        metadata.description().codePoints().limit(GHCR_DESCRIPTION_LIMIT).forEach(description::appendCodePoint);
        Map<String, String> annotations = new TreeMap<>(Map.of(
                Annotations.SOURCE,
                        source.or(() -> project.remote().map(Remote::url)).orElse(""),
                Annotations.REVISION, project.commit().orElse(""),
                Annotations.VERSION, version.toString(),
                Annotations.DESCRIPTION, description.toString(),
                Annotations.LICENSES, metadata.license()));
        annotations.values().removeIf(String::isEmpty);
        return annotations;
    }

    private String description(Component component) {
        if (component.type() == ArtifactType.PLUGIN) {
            return component.isBuilt()
                    ? component
                            .contents()
                            .info()
                            .map(info -> info.description().strip())
                            .orElse("")
                    : "";
        }
        return project.pluginOf(component)
                .map(plugin -> "Rules for the " + plugin.likelyName() + " plugin")
                .orElse("");
    }
}
