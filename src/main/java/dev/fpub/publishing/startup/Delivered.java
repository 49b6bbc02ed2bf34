package dev.fpub.publishing.startup;

import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.Config;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.remote.Installation;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.Disk;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * An artifact as it arrives on a node.
 *
 * @param label its version, or else the tag that it was asked for by
 * @param files by the names that they are installed under
 * @param location the line that asks for it
 */
public record Delivered(
        @Override String name,
        ArtifactType type,
        @Override Optional<Version> knownVersion,
        String label,
        @Override List<Dependency> dependencies,
        Map<String, Disk.Entry> files,
        @Override Location location)
        implements Installation.Part {
    /** Above every real patch and minor version. */
    private static final int HIGHEST = 999_999;

    /** A plugin's code is run only if there is a {@code loader}. */
    public static Delivered of(RulesLocator.Current found, Optional<PluginLoader> loader, Location location) {
        Artifact artifact = found.artifact();
        Config config = artifact.config();
        Map<String, Disk.Entry> files = new LinkedHashMap<>();
        found.rules().ifPresent(rules -> files.putAll(texts(rules, Node.Origin.BASE, location)));
        if (artifact.type() == ArtifactType.PLUGIN) {
            Binary build = Binary.publishedIn(artifact, loader);
            String name = Offers.of(List.of(build)).map(PluginOffer::name).orElse(config.name());
            files.put(build.file().name(), new Disk.Library(name, config.semantic(), List.of(build), location));
        }
        return new Delivered(
                config.name(),
                artifact.type(),
                config.semantic(),
                config.version(),
                config.dependencies(),
                files,
                location);
    }

    /** An official plugin, which is not downloaded. A tag such as 0.16 is taken to lead to the highest version that it could. */
    static Delivered of(OfficialArtifact plugin, String selector, Location location) {
        Optional<Version> version = selector.matches("v?\\d+(\\.\\d+)?")
                ? Version.tolerant(selector + "." + HIGHEST)
                : Version.tolerant(selector);
        return new Delivered(
                plugin.name(),
                ArtifactType.PLUGIN,
                version,
                selector,
                List.of(),
                Map.of(plugin.file(), new Disk.Library(plugin.name(), version, List.of(), location)),
                location);
    }

    public List<LoadedFile> rules() {
        return files.values().stream()
                .flatMap(file -> file instanceof Disk.Text text ? text.loaded().stream() : Stream.empty())
                .toList();
    }

    /** A version as a message shows it, such as "0.16" for the highest of that line. */
    static String shown(Version version) {
        return version.toString().replaceFirst("\\." + HIGHEST + ".*", "");
    }

    public static Map<String, Disk.Entry> texts(RulesFiles rules, Node.Origin origin, Location location) {
        Map<String, Disk.Entry> files = new LinkedHashMap<>();
        LoadedFile.of(rules, origin).forEach(file -> files.put(file.name(), new Disk.Text(List.of(file), location)));
        return files;
    }

    @Override
    public String toString() {
        return name + ":" + label;
    }
}
