package dev.fpub.publishing.artifact;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Slice;
import dev.fpub.base.files.Spool;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.registry.oci.Digest;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarConstants;
import org.apache.commons.compress.archivers.tar.TarUtils;

/** Reads a layer by falcoctl's rules: what falcoctl would fail on is refused here, and so is what is past a limit. */
public final class TarGz {
    private static final int RECORD = TarConstants.DEFAULT_RCDSIZE;
    private static final int BUFFER = 64 * 1024;

    private interface FileVisitor {
        void visit(String name, InputStream content) throws IOException;
    }

    private TarGz() {}

    /**
     * Whether a file is a tar.gz: by its content, as falcoctl decides, or by its name, so that a damaged archive is
     * refused rather than packed again.
     */
    public static boolean isArchive(PackedFile file) {
        if (file.name().endsWith(".tar.gz") || file.name().endsWith(".tgz")) {
            return true;
        }
        try (InputStream raw = file.content().open();
                InputStream in = new GZIPInputStream(raw)) {
            byte[] header = in.readNBytes(RECORD);
            return header.length == RECORD && TarUtils.verifyCheckSum(header);
        } catch (IOException | IllegalArgumentException notTarGz) {
            return false;
        }
    }

    /**
     * Unpacks an archive into temporary storage. The files' names are relative, and cannot leave the folder that they
     * are put in.
     */
    public static List<PackedFile> unpack(String origin, Content archive, ArtifactType type) {
        // All files share one spool, since each spool holds a file descriptor.
        Spool spool = new Spool();
        Map<String, long[]> ranges = new LinkedHashMap<>();
        AtomicLong offset = new AtomicLong();
        walk(origin, archive, type, (name, content) -> {
            long size = content.transferTo(spool);
            ranges.put(name, new long[] {offset.getAndAdd(size), size});
        });
        Content all = spool.content();
        return ranges.entrySet().stream()
                .map(file -> new PackedFile(
                        file.getKey(),
                        origin + "!" + file.getKey(),
                        new Slice(all, file.getValue()[0], file.getValue()[1])))
                .toList();
    }

    /** The digest of each file, by name. */
    public static Map<String, Digest> fingerprint(String origin, Content archive, ArtifactType type) {
        Map<String, Digest> digests = new TreeMap<>();
        walk(origin, archive, type, (name, content) -> digests.put(name, Digest.of(content)));
        return digests;
    }

    private static void walk(String origin, Content archive, ArtifactType type, FileVisitor visitor) {
        try (InputStream raw = archive.open();
                InputStream gzip = new BufferedInputStream(new GZIPInputStream(new Refilling(raw), BUFFER), BUFFER);
                StrictTar tar = new StrictTar(gzip)) {
            Set<String> folders = new HashSet<>(Set.of(""));
            long unpacked = 0;
            for (TarArchiveEntry entry = tar.getNextEntry(); entry != null; entry = tar.getNextEntry()) {
                unpacked += Math.min(Math.max(entry.getSize(), entry.getRealSize()), Long.MAX_VALUE / 2);
                if (unpacked > type.unpackedLimit()) {
                    throw new IOException(
                            "it unpacks to more than the limit of " + Limits.describe(type.unpackedLimit()));
                }
                String name = installedName(entry);
                if (entry.isDirectory()) {
                    for (String folder = name; folders.add(folder); ) {
                        folder = parent(folder);
                    }
                } else if (name.isEmpty() || folders.contains(name) || !folders.contains(parent(name))) {
                    throw new IOException(
                            "the file '" + entry.getName() + "' has no folder entry before it, or has a folder's name");
                } else {
                    visitor.visit(name, tar);
                }
            }
            // Reading past the tar's padding makes gzip check its length and checksum.
            if (gzip.readNBytes(Limits.MANIFEST_BYTES).length == Limits.MANIFEST_BYTES) {
                throw new IOException("it goes on long after its last entry");
            }
        } catch (IOException | IllegalArgumentException e) {
            String reason = e instanceof EOFException ? "it is cut short" : e.getMessage();
            throw FindingId.ARCHIVE_INVALID.failure(
                    Location.of(origin),
                    "falcoctl cannot unpack this archive: " + reason,
                    "Give fpub the files themselves, or pack a tar.gz with regular files only.");
        }
    }

    private static String installedName(TarArchiveEntry entry) throws IOException {
        byte kind = entry.getLinkFlag();
        if (entry.getName().contains("..") || entry.getName().contains("\0")) {
            throw new IOException("the entry '" + entry.getName() + "' has '..' or a NUL in its name");
        }
        if (entry.isSymbolicLink() || entry.isLink()) {
            throw new IOException("the entry '" + entry.getName() + "' is a link");
        }
        if (kind != TarConstants.LF_NORMAL && kind != TarConstants.LF_OLDNORM && kind != TarConstants.LF_DIR) {
            throw new IOException("the entry '" + entry.getName() + "' is neither a file nor a folder");
        }
        return Stream.of(entry.getName().split("/"))
                .filter(part -> !part.isEmpty() && !part.equals("."))
                .collect(joining("/"));
    }

    private static String parent(String name) {
        return name.substring(0, Math.max(0, name.lastIndexOf('/')));
    }

    /** Always claims to have more bytes, since the JDK looks for a further gzip member only then. */
    private static final class Refilling extends FilterInputStream {
        Refilling(InputStream in) {
            super(in);
        }

        @Override
        public int available() {
            return 1;
        }
    }
}
