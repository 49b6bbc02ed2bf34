package dev.fpub.publishing.contents;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Reads the rules that a user names by a file, a folder, a tar.gz or a reference. */
public record RulesLocator(Stores stores, Log log) {
    public static boolean isReference(String name) {
        return !Files.exists(Path.of(name))
                && name.matches("(localhost|\\w[^/]*[.:][^/]*)/.+")
                && !PackedFile.isYaml(name)
                && !name.endsWith(".tar.gz");
    }

    /** Throws if a file cannot be read as rules. */
    public RulesFiles read(String name) {
        return readable(
                isReference(name)
                        ? published(Reference.parse(name))
                        : Payload.read(ArtifactType.RULESFILE, List.of(Path.of(name)), log)
                                .rules());
    }

    /** Returns the rules, or throws the first error that kept them from being read. */
    public static RulesFiles readable(RulesFiles rules) {
        rules.unreadable().stream().findFirst().ifPresent(unreadable -> {
            throw Failure.of(unreadable);
        });
        return rules;
    }

    private RulesFiles published(Reference reference) {
        Artifact artifact =
                Artifact.read(stores.open(reference.repository(), Stores.Access.READ), reference.selector());
        if (artifact.type() != ArtifactType.RULESFILE) {
            throw Failure.usage(reference + " is a " + artifact.type(), "Give a rulesfile.");
        }
        return artifact.rules();
    }
}
