package dev.fpub.publishing.host;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.falco.BuiltIns;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Chooses the plugins for a run: the source's own first, and then those that parse its events or extract a wanted field. */
final class PluginSelection {
    private PluginSelection() {}

    /** Throws a {@link Failure} with a finding if one that is needed is missing or cannot run here. */
    static List<HostedPlugin> of(PluginRunner.Order order, List<HostedPlugin> atHand) {
        String source = order.source();
        if (source.equals(BuiltIns.SYSCALL)) {
            throw unchecked(
                    "the rules are for system calls, and fpub has neither those nor Falco's thread table",
                    "Give the values of the fields instead.");
        }
        Optional<HostedPlugin> maker =
                atHand.stream().filter(plugin -> plugin.source().equals(source)).findFirst();
        Set<String> extracting =
                order.fields().stream().map(field -> field.field().plugin()).collect(Collectors.toSet());
        List<HostedPlugin> selected = new ArrayList<>(maker.stream().toList());
        for (HostedPlugin plugin : atHand) {
            // A plugin whose answers are not known may make the events, or offer a field.
            boolean mayMatter = plugin.offer().isEmpty();
            if (selected.stream().noneMatch(chosen -> chosen.name().equals(plugin.name()))
                    && (mayMatter || extracting.contains(plugin.name()) || plugin.parses(source))) {
                selected.add(plugin);
            }
        }
        selected.forEach(HostedPlugin::requireRunnable);
        if (selected.isEmpty() || (maker.isEmpty() && order.input() instanceof PluginInput.Open)) {
            throw unchecked(
                    "fpub has no plugin that makes the events of the source " + source,
                    "Give its library with --plugin, or under plugin-files in fpub.yaml.");
        }
        return selected;
    }

    private static Failure unchecked(String why, String fix) {
        return FindingId.PLUGIN_UNCHECKED.failure(Location.NOWHERE, why, fix);
    }
}
