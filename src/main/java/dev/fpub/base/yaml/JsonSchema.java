package dev.fpub.base.yaml;

import static java.util.Objects.requireNonNullElse;

import com.networknt.schema.InputFormat;
import com.networknt.schema.SchemaException;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SchemaRegistryConfig;
import com.networknt.schema.SpecificationVersion;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.PatternSyntaxException;

/** Validates JSON against a schema of draft 7, which is how Falco reads a plugin's, whatever draft that names. */
public final class JsonSchema {
    /** Keys that would make the validator look for another document. */
    private static final Set<String> ADDRESSES = Set.of("$schema", "$id");

    private JsonSchema() {}

    /** What the schema has against the value. Throws {@link IllegalArgumentException} if the schema cannot be used. */
    public static List<String> complaints(Json schema, Json value) {
        SchemaRegistryConfig config = SchemaRegistryConfig.builder()
                .formatAssertionsEnabled(false)
                .locale(Locale.ENGLISH)
                .build();
        try {
            return SchemaRegistry.withDefaultDialect(
                            SpecificationVersion.DRAFT_7,
                            builder -> builder.schemaRegistryConfig(config)
                                    .schemaLoader(loader -> loader.fetchRemoteResources(false)))
                    .getSchema(JsonObject.text(withoutAddresses(schema)), InputFormat.JSON)
                    .validate(JsonObject.text(value), InputFormat.JSON)
                    .stream()
                    .map(error -> (error.getInstanceLocation().getNameCount() == 0
                                    ? ""
                                    : error.getInstanceLocation().toString().substring(1) + ": ")
                            + error.getMessage())
                    .distinct()
                    .toList();
        } catch (SchemaException | PatternSyntaxException | StackOverflowError unusable) {
            throw new IllegalArgumentException(
                    requireNonNullElse(unusable.getMessage(), "it refers to itself without end"), unusable);
        }
    }

    private static Object withoutAddresses(Json schema) {
        if (!schema.isObject()) {
            return schema.isList()
                    ? schema.items().stream().map(JsonSchema::withoutAddresses).toList()
                    : schema;
        }
        JsonObject copy = new JsonObject();
        schema.members().forEach((key, member) -> {
            if (!ADDRESSES.contains(key) || member.isObject()) {
                copy.put(key, withoutAddresses(member));
            }
        });
        return copy;
    }
}
