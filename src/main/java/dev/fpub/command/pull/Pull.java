package dev.fpub.command.pull;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Extraction;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * The job of {@code fpub pull}: fetches artifacts, and unpacks them as falcoctl does.
 *
 * @param platform the build of a plugin to take; without one, the build for Linux on this processor
 */
public record Pull(Network network, Optional<Platform> platform, Path folder, Log log) {
    /** An artifact, the image that was taken from it, and the files that were written. */
    public record Pulled(Repository repository, Artifact artifact, Artifact.Image image, List<Path> files) {}

    private record Fetched(Repository repository, Artifact artifact, Artifact.Image image, List<PackedFile> files) {}

    /** Fetches all artifacts before it unpacks any, so a failed download leaves the folder as it was. */
    public List<Pulled> run(List<Reference> references) {
        return Parallel.map(references, this::fetch).stream().map(this::unpack).toList();
    }

    private Fetched fetch(Reference reference) {
        Platform wanted = platform.orElse(new Platform("linux", Platform.host().architecture()));
        Artifact artifact =
                Artifact.read(network.open(reference.repository(), Stores.Access.READ), reference.selector());
        Artifact.Image image = artifact.imageFor(wanted)
                .or(() -> artifact.imageFor(wanted.canonical()))
                .orElseThrow(() -> Failure.refused(
                        reference + " is not published for " + wanted,
                        "Give --platform with one of " + artifact.platforms() + "."));
        return new Fetched(reference.repository(), artifact, image, artifact.files(image));
    }

    private Pulled unpack(Fetched fetched) {
        Artifact artifact = fetched.artifact();
        List<Path> files = Extraction.into(folder, fetched.files(), artifact.type());
        log.step("pulled " + fetched.repository().at(artifact.digest()));
        return new Pulled(fetched.repository(), artifact, fetched.image(), files);
    }
}
