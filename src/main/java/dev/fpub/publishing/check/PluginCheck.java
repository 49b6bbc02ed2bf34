package dev.fpub.publishing.check;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.registry.oci.Platform;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Checks a plugin, and compares it with what the release says about it. */
public record PluginCheck(Contents plugin, PluginClaims claims) implements Subject {
    private static final List<String> RESERVED_NAMES = List.of("plugin-id-zero-value", "test");
    private static final Pattern SOURCE = Pattern.compile("[a-z][a-z0-9_]*");

    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i < plugin.binaries().size(); i++) {
            Binary binary = plugin.binaries().get(i);
            findings.addAll(BinaryCheck.findings(
                    binary, requireNonNull(plugin.variants().get(i).platform()), claims.maxGlibc()));
            BinaryCheck.privateLibraries(
                            binary,
                            plugin.variants().get(i).payload().files().stream()
                                    .map(PackedFile::baseName)
                                    .collect(toSet()))
                    .ifPresent(findings::add);
            binary.info().ifPresent(info -> {
                checkIdentity(binary, info, findings);
                findings.addAll(new AnswersCheck(binary, info).findings());
                checkSourcing(binary, info, findings);
            });
            if (plugin.info().isEmpty()) {
                // With --no-load, the user has asked to go on without the answers of a build that could give them.
                binary.constant("get_version")
                        .flatMap(reported -> otherVersion(binary, reported))
                        .map(finding -> plugin.binaries().stream()
                                        .anyMatch(build -> build.platform().equals(Optional.of(Platform.host())))
                                ? finding.asWarning()
                                : finding)
                        .ifPresent(findings::add);
            }
        }
        Offers.of(plugin.binaries())
                .flatMap(offer -> FieldClashes.withFalco(offer, plugin.location()))
                .ifPresent(findings::add);
        List<String> fileNames = plugin.binaries().stream()
                .map(binary -> binary.file().name())
                .distinct()
                .toList();
        if (fileNames.size() > 1) {
            findings.add(FindingId.PLUGIN_FILE_NAMES_DIFFER.at(
                    plugin.location(),
                    "the installed file is named " + String.join(" or ", fileNames)
                            + " by platform, so one falco.yaml cannot serve all",
                    "Give the files one name, or set install-as in fpub.yaml."));
        }
        Optional<String> needed = plugin.info().map(PluginInfo::apiVersion).or(claims::statedApi);
        ApiCheck named = new ApiCheck(claims.falco(), "the plugin", plugin.location());
        findings.addAll(
                needed.or(() -> plugin.binaries()
                                .get(0)
                                .answers(List.of("get_required_api_version"))
                                .map(PluginInfo::apiVersion))
                        .map(named::findings)
                        .orElseGet(
                                () -> named.unknown(
                                        "Give --requires plugin_api_version:X.Y.Z, or let fpub load a build for this machine; `push REF FILE` does that only with --load.")));
        needed.filter(api -> FalcoVersions.withPluginApiFor(api).isEmpty()
                        && claims.falco().known().isEmpty())
                .ifPresent(api -> findings.add(FindingId.PLUGIN_API_UNSUPPORTED.at(
                        plugin.location(),
                        "no Falco release that fpub knows loads the plugin API version '" + api + "'",
                        "Build with an SDK that matches your users' Falco.")));
        if (claims.requiresApiVersion() && claims.statedApi().isEmpty()) {
            findings.add(FindingId.PLUGIN_API_UNKNOWN.at(
                    plugin.location(),
                    "plugin_api_version is unknown: no build of the plugin was loaded, and fpub does not guess it",
                    "Let fpub load a " + Platform.host()
                            + " build, or give --requires plugin_api_version:X.Y.Z or `requires` in fpub.yaml."));
        }
        return findings;
    }

    private void checkIdentity(Binary binary, PluginInfo info, List<Finding> findings) {
        Location location = binary.location();
        Optional<String> name = claims.name();

        if (!Dependency.isName(info.name()) || RESERVED_NAMES.contains(info.name())) {
            findings.add(FindingId.PLUGIN_BAD_NAME.at(
                    location,
                    "the plugin's name '" + info.name() + "' is "
                            + (Dependency.isName(info.name()) ? "reserved" : "not valid"),
                    "Choose one that starts with a lower-case letter and has only those, digits, '-' and '_'."));
        } else if (name.isPresent() && !name.get().equals(info.name())) {
            findings.add(FindingId.PLUGIN_NAME_MISMATCH.at(
                    location,
                    "the plugin calls itself '" + info.name() + "', but would be published as '" + name.get() + "'",
                    "Use the plugin's own name."));
        }
        otherVersion(binary, info.version()).ifPresent(findings::add);
        claims.statedApi()
                .filter(stated -> !stated.equals(info.apiVersion()))
                .ifPresent(stated -> findings.add(FindingId.PLUGIN_API_MISMATCH.at(
                        location,
                        "the plugin requires plugin_api_version " + info.apiVersion() + ", but would be published with "
                                + stated,
                        "Drop the stated version; fpub reads it from the binary.")));
    }

    private Optional<Finding> otherVersion(Binary binary, String reported) {
        return claims.version()
                .filter(version ->
                        !Version.tolerant(reported).map(Version::core).equals(Optional.of(version.core())))
                .map(version -> FindingId.PLUGIN_VERSION_MISMATCH.at(
                        binary.location(),
                        "the plugin reports version " + reported + ", but the release is " + version,
                        "Set the version in the plugin's source and build again, or correct the tag."));
    }

    /** The Go SDK exports an id and a source for every plugin, so they count only with the sourcing symbols. */
    private static void checkSourcing(Binary binary, PluginInfo info, List<Finding> findings) {
        if (!binary.has(Capability.SOURCING)) {
            return;
        }
        Location location = binary.location();
        String source = info.eventSource();
        if ((info.id() == 0) != source.isEmpty()) {
            findings.add(FindingId.PLUGIN_BROKEN_CAPABILITY.at(
                    location,
                    "the sourcing capability has id " + info.id() + " and the event source '" + source + "'",
                    "Give it both an id other than 0 and a source, or neither."));
        }
        if (!source.isEmpty() && (!SOURCE.matcher(source).matches() || Catalogue.RESERVED_SOURCES.contains(source))) {
            findings.add(FindingId.PLUGIN_BAD_SOURCE.at(
                    location,
                    "the event source '" + source + "' is "
                            + (SOURCE.matcher(source).matches() ? "reserved" : "not valid"),
                    "Choose one of lower-case letters, digits and '_', other than "
                            + String.join(", ", Catalogue.RESERVED_SOURCES) + "."));
        }
        String register = "`fpub register --registry-file registry.yaml` offers a free one.";
        if (info.id() > Catalogue.HIGHEST_ID) {
            findings.add(FindingId.PLUGIN_BAD_ID.at(
                    location, "the id " + info.id() + " is above " + Catalogue.HIGHEST_ID, register));
        } else if (info.id() == Catalogue.DEVELOPMENT_ID) {
            findings.add(FindingId.PLUGIN_DEVELOPMENT_ID.at(
                    location, "the id 999 is for development, and other plugins use it too", register));
        }
    }
}
