package dev.fpub.publishing.contents;

import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;
import java.util.Optional;

/**
 * An artifact's files and what was read from them. A plugin has one binary for each variant, in the same order.
 *
 * @param rulesFiles the files of a rulesfile as they were given, before they were renamed, flattened or joined
 */
public record Contents(
        List<Release.Variant> variants,
        List<Binary> binaries,
        Optional<RulesFiles> rules,
        Optional<GivenFiles> rulesFiles) {
    public Optional<PluginInfo> info() {
        return Binary.infoOf(binaries);
    }

    /** What the files themselves need: a loaded plugin's API version, or the rules' engine version and plugins. */
    public Needs needs() {
        return new Needs(requirements(), rules.map(RulesFiles::dependencies).orElse(List.of()));
    }

    private List<Need> requirements() {
        return rules.map(RulesFiles::requirements)
                .orElseGet(() -> info()
                        .filter(info -> !info.apiVersion().isEmpty())
                        .map(info -> new Need(Need.PLUGIN_API, info.apiVersion()))
                        .stream()
                        .toList());
    }

    public Payload firstPayload() {
        return variants.get(0).payload();
    }

    public Location location() {
        return Location.of(firstPayload().origin());
    }
}
