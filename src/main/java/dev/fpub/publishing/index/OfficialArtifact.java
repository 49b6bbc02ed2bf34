package dev.fpub.publishing.index;

import dev.fpub.lang.falco.Table;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** An entry of Falco's official index, which every falcoctl has, and the file that it installs. */
public record OfficialArtifact(String name, ArtifactType type, Repository repository, String file) {
    public static final String INDEX_NAME = "falcosecurity";
    public static final String INDEX_URL = "https://falcosecurity.github.io/falcoctl/index.yaml";

    /** What Falco's packages and its Helm chart keep in the folder that rules are installed into. */
    private static final Set<String> PACKAGED_FILES = Set.of("falco.yaml", "falco_rules.local.yaml");

    private static final List<OfficialArtifact> ALL = Table.rows("official-artifacts").stream()
            .map(row -> new OfficialArtifact(
                    row[0], ArtifactType.named(row[1]).orElseThrow(), Repository.parse(row[2]), row[3]))
            .toList();

    public static Optional<OfficialArtifact> named(String name) {
        return ALL.stream().filter(artifact -> artifact.name.equals(name)).findFirst();
    }

    public static Optional<OfficialArtifact> at(Repository repository) {
        return ALL.stream()
                .filter(artifact -> artifact.repository.equals(repository))
                .findFirst();
    }

    /** By its name or by its repository, whichever is given. */
    public static Optional<OfficialArtifact> of(RulesName given) {
        return given.repository().map(OfficialArtifact::at).orElseGet(() -> named(given.name()));
    }

    public static List<String> names() {
        return ALL.stream().map(OfficialArtifact::name).toList();
    }

    /** Only a plugin adds fields, so a dependency on any other official artifact excuses no unknown field. */
    public static boolean mayBePlugin(String name) {
        return named(name).map(official -> official.type == ArtifactType.PLUGIN).orElse(true);
    }

    public static Optional<OfficialArtifact> installing(String file) {
        return ALL.stream().filter(artifact -> artifact.file.equals(file)).findFirst();
    }

    public static boolean isPackagedFile(String file) {
        return PACKAGED_FILES.contains(file);
    }
}
