package dev.fpub.publishing.remote;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.store.Layouts;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** Keeps pinned bases on the disk, as OCI layouts. Whatever is read from one is checked against its digest. */
public record BaseCache(Optional<Path> folder, Log log) {
    public static BaseCache of(Map<String, String> environment, Log log) {
        Function<String, Optional<Path>> variable = name -> Optional.ofNullable(environment.get(name))
                .filter(value -> value.startsWith("/"))
                .map(Path::of);
        return new BaseCache(
                variable.apply("XDG_CACHE_HOME")
                        .or(() -> variable.apply("HOME").map(home -> home.resolve(".cache")))
                        .map(cache -> cache.resolve("fpub/bases")),
                log);
    }

    /** Empty if the cache lacks a part of the release, or has a damaged one. */
    Optional<RulesLocator.Published> read(Repository repository, String digest) {
        try {
            return store(repository)
                    .flatMap(store -> Artifact.find(store, digest))
                    .map(artifact -> RulesLocator.Published.of(repository, artifact));
        } catch (Failure damaged) {
            log.notice("the cached copy of " + repository + " is fetched again, because " + damaged.getMessage());
            return Optional.empty();
        }
    }

    /** A cache that cannot be written costs only a download, so that is no failure. */
    void keep(Repository repository, Artifact artifact) {
        Artifact.Image image = artifact.images().get(0);
        List<Blob> blobs = Stream.of(image.manifest().config(), image.layer())
                .map(part -> new Blob(part, artifact.blobs().content(part)))
                .toList();
        try {
            store(repository).ifPresent(store -> {
                blobs.forEach(blob -> store.put(blob, written -> {}));
                store.put(image.manifest());
                store.put(artifact.root());
            });
        } catch (Failure unwritable) {
            log.notice("the base is not cached: " + unwritable.getMessage());
        }
    }

    private Optional<Store> store(Repository repository) {
        return folder.map(root -> new Layouts(root).toRead(repository));
    }
}
