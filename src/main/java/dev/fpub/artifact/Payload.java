package dev.fpub.artifact;

import static java.util.Objects.requireNonNull;

import dev.fpub.files.Limits;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one layer holds. A tar.gz that was given alone is kept as {@code archive} and published as it is; otherwise
 * the files are packed.
 */
public record Payload(
        ArtifactType type, List<PackedFile> files, @Nullable PackedFile archive) {
    /** Reads files, folders and archives. A folder is flattened, since old falcoctl releases mishandle folders. */
    public static Payload read(ArtifactType type, List<Path> paths, Log log) {
        List<PackedFile> files = new ArrayList<>();
        for (Path path : paths) {
            if (Files.isDirectory(path)) {
                files.addAll(readFolder(type, path, log));
                continue;
            }
            PackedFile file = PackedFile.of(path);
            if (!TarGz.isArchive(file)) {
                files.add(file);
            } else if (paths.size() == 1) {
                return new Payload(type, readArchive(type, file), file);
            } else {
                files.addAll(readArchive(type, file));
            }
        }
        return of(type, files);
    }

    public static Payload of(ArtifactType type, List<PackedFile> files) {
        Map<String, PackedFile> byName = new TreeMap<>();
        for (PackedFile file : files) {
            PackedFile flat = file.named(file.name().substring(file.name().lastIndexOf('/') + 1));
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

    private static List<PackedFile> readArchive(ArtifactType type, PackedFile archive) {
        List<PackedFile> files = TarGz.unpack(archive.origin(), archive.content(), type);
        if (files.isEmpty()) {
            throw Failure.refused(archive.origin() + " holds no file", "Pack it again with the files to publish.");
        }
        return files;
    }

    private static List<PackedFile> readFolder(ArtifactType type, Path folder, Log log) {
        List<PackedFile> files = new ArrayList<>();
        collect(type, folder, files, log);
        if (files.isEmpty()) {
            throw Failure.usage(
                    folder + " holds no " + (type == ArtifactType.RULESFILE ? ".yaml or .yml file" : "file"),
                    "Name the folder or the files to publish.");
        }
        return files;
    }

    private static void collect(ArtifactType type, Path folder, List<PackedFile> files, Log log) {
        try (Stream<Path> children = Files.list(folder)) {
            for (Path child : children.sorted().toList()) {
                String name = requireNonNull(child.getFileName()).toString();
                if (Files.isSymbolicLink(child)) {
                    log.notice("skipped the symlink " + child + "; name it to publish its target");
                } else if (name.startsWith(".")) {
                    log.debug("skipped the hidden " + child);
                } else if (Files.isDirectory(child)) {
                    collect(type, child, files, log);
                } else if (type == ArtifactType.RULESFILE && !PackedFile.isYaml(name)) {
                    log.notice("skipped " + child + ", which is not a .yaml or .yml file");
                } else {
                    files.add(PackedFile.of(child));
                }
            }
        } catch (IOException e) {
            throw Failure.disk("list", folder, e);
        }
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
}
