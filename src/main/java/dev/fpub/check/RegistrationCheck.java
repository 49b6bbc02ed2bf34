package dev.fpub.check;

import dev.fpub.index.Catalogue;
import dev.fpub.index.RegistryEntry;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Whether a plugin can be added to Falco's registry as it is. */
public final class RegistrationCheck {
    private RegistrationCheck() {}

    /** {@code own} is the plugin's entry, if it has one already. */
    public static List<Finding> findings(
            RegistryEntry plugin, Catalogue catalogue, Optional<Catalogue.Registration> own, Location binary) {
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
        return findings;
    }
}
