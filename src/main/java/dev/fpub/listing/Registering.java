package dev.fpub.listing;

import dev.fpub.check.PluginCheck;
import dev.fpub.check.RegistrationCheck;
import dev.fpub.contents.Contents;
import dev.fpub.index.Catalogue;
import dev.fpub.index.Metadata;
import dev.fpub.index.RegistryEntry;
import dev.fpub.plugin.Binary;
import dev.fpub.plugin.Capability;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Log;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/** Works out a plugin's entry for Falco's plugin registry. */
public record Registering(RegistryEntry registryEntry, boolean registered, List<Finding> findings) {
    public static Registering of(
            Contents plugin, PluginInfo info, Metadata metadata, String rulesUrl, Catalogue catalogue, Log log) {
        Binary binary = plugin.binaries().stream()
                .filter(build -> build.info().isPresent())
                .findFirst()
                .orElseThrow();
        boolean sourcing = binary.has(Capability.SOURCING);
        long reported = sourcing ? info.id() : 0;
        // Its own entry has its name, and also its id or its address.
        Optional<Catalogue.Registration> own = catalogue.plugins().stream()
                .filter(entry -> entry.name().equals(info.name()) && !entry.isReserved())
                .filter(entry -> (reported != 0 && entry.id().equals(OptionalLong.of(reported)))
                        || (!entry.url().isEmpty() && entry.url().equalsIgnoreCase(metadata.home())))
                .findFirst();
        long id = reported == Catalogue.DEVELOPMENT_ID
                ? own.map(Catalogue.Registration::id)
                        .orElse(OptionalLong.empty())
                        .orElseGet(catalogue::nextFreeId)
                : reported;
        if (id != reported) {
            log.notice("the plugin has the development id 999; the entry has "
                    + (own.isPresent() ? "its registered" : "the next free") + " id, " + id
                    + ". Set that in the plugin's source.");
        } else if (sourcing) {
            log.step("the next free id is " + catalogue.nextFreeId());
        }
        RegistryEntry registryEntry = new RegistryEntry(
                info.name(),
                metadata,
                info.contact(),
                rulesUrl,
                sourcing,
                id,
                sourcing ? info.eventSource() : "",
                binary.has(Capability.EXTRACTION),
                info.extractSources());
        List<Finding> findings = new ArrayList<>(PluginCheck.ALONE.findings(plugin).stream()
                .filter(Finding::isError)
                .toList());
        findings.addAll(RegistrationCheck.findings(registryEntry, catalogue, own, binary.location()));
        own.filter(entry -> entry.id().orElse(0) != id)
                .ifPresent(entry -> findings.add(FindingId.PLUGIN_BAD_ID.at(
                        entry.location(),
                        info.name() + " is registered with the id " + entry.id().orElse(0) + ", but the plugin reports "
                                + id,
                        "Use the registered id.")));
        return new Registering(registryEntry, own.isPresent(), findings);
    }
}
