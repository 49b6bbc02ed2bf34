package dev.fpub.lang.rules;

import java.util.List;
import java.util.Locale;

/** A rule, a macro or a list, as it is once every append and override has been applied. */
public sealed interface Item permits Rule, Macro, NamedList {

    /** The key that names an item, and the keys that a full definition must have. */
    enum Kind {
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

        /** Such as "rule 'Shell'". No two items of a rule set have the same title. */
        public String title(String name) {
            return key() + " '" + name + "'";
        }
    }

    Kind kind();

    String name();

    Provenance provenance();

    default String title() {
        return kind().title(name());
    }
}
