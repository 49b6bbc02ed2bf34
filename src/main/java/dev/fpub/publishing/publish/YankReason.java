package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Store;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * Why a version was yanked. A tag holds no text, so this is a manifest beside the marker: the release's own config and
 * layer, which every registry that has the release accepts, with the reason as an annotation.
 */
public final class YankReason {
    private static final String ANNOTATION = "dev.fpub.yank.reason";
    private static final int LONGEST = 1000;

    private YankReason() {}

    public static String checked(String reason) {
        if (reason.isBlank() || reason.length() > LONGEST) {
            throw Failure.usage(
                    "--reason is " + (reason.isBlank() ? "empty" : "longer than " + LONGEST + " characters"),
                    "Give a sentence, and a link if there is more to say.");
        }
        return reason.strip();
    }

    /** Returns whether it had to be written. */
    public static boolean write(Store store, Artifact yanked, Version version, String reason) {
        if (read(store, version).equals(Optional.of(reason))) {
            return false;
        }
        Manifest image = yanked.images().get(0).manifest();
        store.tag(Manifest.image(image.config(), image.layers(), Map.of(ANNOTATION, reason)), Tags.yankReason(version));
        return true;
    }

    public static Optional<String> read(Store store, Version version) {
        // A policy against unsigned artifacts hides the note, which must not hide the yank.
        return Denial.orElse(
                () -> store.manifest(Tags.yankReason(version))
                        .map(note -> note.annotations().get(ANNOTATION)),
                Optional.of("the registry does not show the reason"));
    }

    /** The reasons of the yanked versions that a listing has one for. */
    public static Map<Version, String> allIn(Store store, TagState state) {
        Map<Version, String> reasons = new ConcurrentSkipListMap<>();
        Parallel.each(
                state.versions().stream()
                        .filter(version ->
                                state.isYanked(version) && state.tags().contains(Tags.yankReason(version)))
                        .toList(),
                version -> read(store, version).ifPresent(reason -> reasons.put(version, reason)));
        return reasons;
    }
}
