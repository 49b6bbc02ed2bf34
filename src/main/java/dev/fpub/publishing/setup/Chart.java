package dev.fpub.publishing.setup;

import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Table;
import dev.fpub.publishing.index.OfficialArtifact;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A release of Falco's Helm chart.
 *
 * @param container the version of the container plugin that it installs; empty text before there was one
 */
public record Chart(Version version, String falco, String rules, String container, String k8smeta) {
    private static final String PLUGINS = "ghcr.io/falcosecurity/plugins/plugin/";
    private static final List<String[]> ROWS = Table.rows("charts");

    /** Newest first. */
    private static Stream<Chart> all() {
        return IntStream.range(0, ROWS.size())
                .mapToObj(i -> ROWS.get(ROWS.size() - 1 - i))
                .flatMap(row -> Table.words(row[0]).stream()
                        .map(Version::parse)
                        .sorted(Comparator.reverseOrder())
                        .map(version -> new Chart(version, row[1], row[2], row[3], row[4])));
    }

    public static Chart newest() {
        return all().findFirst().orElseThrow();
    }

    static Chart oldest() {
        return all().reduce((newer, older) -> older).orElseThrow();
    }

    /** The newest one that a version or a range allows. */
    static Optional<Chart> matching(String range) {
        return all().filter(chart -> chart.version.satisfies(range)).findFirst();
    }

    static Optional<Chart> newestWith(FalcoVersion release) {
        return all().filter(chart -> chart.falco.equals(release.name())).findFirst();
    }

    boolean isAtLeast(String other) {
        return !version.isBelow(Version.parse(other));
    }

    String rulesKey() {
        return isAtLeast("4.7.1") ? "rules_files" : "rules_file";
    }

    /** Those of its default values that bear on whether Falco starts, and on which rules it runs. */
    Map<String, Object> defaults() {
        Map<String, Object> on = Map.of("enabled", true);
        Map<String, Object> references = Map.of("refs", List.of(rules));
        Map<String, Object> legacy = Map.of("enabled", !isAtLeast("6.2.0"));
        return Map.of(
                "controller", Map.of("kind", "daemonset"),
                "driver", Map.of("enabled", true, "kind", "auto"),
                "collectors",
                        Map.of(
                                "enabled",
                                true,
                                "docker",
                                legacy,
                                "containerd",
                                legacy,
                                "crio",
                                legacy,
                                "containerEngine",
                                Map.of("enabled", isAtLeast("6.2.0"), "pluginRef", PLUGINS + "container:" + container),
                                "kubernetes",
                                Map.of("enabled", false, "pluginRef", PLUGINS + "k8smeta:" + k8smeta)),
                "falcoctl",
                        Map.of(
                                "artifact", Map.of("install", on, "follow", on),
                                "config",
                                        Map.of(
                                                "indexes",
                                                        List.of(Map.of(
                                                                "name",
                                                                OfficialArtifact.INDEX_NAME,
                                                                "url",
                                                                OfficialArtifact.INDEX_URL)),
                                                "artifact",
                                                        Map.of(
                                                                "allowedTypes",
                                                                List.of("rulesfile", "plugin"),
                                                                "install",
                                                                references,
                                                                "follow",
                                                                references))),
                "falco",
                        Map.of(
                                rulesKey(),
                                List.of(Setup.DEFAULT_RULES, Setup.LOCAL_RULES, Setup.RULES_FOLDER),
                                "config_files",
                                List.of(Setup.CONFIG_FOLDER),
                                "load_plugins",
                                List.of(),
                                "plugins",
                                isAtLeast("7.0.0")
                                        ? List.of()
                                        : Stream.of("k8saudit", "cloudtrail", "json")
                                                .map(Chart::plugin)
                                                .toList(),
                                "append_output",
                                isAtLeast("4.22.0") ? List.of(Map.of("suggested_output", true)) : List.of(),
                                "file_output",
                                Map.of("filename", "./events.txt"),
                                "program_output",
                                Map.of("program", "jq"),
                                "stdout_output",
                                on,
                                "syslog_output",
                                on));
    }

    /** An entry of {@code plugins}. */
    static Map<String, String> plugin(String name) {
        return Map.of("name", name, "library_path", "lib" + name + ".so");
    }

    @Override
    public String toString() {
        return version.toString();
    }
}
