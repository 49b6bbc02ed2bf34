package dev.fpub.publish;

import dev.fpub.artifact.Version;
import dev.fpub.oci.Reference;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Which tags a push asks for. Whether each may move is for {@link TagPolicy} to say. */
public final class Tags {
    private static final String YANKED = "yanked-";

    private Tags() {}

    /** X.Y.Z, X.Y, X and latest. */
    public static List<String> standard(Version version) {
        return Stream.concat(
                        Stream.of(version.toString()),
                        FloatingTag.of(version).stream().map(FloatingTag::name))
                .toList();
    }

    /** The standard tags if none is named; otherwise the set that falcoctl would write. */
    public static List<String> asked(Version version, List<String> named, boolean addFloating, boolean force) {
        named.forEach(Reference::checkedTag);
        if (named.isEmpty() && !addFloating) {
            // Replacing a release candidate by force should not put it on latest as a side effect.
            return force && !version.isStable() ? List.of(version.toString()) : standard(version);
        }
        Set<String> tags = new LinkedHashSet<>(named);
        if (tags.contains("v" + version)) {
            // Dependants fetch the tag without the v.
            tags.add(version.toString());
        }
        if (addFloating) {
            tags.addAll(standard(version).subList(0, 3));
        }
        return inOrder(tags, version);
    }

    /** The standard tags first, in their order. */
    static List<String> inOrder(Collection<String> tags, Version version) {
        return Stream.concat(standard(version).stream().filter(tags::contains), tags.stream())
                .distinct()
                .toList();
    }

    public static String yankMarker(Version version) {
        return YANKED + version;
    }

    static Optional<Version> yankedBy(String tag) {
        return tag.startsWith(YANKED) ? Version.ofTag(tag.substring(YANKED.length())) : Optional.empty();
    }
}
