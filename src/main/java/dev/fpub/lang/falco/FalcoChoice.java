package dev.fpub.lang.falco;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import java.util.List;
import java.util.Optional;

/**
 * The releases that a user has named with {@code --falco} or in fpub.yaml.
 *
 * @param newer the names of those that came after the newest one that fpub knows
 */
public record FalcoChoice(FalcoVersions known, List<String> newer) {
    public static final FalcoChoice NONE = new FalcoChoice(FalcoVersions.NONE, List.of());

    /** Reads one release, such as 0.43 or 0.43.1. */
    public static FalcoChoice parse(String text) {
        Optional<Version> version = Version.tolerant(text).filter(parsed -> text.contains("."));
        String name =
                version.map(parsed -> parsed.major() + "." + parsed.minor()).orElse("");
        FalcoVersions known = FalcoVersions.where(release -> release.name().equals(name));
        if (!known.isEmpty()) {
            return new FalcoChoice(known, List.of());
        }
        if (version.filter(Version.tolerant(FalcoVersion.newest().name()).orElseThrow()::isBelow)
                .isPresent()) {
            return new FalcoChoice(FalcoVersions.NONE, List.of(name));
        }
        throw Failure.usage(
                "fpub does not know the Falco release '" + text + "'",
                "Give one from " + FalcoVersion.known().get(0) + " on, such as " + FalcoVersion.newest() + ".");
    }

    public static FalcoChoice all(List<FalcoChoice> choices) {
        return new FalcoChoice(
                choices.stream().map(FalcoChoice::known).reduce(FalcoVersions.NONE, FalcoVersions::or),
                choices.stream()
                        .flatMap(choice -> choice.newer.stream())
                        .distinct()
                        .toList());
    }

    public boolean isEmpty() {
        return known.isEmpty() && newer.isEmpty();
    }

    public FalcoChoice or(FalcoChoice fallback) {
        return isEmpty() ? fallback : this;
    }
}
