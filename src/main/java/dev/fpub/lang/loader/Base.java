package dev.fpub.lang.loader;

import dev.fpub.lang.source.RulesFile;
import java.util.List;

/** The rules that are loaded before those that are judged. */
public record Base(List<RulesFile> files, boolean isComplete) {
    public static final Base UNKNOWN = new Base(List.of(), /* isComplete= */ false);
    public static final Base NONE = of(List.of());

    public static Base of(List<RulesFile> files) {
        return new Base(files, /* isComplete= */ true);
    }
}
