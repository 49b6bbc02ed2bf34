package dev.fpub.contents;

import dev.fpub.artifact.GivenFiles;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Needs;
import dev.fpub.artifact.Payload;
import dev.fpub.artifact.Release;
import dev.fpub.plugin.Binary;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Location;
import dev.fpub.rules.Rules;
import java.util.List;
import java.util.Optional;

/**
 * An artifact's files and what was read from them. A plugin has one binary for each variant, in the same order.
 *
 * @param rulesFiles the files of a rulesfile as they were given, before they were renamed, flattened or joined
 */
public record Contents(
        List<Release.Variant> variants, List<Binary> binaries, Optional<Rules> rules, Optional<GivenFiles> rulesFiles) {
    public Optional<PluginInfo> info() {
        return Binary.infoOf(binaries);
    }

    /** What the files themselves need: a loaded plugin's API version, or the rules' engine version and plugins. */
    public Needs needs() {
        return new Needs(requirements(), rules.map(Rules::dependencies).orElse(List.of()));
    }

    private List<Need> requirements() {
        return rules.map(Rules::requirements)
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
