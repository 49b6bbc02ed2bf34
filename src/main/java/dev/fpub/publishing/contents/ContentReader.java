package dev.fpub.publishing.contents;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Reads an artifact's files into {@link Contents}.
 *
 * @param loader loads plugins to ask their name, versions and fields; without it only their ELF tables are read
 * @param onPayload hears of each payload as soon as it is known
 */
public record ContentReader(Optional<PluginLoader> loader, Consumer<Payload> onPayload, Log log) {
    public static ContentReader of(Optional<PluginLoader> loader, Log log) {
        return new ContentReader(loader, payload -> {}, log);
    }

    /** A reader that has the packer compress each file while the rest is still being read and checked. */
    public ContentReader packingWith(Packer packer) {
        return new ContentReader(loader, packer::prepare, log);
    }

    /** A plugin's files, and the platform that the user named for them, if any. */
    public record Input(Payload payload, Optional<Platform> declared) {}

    /** One build, for the platform that its file tells. */
    public Contents plugin(Path file) {
        return plugin(List.of(new Input(Payload.read(ArtifactType.PLUGIN, List.of(file), log), Optional.empty())));
    }

    public Contents plugin(List<Input> inputs) {
        inputs.forEach(input -> onPayload.accept(input.payload()));
        List<Binary> binaries = Parallel.map(inputs, input -> {
            Binary binary = Binary.read(input.payload());
            return loader.map(binary::loadedBy).orElse(binary);
        });
        Map<Platform, Release.Variant> variants = new LinkedHashMap<>();
        for (int i = 0; i < inputs.size(); i++) {
            Payload payload = inputs.get(i).payload();
            Platform platform = inputs.get(i)
                    .declared()
                    .or(binaries.get(i)::platform)
                    .orElseThrow(
                            () -> FindingId.PLUGIN_NOT_ELF.failure(
                                    Location.of(payload.origin()),
                                    "this is not an ELF library for a known architecture, so its platform cannot be read",
                                    "Check that it is the built plugin, or name the platform with --platform or in fpub.yaml."));
            Release.Variant other = variants.put(platform, new Release.Variant(platform, payload));
            if (other != null) {
                throw Failure.usage(
                        other.payload().origin() + " and " + payload.origin() + " are both for " + platform,
                        "Give one file for each platform. Several plugins each need their own item under `plugins` in fpub.yaml.");
            }
        }
        return new Contents(List.copyOf(variants.values()), binaries, Optional.empty(), Optional.empty());
    }

    /** Reads an artifact that has no platform: a rulesfile or an asset. The payload is made of the given files. */
    public Contents portable(GivenFiles given, Payload payload) {
        onPayload.accept(payload);
        if (payload.type() == ArtifactType.RULESFILE) {
            return ofRules(given, payload, payload.rules());
        }
        given.noticingLinks(log);
        return new Contents(List.of(new Release.Variant(null, payload)), List.of(), Optional.empty(), Optional.empty());
    }

    /** Reads rules that are published as one file of the given name. */
    public Contents joined(GivenFiles given, String name) {
        if (given.rulesInOrder().isEmpty()) {
            throw Failure.usage(
                    requireNonNull(given.archive()).origin() + " holds no .yaml or .yml file to join",
                    "Name the rules files.");
        }
        RulesFiles rules = RulesFiles.joining(given.rulesInOrder(), name);
        Payload payload = Payload.of(
                ArtifactType.RULESFILE, List.of(rules.joined().orElseThrow().file()));
        onPayload.accept(payload);
        return ofRules(given, payload, rules);
    }

    private static Contents ofRules(GivenFiles given, Payload payload, RulesFiles rules) {
        return new Contents(
                List.of(new Release.Variant(null, payload)), List.of(), Optional.of(rules), Optional.of(given));
    }
}
