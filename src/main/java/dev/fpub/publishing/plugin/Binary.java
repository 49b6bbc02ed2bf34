package dev.fpub.publishing.plugin;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.registry.oci.Platform;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * One build of a plugin, with all that could be read from it. {@code loadFindings} says why {@code info} is empty when
 * loading was tried.
 */
public record Binary(
        PackedFile file,
        Optional<Platform> platform,
        Optional<DynamicSymbols> dynamicSymbols,
        Optional<PluginInfo> info,
        List<Finding> loadFindings) {
    /**
     * Reads a build without running any of its code. Of an archive's files, it takes the one that looks most like a
     * plugin.
     */
    public static Binary read(Payload payload) {
        return among(payload.files());
    }

    public static Binary among(List<PackedFile> files) {
        return files.stream()
                .map(Binary::read)
                .max(Comparator.comparing(Binary::exportsPluginSymbols)
                        .thenComparing(binary -> binary.platform().isPresent()))
                .orElseThrow();
    }

    /** The published build for this machine, or else the first. Without a loader, none of its code is run. */
    public static Binary publishedIn(Artifact plugin, Optional<PluginLoader> loader) {
        Binary build = among(plugin.files(
                plugin.imageFor(Platform.host()).orElse(plugin.images().get(0))));
        return loader.map(build::loadedBy).orElse(build);
    }

    private static Binary read(PackedFile file) {
        return new Binary(
                file,
                ElfHeader.read(file.content()).flatMap(ElfHeader::platform),
                DynamicSymbols.read(file.content()),
                Optional.empty(),
                List.of());
    }

    /** This build with the answers that it gives when loaded. It stays as it is if this machine cannot run it. */
    public Binary loadedBy(PluginLoader loader) {
        if (!exportsPluginSymbols() || !platform.equals(Optional.of(Platform.host()))) {
            return this;
        }
        try {
            return new Binary(
                    file,
                    platform,
                    dynamicSymbols,
                    Optional.of(loader.load(
                            file,
                            PluginInfo.GETTERS.stream()
                                    .filter(exports()::contains)
                                    .toList())),
                    List.of());
        } catch (Failure failure) {
            return new Binary(file, platform, dynamicSymbols, info, List.of(failure.findingOrThrow()));
        }
    }

    /** The plugin's answers if it was loaded, or else if all that it exports of the given getters are constant. */
    public Optional<PluginInfo> answers(List<String> getters) {
        List<String> exported = getters.stream().filter(exports()::contains).toList();
        return info.or(() -> platform.filter(known -> !exported.isEmpty())
                .map(known -> ConstantGetters.read(file.content(), known, exported))
                .filter(answers -> answers.size() == exported.size())
                .map(PluginInfo::new));
    }

    /** What a getter returns, if that can be read from its code. */
    public Optional<String> constant(String getter) {
        return platform.map(known ->
                ConstantGetters.read(file.content(), known, List.of(getter)).get(getter));
    }

    public Optional<GoBuild> goBuild() {
        return dynamicSymbols.flatMap(any -> GoBuild.read(file.content()));
    }

    /** Whether the file has the version's bytes anywhere, other than as that of a Go module. */
    public boolean mentions(String version) {
        Content content = file.content();
        return ByteSearch.find(content, 0, content.size(), version, before -> !before.matches("[@\t]v"))
                .isPresent();
    }

    public static Optional<PluginInfo> infoOf(List<Binary> builds) {
        return builds.stream().flatMap(binary -> binary.info().stream()).findFirst();
    }

    public Set<String> exports() {
        return dynamicSymbols.map(DynamicSymbols::exports).orElse(Set.of());
    }

    public boolean exportsPluginSymbols() {
        return !exports().isEmpty();
    }

    public boolean has(Capability capability) {
        return capability.isWhole(exports());
    }

    public Location location() {
        return Location.of(file.origin());
    }
}
