package dev.fpub.command.push;

import dev.fpub.base.problem.Finding;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.publish.Plan;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * All that a push will write.
 *
 * @param findings what the registry showed to be wrong while the plan was made
 * @param verdicts a line for each of the project's deployments
 */
public record PushPlan(
        List<Plan> artifacts, Optional<PreparedIndex> index, List<Finding> findings, List<String> verdicts) {
    public Optional<Path> indexFile() {
        return index.map(PreparedIndex::file);
    }

    /** Whether every version is published already, with all of its parts and tags. */
    boolean changesNothing() {
        return artifacts.stream().noneMatch(plan -> plan.outcome().changed());
    }
}
