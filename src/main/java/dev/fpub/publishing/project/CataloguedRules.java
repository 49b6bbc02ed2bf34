package dev.fpub.publishing.project;

import dev.fpub.base.version.Dependency;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Catalogue;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The rulesfiles of a project whose registry.yaml lists them, as that of falcosecurity/rules does. */
final class CataloguedRules {
    private CataloguedRules() {}

    /** Empty if the catalogue lists none. Items under {@code rulesfiles} add their keys to the entries of their names. */
    static Optional<List<ArtifactSpec>> specs(Catalogue catalogue, ProjectFile file) {
        List<ArtifactSpec> stated = new ArrayList<>(file.specs().getOrDefault(ArtifactType.RULESFILE, List.of()));
        Set<String> absent = catalogue.absentPaths();
        List<ArtifactSpec> specs = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Catalogue.Registration entry : catalogue.rulesfiles()) {
            Optional<ArtifactSpec> own = stated.stream()
                    .filter(spec -> spec.naming().name().equals(Optional.of(entry.name())))
                    .findFirst();
            // The check of the catalogue reports the entries that are passed over here.
            boolean isSound = Dependency.isName(entry.name()) && !entry.path().isEmpty() && names.add(entry.name());
            if (isSound && (own.isPresent() || (entry.isMaintained() && !absent.contains(entry.path())))) {
                own.ifPresent(stated::remove);
                String path = Path.of(file.layout().catalogue().orElseThrow())
                        .resolveSibling(entry.path())
                        .toString();
                specs.add(own.orElse(ArtifactSpec.conventional(ArtifactType.RULESFILE))
                        .catalogued(entry.name(), new ArtifactSpec.Source(Optional.empty(), path, entry.location())));
            }
        }
        return specs.isEmpty()
                ? Optional.empty()
                : Optional.of(Stream.concat(specs.stream(), stated.stream()).toList());
    }
}
