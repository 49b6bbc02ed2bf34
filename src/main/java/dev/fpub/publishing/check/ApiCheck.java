package dev.fpub.publishing.check;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersions;
import java.util.ArrayList;
import java.util.List;

/** Compares the plugin API version that a plugin needs with the releases of Falco that a user has named. */
public record ApiCheck(FalcoChoice falco, String plugin, Location location) {
    public List<Finding> findings(String api) {
        List<Finding> findings = new ArrayList<>();
        FalcoVersions refusing = refusing(api);
        if (!refusing.isEmpty()) {
            String offered = refusing.list().stream()
                    .map(release -> release + " offers " + release.pluginApi())
                    .collect(joining(", and "));
            findings.add(FindingId.FALCO_INCOMPATIBLE
                    .at(
                            location,
                            plugin + " needs plugin API " + api + ", but Falco " + offered,
                            "Build with an SDK for that Falco, or tell users which release they need.")
                    .onlyOn(refusing.covers(falco.known()) ? List.of() : refusing.names()));
        }
        if (!falco.newer().isEmpty()) {
            findings.add(FindingId.FALCO_UNCHECKED.at(
                    location,
                    plugin + " needs plugin API " + api + ", and fpub does not know which one Falco "
                            + String.join(" or ", falco.newer()) + " offers",
                    "Use a newer fpub, or `fpub check --falco-program` with that Falco."));
        }
        return findings;
    }

    public FalcoVersions refusing(String api) {
        return falco.known().without(FalcoVersions.withPluginApiFor(api));
    }

    public List<Finding> unknown(String fix) {
        return falco.isEmpty()
                ? List.of()
                : List.of(FindingId.FALCO_UNCHECKED.at(location, plugin + " states no plugin_api_version", fix));
    }
}
