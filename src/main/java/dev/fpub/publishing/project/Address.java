package dev.fpub.publishing.project;

import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Entry;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Where one artifact of a project is published.
 *
 * @param component empty for an artifact that only the index tells of
 */
public record Address(String name, ArtifactType type, Repository repository, Optional<Component> component) {

    /** Empty for an entry of a type that falcoctl does not know. */
    public static Optional<Address> of(Entry entry) {
        return ArtifactType.named(entry.type())
                .map(type -> new Address(entry.name(), type, entry.repository(), Optional.empty()));
    }

    public static Map<String, Repository> repositories(List<Address> addresses) {
        return addresses.stream().collect(Collectors.toMap(Address::name, Address::repository));
    }
}
