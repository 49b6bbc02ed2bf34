package dev.fpub.base.version;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A name and the lowest version that will do: a requirement, a dependency or an alternative. */
public record Need(String name, String version) {
    public static final String PLUGIN_API = "plugin_api_version";
    public static final String ENGINE = "engine_version_semver";
    public static final String CONTAINER_PLUGIN = "container";

    /** Parses {@code NAME:VERSION}. As in falcoctl, the version may be any text. */
    public static Need parse(String text) {
        String[] parts = text.split(":", -1);
        if (parts.length != 2 || parts[0].isBlank() || parts[1].isBlank()) {
            throw Failure.usage(
                    "'" + text + "' is not NAME:VERSION",
                    "Write, for example, plugin_api_version:3.0.0 or json:0.7.0.");
        }
        return new Need(parts[0], parts[1]);
    }

    /** Sorts needs by name and keeps the last of each name, as falcoctl does with flags. */
    public static List<Need> sorted(List<Need> needs) {
        Map<String, Need> byName = new TreeMap<>();
        needs.forEach(need -> byName.put(need.name(), need));
        return List.copyOf(byName.values());
    }

    /** Keeps the highest need of each name, in the order of first appearance. */
    public static List<Need> highest(List<Need> needs) {
        Map<String, Need> byName = new LinkedHashMap<>();
        needs.forEach(need -> byName.merge(need.name(), need, Need::higher));
        return List.copyOf(byName.values());
    }

    public static Need of(Json json) {
        return new Need(json.get("name").text(), json.get("version").text());
    }

    /** Whether Falco's packages and images come with this plugin. falcoctl would replace theirs with exactly this version. */
    public boolean isShipped() {
        return name.equals(CONTAINER_PLUGIN);
    }

    /** Whether Falco takes this version of a plugin for one that rules require: the same major, and no lower. */
    public boolean meets(Need required) {
        return name.equals(required.name)
                && semantic()
                        .flatMap(own -> required.semantic().map(own::meets))
                        .orElse(true);
    }

    public Optional<Version> semantic() {
        return Version.tolerant(version);
    }

    /** The version of a requirement on the engine. A bare number, the older form, stands for 0.N.0. */
    public String engine() {
        return version.contains(".") ? version : "0." + version + ".0";
    }

    Need higher(Need other) {
        boolean otherWins = other.semantic()
                .filter(theirs -> semantic().map(theirs::isAbove).orElse(true))
                .isPresent();
        return otherWins ? other : this;
    }

    public JsonObject toJson() {
        return new JsonObject().put("name", name).put("version", version);
    }

    @Override
    public String toString() {
        return name + ":" + version;
    }
}
