package dev.fpub.publishing.artifact;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.lang.rules.RulesFiles;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What one layer holds. A tar.gz that was given alone is kept as {@code archive} and published as it is; otherwise
 * the files are packed.
 */
public record Payload(
        ArtifactType type, List<PackedFile> files, @Nullable PackedFile archive) {
    /** Reads files, folders and archives. */
    public static Payload read(ArtifactType type, List<Path> paths, Log log) {
        return of(GivenFiles.read(type, paths, log).noticingLinks(log));
    }

    public static Payload of(GivenFiles given) {
        return given.archive() == null
                ? of(given.type(), given.files())
                : new Payload(given.type(), given.files(), given.archive());
    }

    /** Folders are flattened, since old falcoctl releases mishandle them. */
    public static Payload of(ArtifactType type, List<PackedFile> files) {
        Map<String, PackedFile> byName = new TreeMap<>();
        for (PackedFile file : files) {
            PackedFile flat = file.named(file.baseName());
            if (flat.name().contains("..")) {
                throw Failure.refused(
                        file.origin() + ": falcoctl cannot install a file with '..' in its name", "Rename the file.");
            }
            PackedFile other = byName.put(flat.name(), flat);
            if (other != null && !other.origin().equals(file.origin())) {
                throw Failure.refused(
                        other.origin() + " and " + file.origin() + " would both be installed as " + flat.name(),
                        "Rename one of them.");
            }
        }
        if (files.size() > Limits.ARCHIVE_ENTRIES
                || files.stream().mapToLong(file -> file.content().size()).sum() > type.unpackedLimit()) {
            throw Failure.refused(
                    files.get(0).origin() + ": a " + type + " has a limit of " + Limits.ARCHIVE_ENTRIES + " files and "
                            + Limits.describe(type.unpackedLimit()),
                    "Check that these are the right files, or split them over several artifacts.");
        }
        return new Payload(type, List.copyOf(byName.values()), null);
    }

    /** Whether packing takes about as long as a request to a registry, or longer. */
    public boolean isLarge() {
        return files.stream().mapToLong(file -> file.content().size()).sum() > 4 << 20;
    }

    public String origin() {
        return archive != null ? archive.origin() : files.get(0).origin();
    }

    /** The layer's file name, which falcoctl downloads it to. It never depends on a folder's name. */
    String title() {
        if (archive != null) {
            return archive.name();
        }
        String stem = files.get(0).name().replaceFirst("\\..*", "");
        return (stem.isEmpty() ? type.toString() : stem) + ".tar.gz";
    }

    public RulesFiles rules() {
        return archive() == null ? RulesFiles.read(files()) : RulesFiles.readArchived(files());
    }
}
