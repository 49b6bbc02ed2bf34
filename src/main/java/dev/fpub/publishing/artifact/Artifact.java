package dev.fpub.publishing.artifact;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.registry.oci.BlobSource;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A Falco artifact, freshly packed or read from a store. Layers are fetched only when asked for. */
public record Artifact(ArtifactType type, Manifest root, List<Image> images, BlobSource blobs) {
    /** One manifest with its config. Only the children of an index have a platform. */
    public record Image(@Nullable Platform platform, Manifest manifest, Config config) {
        /** The first layer, which is the only one that falcoctl reads. */
        public Descriptor layer() {
            return manifest.layers().get(0);
        }

        public String label() {
            return platform == null ? "any platform" : platform.toString();
        }
    }

    public static Artifact read(Store store, String tagOrDigest) {
        return find(store, tagOrDigest).orElseThrow(() -> notFound(store, tagOrDigest));
    }

    public static Optional<Artifact> find(Store store, String tagOrDigest) {
        return store.manifest(tagOrDigest).map(root -> read(store, root));
    }

    public static Artifact read(Store store, Manifest root) {
        Reference origin = store.repository().at(root.digest());
        List<Descriptor> children = root.children();
        if (root.isIndex() && (children.isEmpty() || children.size() > Limits.PLATFORMS)) {
            throw Failure.damaged(origin + " lists " + children.size() + " manifests; from 1 to the limit of "
                    + Limits.PLATFORMS + " are expected");
        }
        List<Manifest> manifests =
                root.isIndex() ? Parallel.map(children, child -> store.manifest(child)) : List.of(root);
        List<ArtifactType> types =
                manifests.stream().map(manifest -> typeOf(manifest, origin)).toList();
        Memo<Descriptor, Config> configs = new Memo<>(blob -> Config.parse(store.document(blob), origin));
        manifests.forEach(manifest -> configs.prepare(manifest.config()));
        List<Image> images = new ArrayList<>();
        for (int i = 0; i < manifests.size(); i++) {
            Manifest manifest = manifests.get(i);
            images.add(new Image(
                    root.isIndex() ? children.get(i).platform() : null, manifest, configs.get(manifest.config())));
        }
        return new Artifact(types.get(0), root, images, store);
    }

    /** Whether a manifest is whole, and is of something else, such as a container image. */
    public static boolean isForeign(Store store, Manifest root) {
        return Stream.of(root)
                .flatMap(any -> root.isIndex()
                        ? root.children().stream()
                                .limit(1)
                                .flatMap(child -> store.manifest(child.digest().toString()).stream())
                        : Stream.of(root))
                .anyMatch(manifest -> manifest.layers().stream()
                        .noneMatch(
                                layer -> ArtifactType.ofLayer(layer.mediaType()).isPresent()));
    }

    private static ArtifactType typeOf(Manifest manifest, Reference origin) {
        String mediaType = manifest.layers().stream()
                .map(Descriptor::mediaType)
                .findFirst()
                .orElse("no layer");
        return ArtifactType.ofLayer(mediaType)
                .orElseThrow(() -> Failure.damaged(origin + " is not a Falco artifact: it has " + mediaType
                        + " where a plugin, rulesfile or asset layer is expected"));
    }

    private static Failure notFound(Store store, String tagOrDigest) {
        return Failure.unavailable(
                store.repository() + (tagOrDigest.contains(":") ? "@" : ":") + tagOrDigest + " was not found",
                "Check the reference; `fpub tags " + store.repository() + "` lists what is there.");
    }

    public Config config() {
        return images.get(0).config();
    }

    public Digest digest() {
        return root.digest();
    }

    /** The image that falcoctl chooses on the given platform. */
    public Optional<Image> imageFor(Platform platform) {
        return images.stream()
                .filter(image -> !root.isIndex() || platform.equals(image.platform()))
                .findFirst();
    }

    public List<Platform> platforms() {
        return images.stream().map(Image::platform).filter(Objects::nonNull).toList();
    }

    /** The files of the first platform, which for rules and assets is the only one. */
    public List<PackedFile> files() {
        return files(images.get(0));
    }

    public List<PackedFile> files(Image image) {
        return TarGz.unpack(layerName(image), blobs.content(image.layer()), type);
    }

    /** Fetches and parses the layer of a rulesfile. */
    public RulesFiles rules() {
        return RulesFiles.readArchived(files());
    }

    public Map<String, Digest> fingerprint(Image image) {
        return TarGz.fingerprint(layerName(image), blobs.content(image.layer()), type);
    }

    private String layerName(Image image) {
        return image.config().name() + ":" + image.config().version();
    }
}
