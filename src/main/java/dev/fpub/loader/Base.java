package dev.fpub.loader;

import dev.fpub.rules.RulesFile;
import java.util.List;

/** The rules that are loaded before those that are judged. */
public record Base(List<RulesFile> files, Extent extent) {
    public static final Base UNKNOWN = new Base(List.of(), Extent.OPEN);
    public static final Base NONE = of(List.of());

    /** Whether the files are all that is loaded first, or others may be, such as Falco's default rules. */
    public enum Extent {
        COMPLETE,
        OPEN
    }

    public static Base of(List<RulesFile> files) {
        return new Base(files, Extent.COMPLETE);
    }

    public boolean isComplete() {
        return extent == Extent.COMPLETE;
    }
}
