package dev.fpub.publishing.setup;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Version;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.host.HostedPlugin;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginSetup;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that a Falco sees, by their paths in its container or on its host. */
public final class Disk {
    private final NavigableMap<String, Entry> files = new TreeMap<>();
    private final Set<String> folders = new HashSet<>();
    private final Map<String, Cause> unseen = new TreeMap<>();
    private final Optional<Host> host;

    /** What a file holds, and the line that put it there. */
    public sealed interface Entry {
        Location location();
    }

    /** A YAML file. It is several only where a project's files stand in for it. */
    public record Text(List<LoadedFile> loaded, @Override Location location) implements Entry {
        public static Text of(RulesFile file, Node.Origin origin, Location location) {
            return new Text(List.of(LoadedFile.of(file, origin)), location);
        }

        public RulesFile first() {
            return loaded.get(0).parts().get(0);
        }
    }

    /** A falco.yaml that a chart or the operator makes. */
    public record Config(Setting settings, @Override Location location) implements Entry {}

    /**
     * A plugin.
     *
     * @param version the highest that it may have, if anything tells
     * @param builds none if it was not downloaded
     */
    public record Library(
            String name,
            Optional<Version> version,
            List<Binary> builds,
            @Override Location location) implements Entry {}

    /** A real folder that stands for {@code /}, and the one in which a relative path starts. */
    record Host(Path root, Path directory) {
        Path of(String path) {
            return path.startsWith("/") ? root.resolve(path.substring(1)) : directory.resolve(path);
        }
    }

    Disk(Optional<Host> host) {
        this.host = host;
    }

    public Disk copy() {
        Disk copy = new Disk(host);
        copy.files.putAll(files);
        copy.folders.addAll(folders);
        copy.unseen.putAll(unseen);
        return copy;
    }

    public static String normal(String path) {
        return path.replaceAll("/+(\\./+)*", "/").replaceFirst("(?<=.)/$", "");
    }

    public void put(String path, Entry entry) {
        files.put(normal(path), entry);
    }

    public void remove(String path) {
        files.remove(path);
    }

    /** An empty folder that hides whatever was at its path. */
    void mount(String path) {
        String folder = normal(path);
        files.keySet().removeIf(other -> isWithin(other, folder));
        folders.removeIf(other -> isWithin(other, folder));
        unseen.keySet().removeIf(other -> isWithin(other, folder));
        folders.add(folder);
    }

    /** Notes that the path may hold files that fpub does not know. */
    void obscure(String path, Cause cause) {
        unseen.put(normal(path), cause);
    }

    /** The files that the deployment itself put there. */
    public Map<String, Entry> placed() {
        return Collections.unmodifiableMap(files);
    }

    public Optional<Entry> file(String path) {
        return Optional.ofNullable(files.get(normal(path)))
                .or(() -> host.map(real -> real.of(path))
                        .filter(Files::isRegularFile)
                        .map(Disk::read));
    }

    /** The paths of a folder's own files, sorted. Empty if there is no such folder. */
    public Optional<List<String>> folder(String path) {
        String folder = normal(path);
        Set<String> found = files.keySet().stream()
                .filter(file -> file.startsWith(folder + "/") && file.lastIndexOf('/') == folder.length())
                .collect(Collectors.toCollection(TreeSet::new));
        Optional<File[]> real = host.map(machine -> machine.of(folder).toFile().listFiles(File::isFile));
        real.ifPresent(children -> Stream.of(children).forEach(child -> found.add(folder + "/" + child.getName())));
        return found.isEmpty() && real.isEmpty() && !folders.contains(folder)
                ? Optional.empty()
                : Optional.of(List.copyOf(found));
    }

    /** Why fpub cannot tell all that is at the path, if it cannot. */
    public Optional<Cause> unseenAt(String path) {
        String wanted = normal(path);
        return files.containsKey(wanted)
                ? Optional.empty()
                : unseen.entrySet().stream()
                        .filter(mount -> (isWithin(wanted, mount.getKey())
                                        && folders.stream()
                                                .noneMatch(known -> isWithin(wanted, known)
                                                        && known.length()
                                                                > mount.getKey().length()))
                                || (isWithin(mount.getKey(), wanted)
                                        && mount.getKey().lastIndexOf('/') == wanted.length()))
                        .map(Map.Entry::getValue)
                        .findFirst();
    }

    /** A file as configuration. Falco and falcoctl read only its first document. */
    public static Optional<Setting> settings(Entry entry) {
        if (entry instanceof Text text) {
            return text.first().yaml().documents().stream()
                    .findFirst()
                    .map(document -> Setting.of(text.first(), document));
        }
        return entry instanceof Config config ? Optional.of(config.settings) : Optional.empty();
    }

    static boolean isWithin(String path, String folder) {
        return path.equals(folder) || path.startsWith(folder + "/");
    }

    /** A host's plugin is not run, so it goes by the name that its file or its constant getters give. */
    private static Entry read(Path path) {
        PackedFile file = PackedFile.of(path);
        if (!file.name().endsWith(".so")) {
            return Text.of(
                    RulesFile.parse(file),
                    OfficialArtifact.installing(file.name()).isPresent() ? Node.Origin.BASE : Node.Origin.OWN,
                    Location.of(path));
        }
        List<Binary> builds = List.of(Binary.among(List.of(file)));
        HostedPlugin plugin = HostedPlugin.of(builds, PluginSetup.NONE, /* isOwn= */ false);
        return new Library(
                plugin.name(),
                plugin.offer().flatMap(offer -> Version.tolerant(offer.version())),
                builds,
                Location.of(path));
    }
}
