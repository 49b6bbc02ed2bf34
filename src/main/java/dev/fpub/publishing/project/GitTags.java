package dev.fpub.publishing.project;

import dev.fpub.base.version.Version;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Reads an artifact's versions from the names of git tags. */
public record GitTags(Project project) {

    /** The versions that the tags give the artifact, each with a tag that gives it. */
    public TreeMap<Version, String> versionsIn(List<String> tags, Component component) {
        return versionsIn(tags, prefixes(component));
    }

    static TreeMap<Version, String> versionsIn(List<String> tags, List<String> prefixes) {
        TreeMap<Version, String> found = new TreeMap<>();
        for (String tag : tags) {
            prefixes.stream()
                    .filter(tag::startsWith)
                    .flatMap(prefix -> Version.ofTag(tag.substring(prefix.length())).stream())
                    .forEach(version -> found.put(version, tag));
        }
        return found;
    }

    /** The git tag that releases the artifact at a version. */
    public String tagFor(Component component, Object version) {
        return ownPrefix(component).orElse("") + version;
    }

    /** The prefix that fpub.yaml gives the artifact, or else its plugin. */
    public Optional<String> ownPrefix(Component component) {
        return component
                .spec()
                .naming()
                .tagPrefix()
                .or(() -> project.pluginOf(component)
                        .flatMap(plugin -> plugin.spec().naming().tagPrefix()));
    }

    List<String> prefixes(Component component) {
        return ownPrefix(component)
                .map(List::of)
                .orElseGet(() -> usualPrefixes(Stream.concat(Stream.of(component), project.pluginOf(component).stream())
                        .map(Component::likelyName)));
    }

    static List<String> usualPrefixes(Stream<String> names) {
        return Stream.concat(Stream.of(""), names.flatMap(name -> Stream.of(name + "-", "plugins/" + name + "/")))
                .toList();
    }
}
