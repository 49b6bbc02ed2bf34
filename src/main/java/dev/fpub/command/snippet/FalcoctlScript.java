package dev.fpub.command.snippet;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.publishing.artifact.ArtifactType;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** falcoctl's commands, with the lines for falco.yaml as comments, so that a shell can run it whole. */
record FalcoctlScript(Delivery delivery) {

    List<String> lines() {
        List<String> lines = new ArrayList<>(delivery.gaps());
        delivery.indexes().forEach((name, url) -> lines.add("falcoctl index add " + quoted(name) + " " + quoted(url)));
        List<String> pinned = delivery.named().stream()
                .map(each -> delivery.reference(each, each.pinned()))
                .toList();
        // With no index, falcoctl finds a dependency only among the artifacts of the same command.
        (delivery.indexes().isEmpty()
                                || delivery.chosen().stream()
                                        .anyMatch(each -> delivery.unindexed().contains(each.name()))
                        ? Stream.of(pinned)
                        : pinned.stream().map(List::of))
                .forEach(references -> lines.add(command("install", references)));

        List<String> followed = delivery.named().stream()
                .filter(each ->
                        each.type() != ArtifactType.PLUGIN && !each.followed().equals(each.pinned()))
                .map(each -> delivery.reference(each, each.followed()))
                .toList();
        if (!followed.isEmpty()) {
            lines.addAll(
                    List.of("", "# To get later releases, keep this running:", "#   " + command("follow", followed)));
        }

        FalcoSettings settings = new FalcoSettings(delivery);
        Map<String, Object> lists = YamlText.mapping(Map.entry("rules_files", settings.rulesFiles()));
        lists.values().remove(List.of());
        lists.putAll(settings.plugins(Set.of(BuiltIns.CONTAINER_PLUGIN)));
        if (!lists.isEmpty()) {
            lines.addAll(List.of("", "# Add these to the lists in falco.yaml:"));
            lists.forEach((key, value) -> YamlText.field(key, value).forEach(line -> lines.add("#   " + line)));
        }
        Map<String, Object> switches = settings.switches();
        if (!switches.isEmpty()) {
            lines.addAll(List.of("", "# Set these in falco.yaml, or some rules will not alert:"));
            switches.forEach((key, value) -> YamlText.field(key, value).forEach(line -> lines.add("#   " + line)));
        }
        lines.addAll(List.of(
                "",
                "# falcoctl writes below /etc, /usr/share and /var/lib, so run it as root. To use other folders, which must exist,",
                "# give each command --config FILE, and an install --plugins-dir, --rulesfiles-dir and --state-dir."));
        return lines;
    }

    private String command(String verb, List<String> references) {
        return "falcoctl artifact " + verb + " "
                + references.stream().map(FalcoctlScript::quoted).collect(joining(" "))
                + (delivery.plainHosts().isEmpty() ? "" : " --plain-http");
    }

    /** Names come from indexes and registries, and must not be able to add a command. */
    private static String quoted(String word) {
        return word.matches("[\\w:/.@=+,%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
