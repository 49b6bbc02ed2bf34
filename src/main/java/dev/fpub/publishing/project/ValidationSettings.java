package dev.fpub.publishing.project;

import dev.fpub.lang.falco.FalcoChoice;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which Falco rules are for, and what is loaded with them, as flags or fpub.yaml say.
 *
 * @param base files, folders and references; an empty list says that the rules stand alone
 */
public record ValidationSettings(FalcoChoice falco, Optional<List<String>> base, List<String> pluginFiles) {
    public static final ValidationSettings NONE = new ValidationSettings(FalcoChoice.NONE, Optional.empty(), List.of());

    static final List<String> KEYS = List.of("falco", "base", "plugin-files");

    static ValidationSettings read(Section section) {
        return new ValidationSettings(
                FalcoChoice.all(section.values("falco", FalcoChoice::parse)),
                Optional.of(section.values("base", Function.identity()))
                        .filter(names -> section.node().get("base").isPresent()),
                section.values("plugin-files", Function.identity()));
    }

    /** These settings, and the fallback's where these say nothing. Plugins add up. */
    public ValidationSettings or(ValidationSettings fallback) {
        return new ValidationSettings(
                falco.or(fallback.falco),
                base.or(fallback::base),
                Stream.concat(pluginFiles.stream(), fallback.pluginFiles.stream())
                        .distinct()
                        .toList());
    }
}
