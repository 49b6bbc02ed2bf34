package dev.fpub.publishing.plugin;

import dev.fpub.base.tasks.Parallel;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What tells one build of a plugin from that of another version, as far as that can be read without running it.
 *
 * @param facts values by what they are, such as "version"
 * @param lacksVersion whether the file nowhere has the bytes of the version that the plugin is said to have
 */
public record BuildFacts(Binary build, Map<String, String> facts, boolean lacksVersion) {
    private static final Map<String, String> GETTERS = Map.of(
            "get_name", "name",
            "get_version", "version",
            "get_required_api_version", "plugin API version",
            "get_event_source", "event source");

    /** One build has nothing to be compared with, and is not read. */
    public static List<BuildFacts> of(List<Binary> builds, Optional<String> version) {
        return builds.size() < 2 ? List.of() : Parallel.map(builds, build -> of(build, version));
    }

    private static BuildFacts of(Binary build, Optional<String> version) {
        Map<String, String> facts = new TreeMap<>();
        GETTERS.forEach((getter, what) -> build.answers(List.of(getter))
                .filter(any -> build.exports().contains(getter))
                .ifPresent(info -> facts.put(what, info.answer(getter))));
        build.goBuild().ifPresent(go -> {
            go.revision().ifPresent(commit -> facts.put("commit", commit));
            go.linkedVersion().ifPresent(linked -> facts.put("version in -ldflags", linked));
        });
        return new BuildFacts(
                build, facts, version.filter(text -> !build.mentions(text)).isPresent());
    }
}
