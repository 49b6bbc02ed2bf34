package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.Base;
import dev.fpub.publishing.contents.BaseReader;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.registry.oci.Platform;
import java.util.List;
import java.util.Optional;

/**
 * Grades the changes between two sides.
 *
 * @param base the rules that are loaded first, if flags name them
 */
record SideComparison(BaseReader bases, List<String> base) {
    /** {@code stated} is the base that fpub.yaml gives. */
    List<Change> changes(Side before, Side after, Optional<List<String>> stated, String loginHost) {
        if (before.type() != after.type()) {
            throw Failure.usage(
                    "a " + before.type() + " cannot be compared with a " + after.type(), "Give two of one kind.");
        }
        if (before.rules().isPresent() && after.rules().isPresent()) {
            Base first = bases.read(
                    base.isEmpty() ? stated : Optional.of(base),
                    base.isEmpty() ? after.rules().get().files() : List.of(),
                    loginHost);
            return RulesDiff.between(before.rules().get(), after.rules().get(), first)
                    .changes();
        }
        return PluginChanges.between(answers(before), answers(after));
    }

    private static PluginInfo answers(Side side) {
        return side.plugin()
                .orElseThrow(
                        () -> Failure.refused(
                                (side.label().isEmpty() ? "the plugin" : side.label())
                                        + " must be loaded to tell its fields, and was not",
                                "Give a build for " + Platform.host()
                                        + ", without --no-load; `fpub check` says why one does not load. To compare the rules alone, name them with --only."));
    }
}
