package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.DynamicSymbols;
import dev.fpub.registry.oci.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Checks what one build's ELF tables show, which works for any architecture. */
final class BinaryCheck {
    private static final List<String> MANDATORY = List.of(
            "get_required_api_version",
            "get_version",
            "get_name",
            "get_description",
            "get_contact",
            "init",
            "destroy",
            "get_last_error");
    private static final Version OFFICIAL_GLIBC = Version.parse("2.31.0");

    private BinaryCheck() {}

    static List<Finding> findings(Binary binary, Platform published, Optional<Version> maxGlibc) {
        List<Finding> findings = new ArrayList<>(binary.loadFindings());
        binary.platform()
                .filter(actual -> !actual.equals(published))
                .ifPresent(actual -> findings.add(FindingId.PLUGIN_WRONG_PLATFORM.at(
                        binary.location(),
                        "the binary is for " + actual + ", but would be published for " + published,
                        "Correct the platform, or leave it out to have it read from the file.")));
        if (binary.dynamicSymbols().isEmpty()) {
            findings.add(FindingId.PLUGIN_NOT_ELF.at(
                    binary.location(),
                    "this is not a whole ELF shared library",
                    "Build it with -shared, or in Go with -buildmode=c-shared, and check that it was copied whole."));
            return findings;
        }
        List<String> missing = MANDATORY.stream()
                .filter(symbol -> !binary.exports().contains(symbol))
                .toList();
        if (!missing.isEmpty()) {
            findings.add(FindingId.PLUGIN_MISSING_SYMBOL.at(
                    binary.location(),
                    "the plugin does not export " + symbols(missing),
                    "Export them with C linkage; -fvisibility=hidden hides them."));
        }
        findings.addAll(capabilities(binary));
        binary.dynamicSymbols()
                .flatMap(DynamicSymbols::glibc)
                .filter(needed -> needed.isAbove(maxGlibc.orElse(OFFICIAL_GLIBC)))
                .ifPresent(needed -> findings.add(glibc(binary, needed, maxGlibc)));
        return findings;
    }

    private static List<Finding> capabilities(Binary binary) {
        List<Finding> findings = new ArrayList<>();
        for (Capability capability : Capability.values()) {
            if (capability.isBroken(binary.exports())) {
                List<String> missing = capability.symbols().stream()
                        .filter(symbol -> !binary.exports().contains(symbol))
                        .toList();
                findings.add(FindingId.PLUGIN_BROKEN_CAPABILITY.at(
                        binary.location(),
                        "the " + capability + " capability lacks " + symbols(missing),
                        "Export all of " + symbols(capability.symbols()) + ", or none."));
            }
        }
        if (findings.isEmpty()
                && binary.exportsPluginSymbols()
                && Stream.of(Capability.values()).noneMatch(binary::has)) {
            findings.add(FindingId.PLUGIN_BROKEN_CAPABILITY.at(
                    binary.location(),
                    "the plugin has no capability, and Falco needs one",
                    "Implement sourcing, extraction, parsing, async events or capture listening."));
        }
        return findings;
    }

    private static Finding glibc(Binary binary, Version needed, Optional<Version> limit) {
        String message = "the binary needs glibc " + needed.major() + "." + needed.minor();
        return limit.map(most -> FindingId.PLUGIN_GLIBC_LIMIT.at(
                        binary.location(),
                        message + ", above max-glibc " + most.major() + "." + most.minor(),
                        "Build on an older distribution, or raise max-glibc in fpub.yaml."))
                .orElseGet(
                        () -> FindingId.PLUGIN_GLIBC_HIGH.at(
                                binary.location(),
                                message + ", so it will not load on hosts with 2.31, where official plugins do",
                                "Build in a container with an older glibc, such as quay.io/pypa/manylinux_2_28, or accept it with max-glibc in fpub.yaml."));
    }

    private static String symbols(List<String> names) {
        return Words.list(names, name -> "plugin_" + name);
    }

    /** {@code shipped} are the files that are installed beside the build. */
    static Optional<Finding> privateLibraries(Binary binary, Set<String> shipped) {
        return binary.dynamicSymbols()
                .map(DynamicSymbols::libraries)
                .filter(libraries -> !libraries.privateOnes(shipped).isEmpty())
                .map(
                        libraries -> FindingId.PLUGIN_PRIVATE_LIBRARY.at(
                                binary.location(),
                                "the binary needs " + String.join(", ", libraries.privateOnes(shipped))
                                        + " and looks in its RUNPATH, " + String.join(":", libraries.searchPath())
                                        + ", so it may load here and not for users",
                                "Link that statically, or publish a tar.gz that has it beside the plugin, with $ORIGIN as the RUNPATH."));
    }
}
