package dev.fpub.publishing.artifact;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes unpacked files below a folder, and nowhere else. */
public final class Extraction {
    private Extraction() {}

    /**
     * Writes the files and returns their paths. A link that is already there is replaced or refused, never followed.
     */
    public static List<Path> into(Path folder, List<PackedFile> files, ArtifactType type) {
        files.forEach(file -> refuseLinkedFolders(folder, file));
        List<Path> written = new ArrayList<>();
        for (PackedFile file : files) {
            Path target = folder.resolve(file.name());
            AtomicFile.replace(target, file.content());
            if (type == ArtifactType.PLUGIN) {
                boolean unused = target.toFile().setExecutable(true, false);
            }
            written.add(target);
        }
        return written;
    }

    private static void refuseLinkedFolders(Path folder, PackedFile file) {
        for (Path parent = Path.of(file.name()).getParent(); parent != null; parent = parent.getParent()) {
            if (Files.isSymbolicLink(folder.resolve(parent))) {
                throw Failure.refused(
                        folder.resolve(parent) + " is a symlink, and " + file.name() + " would be written through it",
                        "Remove the link, or use another --output folder.");
            }
        }
    }
}
