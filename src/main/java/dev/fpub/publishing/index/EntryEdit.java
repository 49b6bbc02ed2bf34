package dev.fpub.publishing.index;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Repository;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What an entry should become: {@code set} overrides what is there, {@code fill} only fills gaps. */
public record EntryEdit(String name, Map<String, Object> set, Map<String, Object> fill) {
    public static EntryEdit of(
            String name, ArtifactType type, Repository repository, Metadata stated, Metadata derived) {
        Map<String, Object> set = new LinkedHashMap<>(stated.data());
        set.put("type", type.toString());
        return new EntryEdit(name, set, derived.data()).at(repository);
    }

    /** An edit that recreates the entry in an index that lacks it. */
    public static EntryEdit copying(Entry entry) {
        return new EntryEdit(entry.name(), entry.data(), Map.of());
    }

    public EntryEdit at(Repository repository) {
        return setting("registry", repository.host()).setting("repository", repository.path());
    }

    /** The repository that the edit puts the entry at, if it names one. */
    Optional<Repository> repository() {
        return Optional.ofNullable(set.get("registry"))
                .map(host -> Repository.parse(host + "/" + set.get("repository")));
    }

    public EntryEdit signedBy(SignaturePolicy policy) {
        return setting("signature", policy.data());
    }

    EntryEdit setting(String key, Object value) {
        Map<String, Object> more = new LinkedHashMap<>(set);
        more.put(key, value);
        return new EntryEdit(name, more, fill);
    }

    /** The fields to write into an entry that has the given ones, in falcoctl's order. */
    Map<String, Object> changesTo(Map<String, Object> current) {
        Map<String, Object> wanted = new LinkedHashMap<>(fill);
        wanted.keySet().removeIf(key -> !isGap(current.get(key)));
        wanted.putAll(set);
        wanted.put("name", name);
        wanted.entrySet()
                .removeIf(field -> current.containsKey(field.getKey())
                        && means(current.get(field.getKey())).equals(means(field.getValue())));
        Map<String, Object> ordered = new LinkedHashMap<>();
        Entry.KEYS.stream().filter(wanted::containsKey).forEach(key -> ordered.put(key, wanted.get(key)));
        ordered.putAll(wanted);
        return ordered;
    }

    static boolean isGap(@Nullable Object value) {
        return value == null || value == Yaml.Null.VALUE || value.equals("") || value.equals(List.of());
    }

    /** A value as falcoctl reads it, for comparing: an empty key is an absent one, and 7 is "7". */
    private static Object means(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            Map<Object, Object> meant = new HashMap<>();
            map.forEach((key, member) -> meant.put(key, means(member)));
            meant.values().removeIf(member -> member.equals("") || member.equals("false"));
            return meant;
        }
        if (value instanceof List<?> list && !list.isEmpty()) {
            return list.stream().map(EntryEdit::means).toList();
        }
        return isGap(value) ? "" : String.valueOf(value);
    }
}
