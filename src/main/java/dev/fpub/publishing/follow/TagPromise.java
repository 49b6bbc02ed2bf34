package dev.fpub.publishing.follow;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.publishing.publish.FloatingTag;
import dev.fpub.publishing.publish.Tags;
import java.util.List;
import java.util.Optional;

/**
 * Which tags promise that a node can follow them and never needs another plugin or base. {@code X.Y} and channels
 * always do. {@code X} does from 1.0.0 on, unless the rules come with a plugin of their own, which grows with them.
 */
public record TagPromise(boolean hasOwnPlugin) {
    public boolean covers(String tag, Version version) {
        return FloatingTag.parse(tag)
                .map(floating ->
                        floating.range().size() >= widest(version).range().size())
                .orElseGet(() -> Tags.isChannel(tag));
    }

    /** The tag to follow for the most releases. */
    public FloatingTag widest(Version version) {
        return FloatingTag.of(version).get(step(version) == Bump.MAJOR ? 1 : 0);
    }

    /** The smallest step that takes a release away from all who follow the version under this promise. */
    public Bump step(Version version) {
        return hasOwnPlugin || version.major() == 0 ? Bump.MINOR : Bump.MAJOR;
    }

    /**
     * For either half of a release. Where no project says that it {@code isPaired}, a plugin and its rules show by their
     * names or their common version.
     */
    public static TagPromise of(String name, Version version, List<Dependency> dependencies, boolean isPaired) {
        return new TagPromise(isPaired
                || Dependency.choicesOf(dependencies)
                        .anyMatch(need -> name.equals(need.name() + "-rules")
                                || need.semantic().equals(Optional.of(version))));
    }
}
