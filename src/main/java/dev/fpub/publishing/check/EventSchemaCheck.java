package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoChoice;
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
 * @param started what the plugin told when it was started, if it was
 * @param falco the releases that a user has named
 */
public record EventSchemaCheck(Binary build, Optional<Wire.Started> started, FalcoChoice falco) implements Subject {
    private static final String GETTER = "get_required_event_schema_version";
    private static final String ASSUMED = "3.0.0";

    @Override
    public List<Finding> findings() {
        return reader().flatMap(info -> schema(info).map(named -> findings(info, named)))
                .orElse(List.of());
    }

    /** The plugin's answers, if they are known and it reads system calls. */
    private Optional<PluginInfo> reader() {
        return build.answers(List.of(
                        "get_required_api_version",
                        "get_event_source",
                        "get_extract_event_sources",
                        "get_parse_event_sources"))
                .filter(info -> namesSyscall(info)
                        || (!hasOwnSource(info) && sourcesRead(info).contains(List.of())));
    }

    /** A source that is half exported counts, since that is another check's finding. */
    private boolean hasOwnSource(PluginInfo info) {
        return Capability.SOURCING.isBroken(build.exports())
                || (build.has(Capability.SOURCING) && !info.eventSource().isEmpty());
    }

    /** The sources that the plugin extracts from, and those that it parses. An empty list accepts every source. */
    private List<List<String>> sourcesRead(PluginInfo info) {
        List<List<String>> read = new ArrayList<>();
        if (build.has(Capability.EXTRACTION)
                && started.map(Wire.Started::extractsOthers).orElse(true)) {
            read.add(info.extractSources());
        }
        if (build.has(Capability.PARSING)
                && started.map(Wire.Started::parsesOthers).orElse(true)) {
            read.add(info.parseSources());
        }
        return read;
    }

    private boolean namesSyscall(PluginInfo info) {
        return sourcesRead(info).stream().anyMatch(sources -> sources.contains(BuiltIns.SYSCALL));
    }

    /** Empty text if the plugin names no event schema, and absent if it would have to be started to tell. */
    private Optional<String> schema(PluginInfo info) {
        return started.map(Wire.Started::eventSchema).or(() -> withoutStart(namesSyscall(info)));
    }

    /** A plugin that accepts every source may still ask for plugin events alone, which only a started one can say. */
    private Optional<String> withoutStart(boolean namesSyscall) {
        if (!namesSyscall
                && (build.exports().contains("get_extract_event_types")
                        || build.exports().contains("get_parse_event_types"))) {
            return Optional.empty();
        }
        return build.exports().contains(GETTER) ? build.constant(GETTER) : Optional.of("");
    }

    private List<Finding> findings(PluginInfo info, String named) {
        boolean namesSyscall = namesSyscall(info);
        Optional<Triple> needed = Triple.leading(named.isEmpty() ? ASSUMED : named);
        FalcoVersions chosen = falco.known();
        FalcoVersions judged =
                (falco.isEmpty() ? FalcoVersions.KNOWN : chosen).and(FalcoVersions.withPluginApiFor(info.apiVersion()));
        FalcoVersions refusing = judged.and(FalcoVersions.where(release -> release.eventSchema()
                .filter(has -> needed.filter(has::meets).isEmpty())
                .isPresent()));
        if (refusing.isEmpty()) {
            return List.of();
        }
        Finding finding = FindingId.PLUGIN_EVENT_SCHEMA
                .at(
                        build.location(),
                        "Falco " + refusing
                                + " will not start with this plugin while it captures system calls: the plugin "
                                + (namesSyscall ? "reads them" : "accepts every source") + ", and "
                                + (named.isEmpty()
                                        ? "names no event schema, which counts as " + ASSUMED
                                        : "needs the event schema '" + named + "'")
                                + ", but "
                                + Words.list(
                                        refusing.list(),
                                        release -> release + " has "
                                                + release.eventSchema().orElseThrow()),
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
