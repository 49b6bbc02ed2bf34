package dev.fpub.publishing.publish;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import java.util.Optional;

/**
 * Decides whether a tag may be written. It is pure: the same state always gives the same moves.
 *
 * @param force whether a published version may be replaced, and a floating tag may move back
 */
public record TagPolicy(TagState state, boolean force) {
    public TagMove move(String tag, Version version, Digest digest) {
        Optional<TagTarget> from = state.target(tag);
        if (from.filter(target -> target.digest().equals(digest)).isPresent()) {
            return new TagMove(tag, TagMove.Action.KEEP, from, "");
        }
        if (Version.ofTag(tag).isPresent() && from.isPresent() && !force) {
            throw Failure.refused(
                    "the tag " + tag + " is a release, and holds " + from.get().digest() + " instead of " + digest,
                    "Releases never change: drop that tag, or add --force to replace it.");
        }
        Optional<String> objection = Tags.isChannel(tag) && state.isYanked(version)
                ? Optional.of(version + " is yanked")
                : FloatingTag.parse(tag).flatMap(floating -> objection(floating, version));
        if (objection.isEmpty() && !force && FloatingTag.parse(tag).isPresent()) {
            from.map(TagTarget::damage).filter(damage -> !damage.isEmpty()).ifPresent(damage -> {
                throw new Failure(
                        Failure.Kind.DAMAGED,
                        Location.NOWHERE,
                        "fpub cannot tell which version " + tag + " is on, so moving it could take users back: "
                                + damage,
                        "Run the command again. If that artifact is broken for good, push the highest version with --force.");
            });
        }
        return new TagMove(
                tag, objection.isPresent() ? TagMove.Action.HOLD : TagMove.Action.WRITE, from, objection.orElse(""));
    }

    private Optional<String> objection(FloatingTag floating, Version version) {
        if (!floating.covers(version)
                && floating.looksLikeBuildNumber()
                && state.best(floating).isEmpty()) {
            return Optional.empty();
        }
        if (state.isYanked(version)) {
            return Optional.of(version + " is yanked");
        }
        if (force) {
            return Optional.empty();
        }
        if (!version.isStable()) {
            return Optional.of(version + " is a pre-release");
        }
        if (!floating.covers(version)) {
            return Optional.of(version + " is not in the range of " + floating.name());
        }
        return state.best(floating)
                .filter(best -> best.isAbove(version))
                .map(best -> best + " is published and is higher than " + version);
    }
}
