package dev.fpub.publishing.artifact;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.registry.oci.Digest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Compares two artifacts by what a user would install, whatever the annotations, modes and compression. */
public final class ArtifactComparison {
    private ArtifactComparison() {}

    /**
     * Describes each difference. The list is empty if the two are the same release.
     *
     * @param isStrict whether it counts that only the published one depends on a plugin that Falco ships. falcoctl and
     *     earlier releases of fpub derive that dependency from the same files
     */
    public static List<String> differences(Artifact published, Artifact offered, boolean isStrict) {
        List<String> differences = new ArrayList<>();
        compare("type", published.type(), offered.type(), differences);
        Map<String, Artifact.Image> before = byPlatform(published);
        Map<String, Artifact.Image> after = byPlatform(offered);
        compare("platforms", before.keySet(), after.keySet(), differences);
        differences.addAll(Parallel.<String, String>flatMap(before.keySet(), platform -> {
            Artifact.Image theirs = requireNonNull(before.get(platform));
            Artifact.Image ours = after.get(platform);
            if (ours == null) {
                return List.of();
            }
            List<String> found = configDifferences(theirs.config(), ours.config(), isStrict);
            if (!theirs.layer().digest().equals(ours.layer().digest())) {
                String where = ours.platform() == null ? "" : " for " + platform;
                fileDifferences(published.fingerprint(theirs), offered.fingerprint(ours))
                        .forEach(text -> found.add(text + where));
            }
            return found;
        }));
        return differences.stream().distinct().toList();
    }

    private static Map<String, Artifact.Image> byPlatform(Artifact artifact) {
        Map<String, Artifact.Image> images = new TreeMap<>();
        artifact.images().forEach(image -> images.putIfAbsent(image.label(), image));
        return images;
    }

    private static List<String> configDifferences(Config before, Config after, boolean isStrict) {
        List<String> differences = new ArrayList<>();
        compare("name", before.name(), after.name(), differences);
        compare("version", before.version(), after.version(), differences);
        compare("requirements", Need.sorted(before.requirements()), Need.sorted(after.requirements()), differences);
        boolean countsShipped = isStrict
                || after.dependencies().stream().anyMatch(each -> each.need().isShipped());
        List<Dependency> had = before.dependencies().stream()
                .filter(each -> countsShipped || !each.need().isShipped())
                .toList();
        compare("dependencies", unordered(had), unordered(after.dependencies()), differences);
        return differences;
    }

    /** In a form that is the same for the same dependencies in any order. */
    public static List<Dependency> unordered(List<Dependency> dependencies) {
        return Dependency.sorted(dependencies.stream()
                .map(each -> new Dependency(each.need(), Need.sorted(each.alternatives())))
                .toList());
    }

    private static List<String> fileDifferences(Map<String, Digest> before, Map<String, Digest> after) {
        List<String> differences = new ArrayList<>();
        before.forEach((name, digest) -> {
            if (!digest.equals(after.get(name))) {
                differences.add("the file " + name + (after.containsKey(name) ? " has other content" : " is gone"));
            }
        });
        after.keySet().stream()
                .filter(name -> !before.containsKey(name))
                .forEach(name -> differences.add("the file " + name + " is new"));
        return differences;
    }

    private static void compare(String what, Object before, Object after, List<String> differences) {
        if (!before.equals(after)) {
            differences.add(what + ": published " + before + ", now " + after);
        }
    }
}
