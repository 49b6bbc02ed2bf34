package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.PluginOffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** Falco exits if a field is offered twice on one source. */
public final class FieldClashes {
    private FieldClashes() {}

    /** The plugin's fields that are Falco's own, or those of the container plugin that Falco ships. */
    static Optional<Finding> withFalco(PluginOffer plugin, Location location) {
        List<String> taken = plugin.fields().keySet().stream()
                .filter(name -> BuiltIns.field(name).stream()
                        .anyMatch(field -> (plugin.serves(BuiltIns.SYSCALL) || field.is(Field.Flag.ANY_SOURCE))
                                && field.versions().overlaps(FalcoVersions.NEWEST)
                                && !field.plugin().equals(plugin.name())))
                .toList();
        return finding(
                "the plugin " + plugin.name() + " and Falco",
                taken,
                "Give the plugin's fields a prefix of their own.",
                location);
    }

    /** The fields that two of the plugins offer on a source that both accept. */
    public static List<Finding> among(List<PluginOffer> plugins, Location location) {
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i < plugins.size(); i++) {
            PluginOffer one = plugins.get(i);
            for (PluginOffer other : plugins.subList(0, i)) {
                if (shareSource(one, other) || shareSource(other, one)) {
                    finding(
                                    "the plugins " + other.name() + " and " + one.name(),
                                    one.fields().keySet().stream()
                                            .filter(other.fields()::containsKey)
                                            .toList(),
                                    "Rename the field in one of them, or load only one.",
                                    location)
                            .ifPresent(findings::add);
                }
            }
        }
        return findings;
    }

    private static boolean shareSource(PluginOffer one, PluginOffer other) {
        return other.serves(one.mainSource()) || one.otherSources().stream().anyMatch(other::serves);
    }

    private static Optional<Finding> finding(String who, List<String> fields, String fix, Location location) {
        return fields.isEmpty()
                ? Optional.empty()
                : Optional.of(FindingId.PLUGIN_FIELD_CLASH.at(
                        location,
                        who + " both offer " + Words.first(3, new TreeSet<>(fields))
                                + " on one source, so Falco exits at start",
                        fix));
    }
}
