package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.rules.Requirements;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Optional;

/** Compares what rules require with the engine of each release, and with the plugins at hand. */
record RequirementCheck(Deployment deployment, Diagnostics diagnostics) {

    /** Returns the releases whose engine is what the file asks for. */
    FalcoVersions check(Requirements requirements) {
        requirements.plugins().forEach(this::checkPlugin);
        return requirements.engines().stream().map(this::checkEngine).reduce(FalcoVersions.KNOWN, FalcoVersions::and);
    }

    private FalcoVersions checkEngine(Requirements.Engine engine) {
        FalcoVersions having = FalcoVersions.withEngineFor(engine.version());
        diagnostics.add(engine.node()
                .diagnostic(
                        FindingId.RULES_ENGINE_UNMET,
                        "is " + engine.version() + ", which "
                                + (having.isEmpty()
                                        ? "is above the "
                                                + FalcoVersion.newest().engine() + " of Falco " + FalcoVersion.newest()
                                        : "came with Falco " + having.list().get(0)),
                        "Ask for a later Falco, or state a lower version if the rules load there.")
                .on(FalcoVersions.KNOWN.without(having)));
        return having;
    }

    private void checkPlugin(Requirements.Plugin entry) {
        List<Need> choices = entry.dependency().choices();
        choices.forEach(need -> unmet(entry.node(), need).ifPresent(diagnostics::add));
        if (choices.stream().allMatch(need -> need.name().equals(BuiltIns.CONTAINER_PLUGIN))) {
            diagnostics.add(entry.node()
                    .diagnostic(
                            FindingId.RULES_UNMET_NEED,
                            "names the container plugin, which came with Falco "
                                    + Feature.CONTAINER_PLUGIN.having().list().get(0),
                            "Remove the entry.")
                    .on(Feature.CONTAINER_PLUGIN.lacking()));
        }
    }

    /** The version that a plugin is released with counts first, since it is known even if the plugin is not built. */
    private Optional<Diagnostic> unmet(Node entry, Need need) {
        Optional<Version> released = deployment.plugins().own().getOrDefault(need.name(), Optional.empty());
        if (released.isPresent()
                && need.semantic().filter(released.get()::meets).isEmpty()) {
            return Optional.of(entry.ownedBy("the rules")
                    .diagnostic(
                            FindingId.RULES_UNMET_NEED,
                            "need " + need + ", which this release of the plugin, " + released.get()
                                    + ", does not meet",
                            "Name a version with the same major that is no higher than "
                                    + released.get().core() + "."));
        }
        return Triple.leading(need.version())
                .flatMap(needed -> deployment.plugins().offers().stream()
                        .filter(plugin -> plugin.name().equals(need.name())
                                && Triple.leading(plugin.version())
                                        .filter(version -> !version.meets(needed))
                                        .isPresent())
                        .findFirst()
                        .map(plugin -> entry.diagnostic(
                                FindingId.RULES_UNMET_NEED,
                                "asks for " + need.name() + " " + needed + ", which the plugin's version "
                                        + plugin.version() + " does not meet",
                                "Name a version with the same major that is no higher.")));
    }
}
