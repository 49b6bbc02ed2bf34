package dev.fpub.publishing.publish;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Log;
import java.util.ArrayList;
import java.util.List;

/** Shows plans as users read them: the artifact, what is uploaded, and each tag's move. */
public final class PlanText {
    private PlanText() {}

    public static void show(List<Plan> plans, Log log) {
        plans.stream().flatMap(plan -> lines(plan).stream()).forEach(log::step);
    }

    /** Shows the plans, and returns the outcomes that applying them would have. */
    public static List<Outcome> dryRun(List<Plan> plans, Log log) {
        show(plans, log);
        log.step("dry run: nothing was written");
        return plans.stream().map(Plan::outcome).toList();
    }

    private static List<String> lines(Plan plan) {
        ArtifactSummary artifact = plan.artifact();
        String platforms =
                artifact.platforms().stream().map(platform -> ", " + platform).collect(joining());
        String upload = plan.missing().equals(MissingParts.NOTHING)
                ? "already published"
                : Limits.describe(plan.missing().bytes()) + " to upload";
        List<String> lines = new ArrayList<>(List.of(
                artifact + " (" + artifact.type() + platforms + ") to " + plan.repository(),
                "  " + artifact.digest() + ": " + upload));
        int width = plan.moves().stream()
                .mapToInt(move -> move.tag().length())
                .max()
                .orElse(0);
        for (TagMove move : plan.moves()) {
            lines.add("  " + move.tag() + " ".repeat(width - move.tag().length() + 2) + move.describe(plan.version()));
        }
        return lines;
    }
}
