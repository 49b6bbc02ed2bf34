package dev.fpub.publishing.git;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.revwalk.RevCommit;
import org.eclipse.jgit.revwalk.RevWalk;

/**
 * A repository's tags, by whether HEAD descends from them.
 *
 * @param elsewhere the tags of other branches and of later commits; none in a shallow clone, which cannot tell
 */
public record TagHistory(List<String> reachable, List<String> elsewhere) {
    public static final TagHistory NONE = new TagHistory(List.of(), List.of());

    public static TagHistory of(Checkout checkout) {
        Map<String, ObjectId> tags = checkout.tags();
        Optional<ObjectId> head = checkout.head();
        if (tags.isEmpty() || head.isEmpty()) {
            return NONE;
        }
        return checkout.read(() -> {
            Set<ObjectId> unseen = new HashSet<>(tags.values());
            try (RevWalk walk = new RevWalk(checkout.repository())) {
                walk.setRetainBody(false);
                walk.markStart(walk.parseCommit(head.get()));
                for (RevCommit commit = walk.next(); commit != null && !unseen.isEmpty(); commit = walk.next()) {
                    unseen.remove(commit);
                }
            }
            Map<Boolean, List<String>> names =
                    tags.keySet().stream().collect(Collectors.partitioningBy(tag -> unseen.contains(tags.get(tag))));
            boolean shallow = !checkout.repository()
                    .getObjectDatabase()
                    .getShallowCommits()
                    .isEmpty();
            return new TagHistory(
                    requireNonNull(names.get(false)), shallow ? List.of() : requireNonNull(names.get(true)));
        });
    }
}
