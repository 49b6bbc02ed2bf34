package dev.fpub.publishing.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.registry.oci.Repository;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** An entry of an index, as it stands in the file. */
public record Entry(Yaml node, String file) {
    /** The keys that falcoctl reads, in the order that it writes them. */
    static final List<String> KEYS = List.of(
            "name",
            "type",
            "registry",
            "repository",
            "signature",
            "description",
            "home",
            "keywords",
            "license",
            "maintainers",
            "sources");

    static final List<String> REQUIRED_KEYS = KEYS.subList(0, 4);

    public String name() {
        return node.get("name").text();
    }

    public String type() {
        return node.get("type").text();
    }

    /** {@code registry/repository}, as falcoctl joins them. */
    public String address() {
        return node.get("registry").text() + "/" + node.get("repository").text();
    }

    public Repository repository() {
        try {
            return Repository.parse(address());
        } catch (Failure failure) {
            throw failure.at(location("repository"));
        }
    }

    public boolean isAt(Repository repository) {
        return address().equals(repository.toString());
    }

    public Optional<SignaturePolicy> signature() {
        Yaml cosign = node.get("signature").get("cosign");
        return cosign.isPresent() ? Optional.of(SignaturePolicy.of(cosign)) : Optional.empty();
    }

    /** The keys of {@code signature.cosign} that falcoctl knows, with their values. */
    public Map<String, String> cosignSettings() {
        Map<String, String> settings = new LinkedHashMap<>();
        for (String key : SignaturePolicy.KEYS) {
            Yaml value = node.get("signature").get("cosign").get(key);
            if (value.isPresent()) {
                settings.put(key, value.text());
            }
        }
        return settings;
    }

    public Location location(String key) {
        return new Location(file, node.get(key).line());
    }

    Map<String, Object> data() {
        Map<String, Object> data = new LinkedHashMap<>();
        node.fields().forEach((key, field) -> data.put(key, field.value().data()));
        return data;
    }
}
