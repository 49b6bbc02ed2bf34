package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.plugin.BuildFacts;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Checks that the builds of a plugin are one release. Only one of them can be loaded here, so the others are only read. */
public record BuildsCheck(List<BuildFacts> builds, Optional<String> version) implements Subject {
    /** The version is the one that the loaded build reports, or else the release's. */
    public static BuildsCheck of(Contents plugin, PluginClaims claims) {
        Optional<String> version = plugin.info()
                .map(PluginInfo::version)
                .or(() -> claims.version().map(known -> known.core().toString()));
        return new BuildsCheck(BuildFacts.of(plugin.binaries(), version), version);
    }

    @Override
    public List<Finding> findings() {
        Optional<BuildFacts> reference = builds.stream()
                .min(Comparator.comparing(
                                (BuildFacts each) -> each.build().info().isEmpty())
                        .thenComparing(BuildFacts::lacksVersion));
        return reference.stream()
                .flatMap(first -> builds.stream()
                        .flatMap(other -> difference(first, other).stream()
                                .map(difference -> FindingId.PLUGIN_BUILDS_DIFFER.at(
                                        other.build().location(),
                                        "this build is not of the same release as "
                                                + first.build().file().origin() + ": " + difference,
                                        "Build the plugin again for every platform, from one commit."))))
                .toList();
    }

    private Optional<String> difference(BuildFacts first, BuildFacts other) {
        return other.facts().entrySet().stream()
                .filter(fact -> !first.facts()
                        .getOrDefault(fact.getKey(), fact.getValue())
                        .equals(fact.getValue()))
                .map(fact -> "its " + fact.getKey() + " is " + fact.getValue() + ", not "
                        + first.facts().get(fact.getKey()))
                .findFirst()
                .or(() -> version.filter(any -> other.lacksVersion() && !first.lacksVersion())
                        .map(text -> "the version " + text + " is nowhere in it"));
    }
}
