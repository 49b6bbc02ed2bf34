package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.publishing.index.Catalogue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Checks a registry.yaml as a whole. Several plugins may share an event source, but no name or id. */
public final class CatalogueCheck {
    private static final Pattern SOURCE = Pattern.compile("[a-z][a-z0-9_]*");

    private final Catalogue catalogue;
    private final Set<String> absent;
    private final List<Finding> findings = new ArrayList<>();
    private final Map<String, Catalogue.Registration> taken = new HashMap<>();

    private CatalogueCheck(Catalogue catalogue, Set<String> absent) {
        this.catalogue = catalogue;
        this.absent = absent;
    }

    /** {@code absent} are the paths in the catalogue that lead to no file. */
    public static Subject of(Catalogue catalogue, Set<String> absent) {
        return () -> new CatalogueCheck(catalogue, absent).findings();
    }

    private List<Finding> findings() {
        catalogue.plugins().forEach(this::checkPlugin);
        catalogue.rulesfiles().forEach(this::checkRulesfile);
        if (taken.isEmpty() && findings.isEmpty()) {
            findings.add(FindingId.CATALOGUE_INVALID.at(
                    Location.of(catalogue.yaml().name()),
                    "the catalogue has no entries",
                    "List them under `plugins` or `rulesfiles`, each starting with '- name:'."));
        }
        return findings;
    }

    private void checkPlugin(Catalogue.Registration plugin) {
        checkEntry(plugin, "plugin");
        String id = plugin.writtenId();
        boolean hasId = plugin.id().orElse(0) != 0;
        if (!id.isEmpty() && plugin.id().orElse(Long.MAX_VALUE) > Catalogue.HIGHEST_ID) {
            invalid(
                    plugin,
                    "has the id '" + id + "'",
                    "Give it a whole number up to " + Catalogue.HIGHEST_ID + ", such as " + catalogue.nextFreeId()
                            + ".");
        } else if (hasId) {
            claim("id " + plugin.id().orElseThrow(), plugin, "Use the next free id, " + catalogue.nextFreeId() + ".");
        }
        if (plugin.isReserved()) {
            return;
        }
        if (hasId == plugin.source().isEmpty() && (id.isEmpty() || plugin.id().isPresent())) {
            invalid(
                    plugin,
                    hasId ? "has an id, but no event source" : "has an event source, but no id",
                    "Give it both. The next free id is " + catalogue.nextFreeId() + ".");
        } else if (catalogue.reservedSources().contains(plugin.source())
                || !(plugin.source().isEmpty()
                        || SOURCE.matcher(plugin.source()).matches())) {
            invalid(
                    plugin,
                    "has the event source '" + plugin.source() + "', which is reserved or malformed",
                    "Choose another, of lower-case letters, digits and '_'.");
        }
    }

    private void checkRulesfile(Catalogue.Registration rules) {
        checkEntry(rules, "rulesfile");
        if (rules.isMaintained() && rules.path().isEmpty()) {
            invalid(rules, "has no path", "Add the path of its rules file.");
        } else if (rules.isMaintained() && absent.contains(rules.path())) {
            findings.add(FindingId.CATALOGUE_FILE_MISSING.at(
                    rules.location(),
                    rules.name() + " has the path " + rules.path()
                            + ", where there is no file, so it cannot be published",
                    "Correct the path, or add `archived: true`."));
        }
    }

    private void checkEntry(Catalogue.Registration entry, String kind) {
        if (Dependency.isName(entry.name())) {
            claim(kind + " name '" + entry.name() + "'", entry, "Rename or remove one.");
        } else {
            invalid(
                    entry,
                    "has no valid name",
                    "Start the name with a lower-case letter; then use those, digits, '-' and '_'.");
        }
        if (entry.node() instanceof Yaml.Mapping mapping) {
            mapping.repeatedField()
                    .ifPresent(field -> invalid(
                            entry,
                            "has the key '" + field.key() + "' twice",
                            "Remove one, or start the next entry with '- '."));
        }
        if (entry.node().get("signature").isPresent()
                && entry.node().get("signature").get("cosign").fields().isEmpty()) {
            invalid(
                    entry,
                    "has a signature with nothing under `cosign`, which falcoctl does not verify",
                    "Put the key, or the issuer and the identity, under signature.cosign.");
        }
    }

    private void claim(String what, Catalogue.Registration entry, String fix) {
        Optional.ofNullable(taken.putIfAbsent(what, entry))
                .ifPresent(first -> findings.add(FindingId.CATALOGUE_DUPLICATE.at(
                        entry.location(),
                        entry.name() + " has the " + what + ", which " + first.name() + " on line "
                                + first.location().line() + " has too",
                        fix)));
    }

    private void invalid(Catalogue.Registration entry, String complaint, String fix) {
        findings.add(FindingId.CATALOGUE_INVALID.at(
                entry.location(),
                "the entry" + (entry.name().isEmpty() ? " " : " '" + entry.name() + "' ") + complaint,
                fix));
    }
}
