package dev.fpub.command.rules;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.yaml.JsonObject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** A layer for MITRE's ATT&CK Navigator. A technique's score is the number of rules that are tagged with it and can fire. */
public final class NavigatorLayer {
    private static final Pattern TECHNIQUE = Pattern.compile("T\\d{4}(\\.\\d{3})?", Pattern.CASE_INSENSITIVE);

    private NavigatorLayer() {}

    public static JsonObject of(String name, List<ListedRule> rules) {
        Map<String, Set<String>> byTechnique = new TreeMap<>();
        rules.stream()
                .filter(ListedRule::canFire)
                .forEach(listed -> listed.tags().stream()
                        .filter(TECHNIQUE.asMatchPredicate())
                        .forEach(tag -> byTechnique
                                .computeIfAbsent(tag.toUpperCase(Locale.ROOT), absent -> new LinkedHashSet<>())
                                .add(listed.rule().name())));
        // The Navigator shows a sub-technique only if the entry of its parent unfolds it.
        Set<String> parents = byTechnique.keySet().stream()
                .filter(id -> id.contains("."))
                .map(id -> id.replaceFirst("\\..*", ""))
                .collect(toSet());
        parents.forEach(parent -> byTechnique.putIfAbsent(parent, Set.of()));
        return new JsonObject()
                .put("name", name)
                .put("versions", new JsonObject().put("layer", "4.5").put("navigator", "4.9.0"))
                .put("domain", "enterprise-attack")
                .put(
                        "description",
                        "The techniques that Falco's rules are tagged with. A score is a number of rules that can fire.")
                .put(
                        "techniques",
                        byTechnique.entrySet(),
                        technique -> technique(
                                technique.getKey(), technique.getValue(), parents.contains(technique.getKey())))
                .put(
                        "gradient",
                        new JsonObject()
                                .put("colors", List.of("#ffffff", "#00aec7"))
                                .put("minValue", 0)
                                .put(
                                        "maxValue",
                                        byTechnique.values().stream()
                                                .mapToInt(Set::size)
                                                .max()
                                                .orElse(1)));
    }

    /** A parent that no rule names has no score, and so no colour. */
    private static JsonObject technique(String id, Set<String> rules, boolean isParent) {
        JsonObject entry = new JsonObject().put("techniqueID", id);
        if (!rules.isEmpty()) {
            entry.put("score", rules.size()).put("comment", String.join("; ", rules));
        }
        return entry.put("enabled", true).put("showSubtechniques", isParent);
    }
}
