package dev.fpub.lang.loader;

import dev.fpub.lang.source.Diagnostic;
import java.util.Optional;

/** Why fpub cannot say that some rules load, though it found nothing that stops them. */
enum Doubt {
    OTHER_RULES("name the rules that they build on with --base"),
    PLUGIN("give the plugins that they use with --plugin"),
    UNDECLARED_PLUGIN("list the plugins that they use under required_plugin_versions");

    private final String remedy;

    Doubt(String remedy) {
        this.remedy = remedy;
    }

    static Optional<Doubt> of(Diagnostic diagnostic) {
        return Optional.ofNullable(
                switch (diagnostic.id()) {
                    case RULES_OUTSIDE_NAME -> OTHER_RULES;
                    case RULES_UNDECLARED_PLUGIN -> UNDECLARED_PLUGIN;
                    case RULES_UNKNOWN_SOURCE -> PLUGIN;
                    // With no subject, the finding only says that there are more than are shown.
                    case RULES_UNCHECKED -> diagnostic.subject().isEmpty() ? null : PLUGIN;
                    default -> diagnostic.outlook() == Diagnostic.Outlook.UNCONFIRMED ? PLUGIN : null;
                });
    }

    /** What would confirm that they load. */
    String remedy() {
        return remedy;
    }
}
