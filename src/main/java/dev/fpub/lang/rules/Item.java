package dev.fpub.lang.rules;

import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A rule, macro or list as it stands in a file. */
public record Item(Kind kind, Yaml node, String file) {
    /** The key that names an item, and the keys that a full definition must have. */
    public enum Kind {
        RULE,
        MACRO,
        LIST;

        public String key() {
            return name().toLowerCase(Locale.ROOT);
        }

        public List<String> requiredKeys() {
            return switch (this) {
                case RULE -> List.of("desc", "condition", "output", "priority");
                case MACRO -> List.of("condition");
                case LIST -> List.of("items");
            };
        }
    }

    static Optional<Item> of(Yaml node, String file) {
        Set<String> keys = node.fields().keySet();
        return Stream.of(Kind.values())
                .filter(kind -> keys.contains(kind.key()))
                .findFirst()
                .map(kind -> new Item(kind, node, file));
    }

    public String name() {
        return node.get(kind.key()).text();
    }

    /** Whether the item changes one that is defined elsewhere, instead of defining one. */
    public boolean isAmendment() {
        boolean onlyToggles = kind == Kind.RULE
                && node.get("enabled").isPresent()
                && kind.requiredKeys().stream().noneMatch(key -> node.get(key).isPresent());
        return onlyToggles
                || node.get("append").isTrue()
                || node.get("override").isPresent();
    }

    /** The rule's event source. Falco takes a rule with none for a rule on system calls. */
    public String source() {
        return node.get("source").isPresent() ? node.get("source").text() : "syscall";
    }

    public Location location(Yaml part) {
        return new Location(file, part.line());
    }

    @Override
    public String toString() {
        return kind.key() + " '" + name() + "'";
    }
}
