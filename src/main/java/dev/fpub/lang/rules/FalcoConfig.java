package dev.fpub.lang.rules;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.source.Node;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What falco.yaml and Falco's arguments do to the rules that it loads.
 *
 * @param matchesAll whether {@code rule_matching} is {@code all}, so that no rule hides another
 * @param staticFields the value of each field of {@code static_fields}, by its whole name, if that value is known
 * @param plugins the names of all the plugins that Falco loads. It is empty for rules that are judged on their own,
 *     which are taken to get the plugins that they require
 */
public record FalcoConfig(
        boolean matchesAll,
        Optional<Threshold> threshold,
        List<Selection> selections,
        List<ExtraOutput> extraOutputs,
        Map<String, Optional<String>> staticFields,
        Capture capture,
        Optional<Set<String>> plugins) {
    public static final FalcoConfig DEFAULT = matching(/* matchesAll= */ false);

    /** For rules that are judged on their own. */
    public static FalcoConfig matching(boolean matchesAll) {
        return new FalcoConfig(
                matchesAll,
                Optional.empty(),
                List.of(),
                List.of(),
                Map.of(),
                new Capture(Map.of(), Map.of()),
                Optional.empty());
    }

    /** The key {@code priority}. */
    public record Threshold(Priority lowest, Location location) {
        public boolean excludes(Rule rule) {
            return rule.priority()
                    .filter(priority -> priority.compareTo(lowest) < 0)
                    .isPresent();
        }
    }

    /** An entry of {@code rules}. Its name or its tag may be empty text. */
    public record Selection(boolean enables, String name, String tag, Location location) {
        public boolean selects(Rule rule) {
            return (!name.isEmpty() && isNamed(rule.name()))
                    || (!tag.isEmpty() && rule.tags().contains(tag));
        }

        /** Falco takes the first place where the text after a star fits, and tries no later one. */
        private boolean isNamed(String ruleName) {
            String[] parts = name.split("\\*+", -1);
            if (!ruleName.startsWith(parts[0])) {
                return false;
            }
            int end = parts[0].length();
            for (int i = 1; i < parts.length; i++) {
                int start = parts[i].isEmpty() ? ruleName.length() : ruleName.indexOf(parts[i], end);
                if (start < 0) {
                    return false;
                }
                end = start + parts[i].length();
            }
            return end == ruleName.length();
        }
    }

    /**
     * An entry of {@code append_output}. Empty text as its source or its rule stands for all.
     *
     * @param text what Falco adds to the alert's text
     * @param formats the parts that its author wrote, each of which must suit every rule that it is for
     */
    public record ExtraOutput(String source, String rule, List<String> tags, String text, List<Node> formats) {
        public boolean isFor(Rule other) {
            return (source.isEmpty() || source.equals(other.source()))
                    && (rule.isEmpty() || rule.equals(other.name()))
                    && other.tags().containsAll(tags);
        }
    }

    /** The sources that Falco does not open, and the system calls that it does not capture, by their names. */
    public record Capture(Map<String, Cause> closedSources, Map<String, Cause> droppedCalls) {}

    /** The static fields, which every source has, as if a plugin offered them. */
    public Optional<PluginOffer> staticOffer() {
        Map<String, Field> fields = new HashMap<>();
        staticFields
                .keySet()
                .forEach(name -> fields.put(
                        name,
                        new Field(name, FieldType.CHARBUF, Set.of(Field.Form.BARE), Set.of(), Feature.MODELLED, "")));
        return fields.isEmpty()
                ? Optional.empty()
                : Optional.of(new PluginOffer("static_fields", "", "", Set.of(), fields, Set.of()));
    }

    /** Whether this is a real Falco's whole configuration. */
    public boolean isWhole() {
        return plugins.isPresent();
    }

    /** How to let a rule alert that an earlier one hides. */
    public String howToMatchAll() {
        return isWhole()
                ? "Or have Falco try every rule, with `rule_matching: all`."
                : "If your Falco has `rule_matching: all`, write `rule-matching: all` in fpub.yaml.";
    }
}
