package dev.fpub.base.version;

import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Which dependencies an artifact is published with. Those that its publisher lists are always among them. */
public enum DependencyPolicy {
    /** Those that its rules declare and Falco does not ship, and in a project its own plugin or rules at the released version. */
    DERIVED,
    /** Those that its rules declare, as they stand. */
    DECLARED,
    /** No others. */
    LISTED;

    public static DependencyPolicy parse(String word) {
        return Stream.of(values())
                .filter(policy -> policy.toString().equals(word))
                .findFirst()
                .orElseThrow(() -> Failure.usage(
                        "'" + word + "' is no way to choose dependencies", "Write derived, declared or listed."));
    }

    /** The dependencies before a project adds its own artifacts. Of two with one name, the higher version counts. */
    public List<Dependency> choose(List<Dependency> declared, List<Dependency> listed) {
        Stream<Dependency> taken = declared.stream()
                .filter(dependency -> this == DECLARED
                        || (this == DERIVED && !dependency.need().isShipped()));
        return Dependency.highest(Stream.concat(taken, listed.stream()).toList());
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
