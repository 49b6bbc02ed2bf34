package dev.fpub.lang.falco;

import java.util.Map;
import java.util.Set;

/**
 * What a plugin adds to the language of rules.
 *
 * @param version the plugin's version, or for one of the registry its newest; empty text if that is not known
 * @param source the event source that it produces; empty text if none
 * @param otherSources the other sources that it extracts fields from
 * @param asyncEvents the names that it adds to the event types
 */
public record PluginOffer(
        String name,
        String version,
        String source,
        Set<String> otherSources,
        Map<String, Field> fields,
        Set<String> asyncEvents) {
    /**
     * Whether rules of the source can use the plugin's fields. A plugin that names no source at all serves every one.
     */
    public boolean serves(String ruleSource) {
        return source.equals(ruleSource)
                || otherSources.contains(ruleSource)
                || (source.isEmpty() && otherSources.isEmpty());
    }

    /** The source to name in a rule that uses the plugin's fields. */
    public String mainSource() {
        return source.isEmpty() ? otherSources.stream().sorted().findFirst().orElse(BuiltIns.SYSCALL) : source;
    }

    public PluginOffer withoutVersion() {
        return new PluginOffer(name, "", source, otherSources, fields, asyncEvents);
    }

    public boolean hasPrefixOf(String fieldName) {
        String prefix = Field.prefixOf(fieldName);
        return !prefix.isEmpty() && fields.keySet().stream().anyMatch(field -> field.startsWith(prefix));
    }
}
