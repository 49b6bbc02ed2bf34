package dev.fpub.plugin;

import dev.fpub.artifact.PackedFile;
import dev.fpub.artifact.Payload;
import dev.fpub.oci.Platform;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Location;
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
        return payload.files().stream()
                .map(Binary::read)
                .max(Comparator.comparing(Binary::exportsPluginSymbols)
                        .thenComparing(binary -> binary.platform().isPresent()))
                .orElseThrow();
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
                    Optional.of(loader.load(file, dynamicSymbols.orElseThrow())),
                    List.of());
        } catch (Failure failure) {
            return new Binary(file, platform, dynamicSymbols, info, List.of(failure.findingOrThrow()));
        }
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
