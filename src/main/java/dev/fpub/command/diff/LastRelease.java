package dev.fpub.command.diff;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.git.TagHistory;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.GitTags;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Store;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The release that an artifact's next one follows, and every version that is taken.
 *
 * @param gitTag the tag to read it from, if the registry could not tell
 */
record LastRelease(Optional<Version> version, Optional<String> gitTag, Set<Version> taken) {

    /**
     * The highest stable version that is published and not yanked, but for those that git has on another branch. Where
     * the registry has none or does not answer, the highest git tag that HEAD descends from stands in. {@code unanswered} is told of that failure, and may throw it. */
    static LastRelease of(
            Component component,
            Optional<Store> store,
            GitTags naming,
            TagHistory history,
            Consumer<Failure> unanswered) {
        TreeMap<Version, String> tagged = naming.versionsIn(history.reachable(), component);
        Set<Version> elsewhere =
                naming.versionsIn(history.elsewhere(), component).keySet();
        Optional<Version> lastTagged =
                tagged.descendingKeySet().stream().filter(Version::isStable).findFirst();
        TagState state = new TagState(List.of(), Map.of());
        try {
            state = store.map(TagReader::new).map(TagReader::whole).orElse(state);
        } catch (Failure failure) {
            // Before a first release, several registries deny a look at the repository.
            if (lastTagged.isEmpty() && !Denial.is(failure)) {
                throw failure;
            }
            unanswered.accept(failure);
        }

        Set<Version> taken =
                Stream.of(state.versions(), elsewhere).flatMap(Set::stream).collect(toSet());
        if (state.versions().stream().noneMatch(Version::isStable)) {
            return new LastRelease(lastTagged, lastTagged.map(tagged::get), taken);
        }
        return new LastRelease(
                state.versions().descendingSet().stream()
                        .filter(state::isOffered)
                        .filter(each -> !elsewhere.contains(each) || tagged.containsKey(each))
                        .findFirst(),
                Optional.empty(),
                taken);
    }
}
