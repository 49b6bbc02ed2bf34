package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.Json;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Verdict;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.host.HostedPlugin;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Turns what {@code falco -V} printed into findings.
 *
 * @param files all that it was given, in order
 * @param lackingPlugins the plugins that users' Falco will have, and this one did not
 */
record FalcoAnswer(
        LoadedRules load,
        List<RulesFile> files,
        List<HostedPlugin> plugins,
        Set<String> lackingPlugins,
        Location location) {
    private static final String FIX = "The words are Falco's own; `falco -V` shows the place.";

    static String nameOf(int file) {
        return file + ".yaml";
    }

    /** For a Falco that ended without a report, as it does when it cannot load a plugin. */
    static Finding stopped(Program.Outcome outcome, List<HostedPlugin> plugins, Location location) {
        String said = outcome.complaint()
                .lines()
                .reduce((first, last) -> last)
                .orElse("")
                .replaceAll("\\S*/\\.fpub-\\w+\\.tmp/", "");
        boolean areConfigured = !plugins.isEmpty()
                && plugins.stream()
                        .allMatch(plugin -> plugin.setup().initConfig().isPresent());
        if (!areConfigured && (said.contains("init config") || said.contains("could not initialize plugin"))) {
            return FindingId.FALCO_UNCHECKED.at(
                    location,
                    "the given Falco could not start a plugin without its init_config: " + said,
                    "Give the plugin `init-config` in fpub.yaml.");
        }
        if (said.contains("Plugin requirement not satisfied")) {
            return FindingId.FALCO_UNCHECKED.at(
                    location,
                    "the given Falco lacks a plugin that the rules require: " + said,
                    "Give that with --plugin.");
        }
        return FindingId.FALCO_REFUSED.at(
                location,
                "the given Falco stopped: " + said,
                "Fix what it names, or check that --falco-program is a Falco.");
    }

    Verdict.Answer of(Program.Outcome outcome) {
        List<Json> results =
                Json.parseOrEmpty(outcome.output()).get("falco_load_results").items();
        List<Finding> findings = new ArrayList<>();
        for (int i = 0; i < Math.min(results.size(), files.size()); i++) {
            RulesFile file = files.get(i);
            results.get(i).get("errors").items().forEach(error -> findings.add(refusal(error, file)));
            for (Json warning : i < load.deployment().base().files().size()
                    ? List.<Json>of()
                    : results.get(i).get("warnings").items()) {
                // Other files may use what these do not.
                if (!warning.get("code").text().startsWith("LOAD_UNUSED_")) {
                    findings.add(FindingId.FALCO_WARNED.at(
                            place(warning, file), "the given Falco warns" + words(warning), FIX));
                }
            }
        }
        if (results.isEmpty()
                || (!outcome.succeeded()
                        && findings.stream().allMatch(finding -> finding.id() == FindingId.FALCO_WARNED))) {
            findings.add(stopped(outcome, plugins, location));
        }
        return new Verdict.Answer(findings);
    }

    /** A refusal for want of something that users will have proves nothing. */
    private Finding refusal(Json error, RulesFile file) {
        String message = error.get("message").text();
        String refuses = "the given Falco refuses the rules" + words(error);
        Optional<String> plugin = lackingPlugins.stream()
                .sorted()
                .filter(name -> name.equals(BuiltIns.CONTAINER_PLUGIN)
                        ? !load.loading().isEmpty() && (message.contains("container") || message.contains("k8s."))
                        : message.contains(name)
                                || message.contains("nonexistent field")
                                || message.contains("formatting token"))
                .findFirst();
        if (plugin.isPresent()) {
            return FindingId.FALCO_UNCHECKED.at(
                    place(error, file),
                    refuses + ", but it lacks the plugin " + plugin.get(),
                    "Give that with --plugin.");
        }
        if (!load.deployment().base().isComplete()
                && !load.standAlone()
                && !load.loading().isEmpty()) {
            return FindingId.FALCO_UNCHECKED.at(
                    place(error, file),
                    refuses + ", but it lacks the rules that they build on",
                    "Name those with --base.");
        }
        return FindingId.FALCO_REFUSED.at(place(error, file), refuses, FIX);
    }

    private static String words(Json report) {
        return ": " + report.get("message").text().strip().replaceAll("\\s*\\n\\s*", " ");
    }

    /** Of the nested places that Falco gives, the innermost one that is in a file. It counts lines from zero. */
    private Location place(Json report, RulesFile current) {
        Location place = Location.of(current.yaml().name());
        for (Json nested : report.get("context").get("locations").items()) {
            Json position = nested.get("position");
            for (int i = 0; i < files.size(); i++) {
                if (("/" + position.get("name").text()).endsWith("/" + nameOf(i))) {
                    place = files.get(i).location((int) position.get("line").number(-1) + 1);
                }
            }
        }
        return load.rules().origin(place);
    }
}
