package dev.fpub.command.push;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.publish.TagRequest;
import dev.fpub.registry.oci.Reference;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The tags of a snapshot: its version, its branch and the named ones. None of them can be taken for a release. */
public enum SnapshotTags {
    VERSION_AND_BRANCH,
    /** A repository that takes a snapshot of each commit then does not fill up with tags. */
    BRANCH;

    /** Releases, floating tags, and the tags that record a yank or a channel's history or hold a signature. */
    private static final Pattern RESERVED = Pattern.compile(
            "(?i)latest|v?\\d+(\\.\\d+([.-].*)?)?|yanked-.*|yank-reason-.*|channel\\..*\\.\\d+|sha256-.*");

    private static final int LONGEST_TAG = 128;

    List<String> of(Version version, Optional<String> branch, TagRequest request) {
        if (request.addsFloating() || request.named().stream().anyMatch(RESERVED.asMatchPredicate())) {
            throw Failure.usage(
                    "a snapshot is never published under latest or a tag that looks like a release",
                    "Leave out --add-floating-tags and such a --tag.");
        }
        if (this == BRANCH && branch.isEmpty() && request.named().isEmpty()) {
            throw Failure.usage(
                    "--branch-only needs a branch, and HEAD is on none", "Check one out, or name the tag with --tag.");
        }
        return Stream.of(
                        this == BRANCH ? List.<String>of() : List.of(version.toString()),
                        branch.map(SnapshotTags::ofBranch).stream().toList(),
                        request.named())
                .flatMap(List::stream)
                .map(Reference::checkedTag)
                .distinct()
                .toList();
    }

    private static String ofBranch(String branch) {
        String name = branch.replaceAll("[^\\w.-]", "-");
        String tag = RESERVED.matcher(name).matches() || !Character.isLetterOrDigit(name.charAt(0))
                ? "branch-" + name
                : name;
        return tag.substring(0, Math.min(tag.length(), LONGEST_TAG));
    }
}
