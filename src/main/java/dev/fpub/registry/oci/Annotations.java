package dev.fpub.registry.oci;

import dev.fpub.base.yaml.Json;
import java.util.Map;
import java.util.TreeMap;

/** The annotation keys that OCI defines and fpub uses. */
public final class Annotations {
    private static final String PREFIX = "org.opencontainers.image.";

    public static final String TITLE = PREFIX + "title";
    public static final String CREATED = PREFIX + "created";
    public static final String SOURCE = PREFIX + "source";
    public static final String REVISION = PREFIX + "revision";
    public static final String VERSION = PREFIX + "version";
    public static final String DESCRIPTION = PREFIX + "description";
    public static final String LICENSES = PREFIX + "licenses";
    public static final String REF_NAME = PREFIX + "ref.name";

    private Annotations() {}

    static Map<String, String> of(Json holder) {
        Map<String, String> annotations = new TreeMap<>();
        holder.get("annotations").members().forEach((key, value) -> annotations.put(key, value.text()));
        return annotations;
    }
}
