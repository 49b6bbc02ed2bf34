package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.source.RulesFile;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Finds the resources that others refer to: among the given files, or else in the repository. */
final class Cluster {
    private final List<Resource> given;
    private final SourceTree tree;
    private final Set<Resource> used = Collections.newSetFromMap(new IdentityHashMap<>());

    /** A file of a ConfigMap or a Secret, and the line that names it. */
    record Datum(RulesFile file, Location location) {}

    Cluster(List<Resource> given, SourceTree tree) {
        this.given = given;
        this.tree = tree;
    }

    SourceTree tree() {
        return tree;
    }

    List<Resource> ofKind(String... kinds) {
        return given.stream().filter(resource -> resource.is(kinds)).toList();
    }

    /** The given ConfigMaps that nothing has referred to. */
    List<Resource> unusedConfigMaps() {
        return ofKind("ConfigMap").stream().filter(map -> !used.contains(map)).toList();
    }

    Optional<Resource> find(String kind, String name, SourceTree.Source from) {
        Optional<Resource> found = ofKind(kind).stream()
                .filter(resource -> resource.name().equals(name))
                .reduce((earlier, later) -> later);
        found.ifPresent(used::add);
        return found.or(() -> nearest(
                inRepository(name)
                        .filter(resource -> resource.is(kind) && resource.name().equals(name))
                        .toList(),
                from));
    }

    /** The files of a ConfigMap or a Secret by their keys, unless it is not there or is encoded. Kustomize may generate it. */
    Optional<Map<String, Datum>> data(String kind, String name, SourceTree.Source from) {
        return find(kind, name, from)
                .map(resource -> written(resource, kind.equals("Secret") ? "stringData" : "data"))
                .orElseGet(
                        () -> generated(kind.equals("Secret") ? "secretGenerator" : "configMapGenerator", name, from));
    }

    private static Optional<Map<String, Datum>> written(Resource resource, String key) {
        if (resource.body().get("sops").isPresent()
                || (resource.is("Secret") && resource.body().get("data").isPresent())) {
            return Optional.empty();
        }
        Map<String, Datum> files = new TreeMap<>();
        resource.body().get(key).fields().forEach((name, text) -> {
            if (text.is(Setting.Shape.TEXT)) {
                files.put(name, new Datum(text.asFile(name), text.location()));
            }
        });
        return Optional.of(files);
    }

    private Optional<Map<String, Datum>> generated(String key, String name, SourceTree.Source from) {
        Optional<Resource> kustomization = nearest(
                inRepository(name)
                        .filter(resource -> resource.body().get(key).named(name).isPresent())
                        .toList(),
                from);
        if (kustomization.isEmpty()) {
            return Optional.empty();
        }
        Map<String, Datum> files = new TreeMap<>();
        for (Setting entry : kustomization
                .get()
                .body()
                .get(key)
                .named(name)
                .orElseThrow()
                .get("files")
                .items()) {
            Optional<SourceTree.Source> file = tree.file(kustomization
                    .get()
                    .source()
                    .path()
                    .resolveSibling(entry.text().replaceFirst(".*=", "")));
            if (file.isEmpty() || file.get().file().yaml().mapping().get("sops").isPresent()) {
                return Optional.empty();
            }
            files.put(
                    entry.text().contains("=")
                            ? entry.text().replaceFirst("=.*", "")
                            : file.get().file().installedName(),
                    new Datum(file.get().file(), entry.location()));
        }
        return Optional.of(files);
    }

    /** A kustomization need not state its kind. */
    private Stream<Resource> inRepository(String name) {
        return name.isEmpty()
                ? Stream.empty()
                : tree.mentioning(name).stream()
                        .flatMap(source -> source.file().installedName().startsWith("kustomization.")
                                ? Stream.of(new Resource(
                                        Setting.of(
                                                source.file(),
                                                source.file().yaml().mapping()),
                                        source))
                                : Resource.in(source).stream());
    }

    /** Each environment may have its own of one name, so only one that is nearer than all the others counts. */
    private static Optional<Resource> nearest(List<Resource> candidates, SourceTree.Source from) {
        TreeMap<Integer, List<Resource>> byDistance = candidates.stream()
                .collect(Collectors.groupingBy(
                        candidate -> from.path()
                                .relativize(candidate.source().path())
                                .getNameCount(),
                        TreeMap::new,
                        Collectors.toList()));
        return byDistance.values().stream()
                .findFirst()
                .filter(equals -> equals.size() == 1)
                .map(equals -> equals.get(0));
    }
}
