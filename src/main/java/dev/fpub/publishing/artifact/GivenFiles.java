package dev.fpub.publishing.artifact;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The files that some paths lead to, in the order of the paths. A folder's or an archive's are in the order of their
 * own paths.
 *
 * @param archive the tar.gz that they are from, if it was the only path
 * @param skippedLinks the symlinks in a folder that would have counted as regular files or folders
 */
public record GivenFiles(
        ArtifactType type, List<PackedFile> files, @Nullable PackedFile archive, List<Path> skippedLinks) {

    public static GivenFiles read(ArtifactType type, List<Path> paths, Log log) {
        GivenFiles given = new GivenFiles(type, new ArrayList<>(), null, new ArrayList<>());
        for (Path path : paths) {
            if (Files.isDirectory(path)) {
                given.files.addAll(given.readFolder(path, log));
                continue;
            }
            PackedFile file = PackedFile.of(path).unlessPointer();
            if (!TarGz.isArchive(file)) {
                given.files.add(file);
            } else if (paths.size() == 1) {
                return new GivenFiles(type, given.readArchive(file), file, List.of());
            } else {
                given.readArchive(file).stream()
                        .filter(each -> !each.isMacMetadata())
                        .forEach(given.files::add);
            }
        }
        return given;
    }

    /** The files that hold rules, each once, in the order that they were given in. */
    public List<PackedFile> rulesInOrder() {
        Map<String, PackedFile> byOrigin = new LinkedHashMap<>();
        files.stream()
                .filter(file -> archive == null || files.size() == 1 || file.isYaml())
                .forEach(file ->
                        byOrigin.putIfAbsent(Path.of(file.origin()).normalize().toString(), file));
        return archive == null ? List.copyOf(byOrigin.values()) : inPathOrder(byOrigin.values());
    }

    private List<PackedFile> readArchive(PackedFile file) {
        List<PackedFile> unpacked = TarGz.unpack(file.origin(), file.content(), type);
        if (unpacked.isEmpty()) {
            throw Failure.refused(file.origin() + " holds no file", "Pack it again with the files to publish.");
        }
        return unpacked.stream().map(PackedFile::unlessPointer).toList();
    }

    private List<PackedFile> readFolder(Path folder, Log log) {
        List<PackedFile> found = new ArrayList<>();
        collect(folder, found, log);
        if (found.isEmpty()) {
            throw Failure.usage(
                    folder + " holds no " + (type == ArtifactType.RULESFILE ? ".yaml or .yml file" : "file")
                            + (skippedLinks.isEmpty() ? "" : " that is not a symlink"),
                    "Name the folder or the files to publish.");
        }
        return inPathOrder(found);
    }

    private void collect(Path folder, List<PackedFile> found, Log log) {
        try (Stream<Path> children = Files.list(folder)) {
            for (Path child : children.sorted().toList()) {
                String name = requireNonNull(child.getFileName()).toString();
                boolean wanted = type != ArtifactType.RULESFILE || PackedFile.isYaml(name);
                if (name.startsWith(".")) {
                    log.debug("skipped the hidden " + child);
                } else if (!wanted && !Files.isDirectory(child)) {
                    log.notice("skipped " + child + ", which is not a .yaml or .yml file");
                } else if (Files.isSymbolicLink(child)) {
                    skippedLinks.add(child);
                } else if (Files.isDirectory(child)) {
                    collect(child, found, log);
                } else {
                    found.add(PackedFile.of(child).unlessPointer());
                }
            }
        } catch (IOException e) {
            throw Failure.disk("list", folder, e);
        }
    }

    /** Tells of the skipped symlinks, where no check will. */
    public GivenFiles noticingLinks(Log log) {
        skippedLinks.forEach(link -> log.notice("skipped the symlink " + link + "; name it to publish its target"));
        return this;
    }

    private static List<PackedFile> inPathOrder(Collection<PackedFile> files) {
        return files.stream().sorted(Comparator.comparing(PackedFile::origin)).toList();
    }
}
