package dev.fpub.publishing.publish;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Reference;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The tags that a command's flags ask for. Whether each may move is for {@link TagPolicy} to say.
 *
 * @param named the tags from {@code --tag} and from the reference
 */
public record TagRequest(List<String> named, boolean addsFloating, boolean force) {

    public TagRequest withFirst(String tag) {
        return new TagRequest(Stream.concat(Stream.of(tag), named.stream()).toList(), addsFloating, force);
    }

    /** The standard tags if no flag names any; otherwise the set that falcoctl would write. */
    public List<String> tagsFor(Version version) {
        named.forEach(Reference::checkedTag);
        if (named.isEmpty() && !addsFloating) {
            // Replacing a release candidate by force should not put it on latest as a side effect.
            return force && !version.isStable() ? List.of(version.toString()) : Tags.standard(version);
        }
        Set<String> tags = new LinkedHashSet<>(named);
        if (tags.contains("v" + version)) {
            // falcoctl fetches a dependency by the tag without the v.
            tags.add(version.toString());
        }
        if (addsFloating) {
            tags.addAll(Tags.standard(version).subList(0, 3));
        }
        return Tags.inOrder(tags, version);
    }
}
