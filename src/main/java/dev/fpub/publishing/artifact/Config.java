package dev.fpub.publishing.artifact;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.util.List;
import java.util.Optional;

/** An artifact's config blob. Old artifacts may have an empty name or version. */
public record Config(String name, String version, List<Dependency> dependencies, List<Need> requirements) {
    static Config parse(byte[] bytes, Object origin) {
        Json json = Json.parse(bytes).orElseThrow(() -> Failure.damaged("the config of " + origin + " is not JSON"));
        return new Config(
                json.get("name").text(),
                json.get("version").text(),
                json.get("dependencies").items().stream().map(Dependency::of).toList(),
                json.get("requirements").items().stream().map(Need::of).toList());
    }

    public Needs needs() {
        return new Needs(requirements, dependencies);
    }

    public Optional<Version> semantic() {
        return Version.tolerant(version);
    }

    public Optional<Need> requirement(String required) {
        return requirements.stream()
                .filter(need -> need.name().equals(required))
                .findFirst();
    }

    /** The config blob, byte for byte as falcoctl writes it, with Go's escapes for HTML. */
    byte[] bytes() {
        return new JsonObject()
                .putUnlessEmpty("name", name)
                .putUnlessEmpty("version", version)
                .putUnlessEmpty("dependencies", dependencies, Dependency::toJson)
                .putUnlessEmpty("requirements", requirements, Need::toJson)
                .toString()
                .replace("<", "\\u003c")
                .replace(">", "\\u003e")
                .replace("&", "\\u0026")
                .getBytes(UTF_8);
    }
}
