package dev.fpub.command.register;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.check.RegistrationCheck;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.index.RegistryEntry;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.project.Descriptions;
import dev.fpub.publishing.project.LoadedPlugin;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;

/**
 * The job of {@code fpub register}: a plugin's entry for Falco's registry.yaml, checked against that file.
 *
 * @param registered whether the file has the plugin already
 */
public record PluginRegistration(Path file, Catalogue catalogue, RegistryEntry entry, boolean registered) {
    /** Throws if the plugin cannot be registered as it is. */
    public static PluginRegistration prepare(Path file, LoadedPlugin plugin, Descriptions descriptions, Log log) {
        Catalogue catalogue =
                Catalogue.ofPlugins(file.toString(), Content.of(file).readDocument());
        PluginInfo info = plugin.info();
        Binary binary = plugin.contents().binaries().stream()
                .filter(build -> build.info().isPresent())
                .findFirst()
                .orElseThrow();
        Metadata metadata = metadata(plugin, descriptions);
        boolean sourcing = binary.has(Capability.SOURCING);
        Optional<Catalogue.Registration> own =
                ownEntry(catalogue, info.name(), sourcing ? info.id() : 0, metadata.home());
        boolean hasRules = plugin.component()
                .filter(component -> !descriptions.project().rulesOf(component).isEmpty())
                .isPresent();
        RegistryEntry entry = new RegistryEntry(
                info.name(),
                metadata,
                info.contact(),
                hasRules && !metadata.home().isEmpty() ? metadata.home() + "/tree/HEAD/rules" : "",
                sourcing
                        ? Optional.of(
                                new RegistryEntry.Sourcing(id(info.id(), catalogue, own, log), info.eventSource()))
                        : Optional.empty(),
                binary.has(Capability.EXTRACTION)
                        ? Optional.of(new RegistryEntry.Extraction(info.extractSources()))
                        : Optional.empty());

        FindingPolicy.DEFAULT.enforce(
                Stream.concat(
                                plugin.findings().stream().filter(Finding::isError),
                                new RegistrationCheck(entry, catalogue, own, binary.location()).findings().stream())
                        .toList(),
                log);
        if (own.isPresent()) {
            log.notice(info.name() + " is already in " + file);
        }
        return new PluginRegistration(file, catalogue, entry, own.isPresent());
    }

    /** Adds the entry to the file unless it is there, and returns whether that changed the file. */
    public boolean write(Log log) {
        boolean changed = !registered
                && SharedFile.edit(file, newest -> {
                    byte[] bytes = newest.orElseGet(() -> Content.of(file).readDocument());
                    TextFile text = TextFile.toRewrite(file.toString(), bytes);
                    return text.encode(entry.addedTo(Catalogue.ofPlugins(file.toString(), bytes), text.text()));
                });
        if (changed) {
            log.step(file + " updated");
        }
        return changed;
    }

    private static Metadata metadata(LoadedPlugin plugin, Descriptions descriptions) {
        PluginInfo info = plugin.info();
        Metadata indexed = descriptions
                .project()
                .index()
                .entry(info.name())
                .map(entry -> Metadata.of(entry.node()))
                .orElse(Metadata.NONE);
        return plugin.component()
                .map(descriptions::stated)
                .orElseGet(descriptions::flagged)
                .or(indexed)
                .or(descriptions.derived(info.name(), info.description()));
    }

    /** An entry is the plugin's own if it has its name, and also its id or its home page. */
    private static Optional<Catalogue.Registration> ownEntry(Catalogue catalogue, String name, long id, String home) {
        return catalogue.plugins().stream()
                .filter(entry -> entry.name().equals(name) && !entry.isReserved())
                .filter(entry -> (id != 0 && entry.id().equals(OptionalLong.of(id)))
                        || (!entry.url().isEmpty() && entry.url().equalsIgnoreCase(home)))
                .findFirst();
    }

    /** The id for the entry: the plugin's own, unless that is the one for development. */
    private static long id(long reported, Catalogue catalogue, Optional<Catalogue.Registration> own, Log log) {
        if (reported != Catalogue.DEVELOPMENT_ID) {
            log.step("the next free id is " + catalogue.nextFreeId());
            return reported;
        }
        long id =
                own.map(Catalogue.Registration::id).orElse(OptionalLong.empty()).orElseGet(catalogue::nextFreeId);
        log.notice("the plugin has the development id 999; the entry has "
                + (own.isPresent() ? "its registered" : "the next free") + " id, " + id
                + ". Set that in the plugin's source.");
        return id;
    }
}
