package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.RegistryEntry;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Checks that a plugin's name, id and source are free in Falco's registry.yaml, apart from its {@code own} entry there. */
public record RegistrationCheck(
        RegistryEntry plugin, Catalogue catalogue, Optional<Catalogue.Registration> own, Location binary) {
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        for (Catalogue.Registration other : catalogue.plugins()) {
            if (own.equals(Optional.of(other))) {
                continue;
            }
            if (other.name().equals(plugin.name())) {
                findings.add(FindingId.PLUGIN_BAD_NAME.at(
                        other.location(),
                        "the name '" + plugin.name() + "' is " + (other.isReserved() ? "reserved" : "taken"),
                        "Choose another name."));
            }
            if (plugin.id() != 0
                    && plugin.id() != Catalogue.DEVELOPMENT_ID
                    && other.id().equals(OptionalLong.of(plugin.id()))) {
                findings.add(FindingId.PLUGIN_BAD_ID.at(
                        other.location(),
                        "the id " + plugin.id() + " is taken by " + other.name(),
                        "Use the next free id, " + catalogue.nextFreeId() + ", and build again."));
            }
        }
        if (catalogue.reservedSources().contains(plugin.source())) {
            findings.add(FindingId.PLUGIN_BAD_SOURCE.at(
                    binary, "the event source '" + plugin.source() + "' is reserved", "Choose another source."));
        }
        own.filter(entry -> entry.id().orElse(0) != plugin.id())
                .ifPresent(entry -> findings.add(FindingId.PLUGIN_BAD_ID.at(
                        entry.location(),
                        plugin.name() + " is registered with the id "
                                + entry.id().orElse(0) + ", but the plugin reports " + plugin.id(),
                        "Use the registered id.")));
        return findings;
    }
}
