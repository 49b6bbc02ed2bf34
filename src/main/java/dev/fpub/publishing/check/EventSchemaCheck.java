package dev.fpub.publishing.check;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Triple;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * From 0.42, a Falco that captures system calls refuses a plugin that reads them unless it names an event schema that
 * fits. {@code falco -V} does not make that check.
 *
 * @param named what the plugin names; empty text if it names none, and absent if it would have to be started to tell
 * @param namesSyscall whether the plugin names system calls as a source, and does not merely accept every source
 */
record EventSchemaCheck(Subject.SyscallReader plugin, PluginInfo info, Optional<String> named, boolean namesSyscall) {
    private static final String GETTER = "get_required_event_schema_version";
    private static final String ASSUMED = "3.0.0";

    /** Empty if the plugin reads no system calls, or its answers are not known. */
    static Optional<EventSchemaCheck> of(Subject.SyscallReader plugin) {
        Binary build = plugin.build();
        return build.answers(List.of(
                        "get_required_api_version",
                        "get_event_source",
                        "get_extract_event_sources",
                        "get_parse_event_sources"))
                .flatMap(info -> {
                    // A source that is half exported is another check's finding.
                    boolean hasOwnSource = Capability.SOURCING.isBroken(build.exports())
                            || (build.has(Capability.SOURCING)
                                    && !info.eventSource().isEmpty());
                    List<List<String>> read = new ArrayList<>();
                    if (build.has(Capability.EXTRACTION)
                            && plugin.started()
                                    .map(Wire.Started::extractsOthers)
                                    .orElse(true)) {
                        read.add(info.extractSources());
                    }
                    if (build.has(Capability.PARSING)
                            && plugin.started().map(Wire.Started::parsesOthers).orElse(true)) {
                        read.add(info.parseSources());
                    }
                    boolean namesSyscall = read.stream().anyMatch(sources -> sources.contains(BuiltIns.SYSCALL));
                    return Optional.of(new EventSchemaCheck(
                                    plugin,
                                    info,
                                    plugin.started()
                                            .map(Wire.Started::eventSchema)
                                            .or(() -> withoutStart(build, namesSyscall)),
                                    namesSyscall))
                            .filter(any -> namesSyscall || (!hasOwnSource && read.contains(List.of())));
                });
    }

    /** A plugin that accepts every source may still ask for plugin events alone, which only a started one can say. */
    private static Optional<String> withoutStart(Binary build, boolean namesSyscall) {
        if (!namesSyscall
                && (build.exports().contains("get_extract_event_types")
                        || build.exports().contains("get_parse_event_types"))) {
            return Optional.empty();
        }
        return build.exports().contains(GETTER) ? build.constant(GETTER) : Optional.of("");
    }

    List<Finding> findings() {
        if (named.isEmpty()) {
            return List.of();
        }
        Optional<Triple> needed = Triple.leading(named.get().isEmpty() ? ASSUMED : named.get());
        FalcoVersions chosen = plugin.falco().known();
        FalcoVersions judged = (plugin.falco().isEmpty() ? FalcoVersions.KNOWN : chosen)
                .and(FalcoVersions.withPluginApiFor(info.apiVersion()));
        FalcoVersions refusing = judged.and(FalcoVersions.where(release -> release.eventSchema()
                .filter(has -> needed.filter(has::meets).isEmpty())
                .isPresent()));
        if (refusing.isEmpty()) {
            return List.of();
        }
        Finding finding = FindingId.PLUGIN_EVENT_SCHEMA
                .at(
                        plugin.build().location(),
                        "Falco " + refusing
                                + " will not start with this plugin while it captures system calls: the plugin "
                                + (namesSyscall ? "reads them" : "accepts every source") + ", and "
                                + (named.get().isEmpty()
                                        ? "names no event schema, which counts as " + ASSUMED
                                        : "needs the event schema '" + named.get() + "'")
                                + ", but "
                                + refusing.list().stream()
                                        .map(release -> release + " has "
                                                + release.eventSchema().orElseThrow())
                                        .collect(joining(", ")),
                        (namesSyscall ? "Return" : "Name the sources that it is for, or return")
                                + " a version such as 4.0.0 from plugin_" + GETTER
                                + ", as newer SDKs do. If the plugin is only for other releases, name those with `falco` in fpub.yaml.")
                .onlyOn(refusing.covers(judged) ? List.of() : refusing.names());
        // One that merely accepts every source still works where Falco captures no system calls.
        return List.of(
                !chosen.isEmpty() || (namesSyscall && refusing.covers(FalcoVersions.NEWEST))
                        ? finding
                        : finding.asWarning());
    }
}
