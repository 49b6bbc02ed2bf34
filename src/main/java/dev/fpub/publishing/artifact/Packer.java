package dev.fpub.publishing.artifact;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Spool;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.attribute.FileTime;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveOutputStream;
import org.apache.commons.io.IOUtils;

/** Turns a release into an artifact whose digest depends on nothing but its content. */
public final class Packer {
    private final Optional<Instant> sourceDate;
    private final Memo<Payload, Blob> layers = new Memo<>(this::inTurn);
    /** Each large layer uses all the cores, so they take turns. */
    private final Semaphore turn = new Semaphore(0, true);

    private final AtomicBoolean begun = new AtomicBoolean();

    /** {@code sourceDate} is {@code SOURCE_DATE_EPOCH}, the only time that is ever recorded. */
    public Packer(Optional<Instant> sourceDate) {
        this.sourceDate = sourceDate;
    }

    /** Queues a layer before the rest of the release is known. A large one waits for {@link #begin}. */
    public void prepare(Payload payload) {

        layers.prepare(payload);
    }

    /** Lets large layers have the cores. Asking for a layer does that too. */
    public void begin() {
        if (!begun.getAndSet(true)) {
            turn.release();
        }
    }

    public Blob layer(Payload payload) {
        begin();
        return layers.get(payload);
    }

    public static Blob config(Release release) {
        return Blob.of(release.type().configMediaType(), release.config().bytes());
    }

    public Artifact pack(Release release) {
        release.variants().forEach(variant -> prepare(variant.payload()));

        Map<String, String> annotations = new TreeMap<>(release.annotations());
        sourceDate.ifPresent(time -> annotations.put(Annotations.CREATED, time.toString()));
        Blob config = config(release);
        List<Blob> blobs = new ArrayList<>(List.of(config));
        List<Artifact.Image> images = new ArrayList<>();
        for (Release.Variant variant : release.variants()) {
            Blob layer = layer(variant.payload());
            blobs.add(layer);
            images.add(new Artifact.Image(
                    variant.platform(),
                    Manifest.image(config.descriptor(), List.of(layer.descriptor()), annotations),
                    release.config()));
        }
        images.sort(Comparator.comparing(Artifact.Image::label));
        Manifest root = release.type() == ArtifactType.PLUGIN
                ? Manifest.index(
                        images.stream()
                                .map(image -> image.manifest().descriptor().on(requireNonNull(image.platform())))
                                .toList(),
                        annotations)
                : images.get(0).manifest();
        return new Artifact(release.type(), root, images, BlobSource.of(blobs));
    }

    private Blob inTurn(Payload payload) {
        if (!payload.isLarge()) {
            return compress(payload);
        }
        turn.acquireUninterruptibly();
        try {
            return compress(payload);
        } finally {
            turn.release();
        }
    }

    private Blob compress(Payload payload) {
        Spool spool = new Spool();
        MessageDigest hash = Digest.newHash();
        OutputStream out = new DigestOutputStream(spool, hash);
        try {
            PackedFile archive = payload.archive();
            if (archive != null) {
                copy(archive, out);
            } else {
                writeTar(payload, out);
            }
        } catch (IOException e) {
            // The tar library wraps what the spool throws for a disk that is full or cannot be written.
            throw e.getCause() instanceof Failure failure ? failure : Failure.disk("pack", payload.origin(), e);
        }
        Content content = spool.content();
        return new Blob(
                new Descriptor(payload.type().layerMediaType(), Digest.of(hash), content.size())
                        .annotated(Annotations.TITLE, payload.title()),
                content);
    }

    private void writeTar(Payload payload, OutputStream out) throws IOException {
        try (TarArchiveOutputStream tar = new TarArchiveOutputStream(new ParallelGzip(out), UTF_8.name())) {
            tar.setLongFileMode(TarArchiveOutputStream.LONGFILE_POSIX);
            tar.setBigNumberMode(TarArchiveOutputStream.BIGNUMBER_POSIX);
            tar.setAddPaxHeadersForNonAsciiNames(true);
            for (PackedFile file : payload.files()) {
                TarArchiveEntry entry = new TarArchiveEntry(file.name());
                entry.setSize(file.content().size());
                entry.setMode(payload.type().fileMode());
                entry.setLastModifiedTime(FileTime.from(sourceDate.orElse(Instant.EPOCH)));
                tar.putArchiveEntry(entry);
                copy(file, tar);
                tar.closeArchiveEntry();
            }
        }
    }

    private static void copy(PackedFile file, OutputStream out) throws IOException {
        try (InputStream in = file.content().open()) {
            IOUtils.copy(in, out, 64 * 1024);
        }
    }
}
