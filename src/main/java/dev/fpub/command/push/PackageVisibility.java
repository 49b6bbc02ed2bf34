package dev.fpub.command.push;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.registry.oci.Denial;
import dev.fpub.registry.oci.Hosts;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Map;

/** Warns of a new repository that users cannot pull: ghcr.io and Quay make it private, and do not tell its publisher. */
public record PackageVisibility(Stores stores, Log log) {
    private static final Map<String, String> FIXES = Map.of(
            Hosts.GHCR,
            "On the package's page on GitHub, choose Package settings, Change visibility, Public.",
            Hosts.QUAY,
            "On the repository's page on Quay, choose Settings, Make Public.");

    public List<Finding> findings(List<Plan> applied) {
        List<Plan> firstReleases = applied.stream()
                .filter(plan -> FIXES.containsKey(plan.repository().host())
                        && plan.before().tags().isEmpty())
                .toList();
        return Parallel.filter(firstReleases, this::isPrivate).stream()
                .map(plan -> FindingId.PACKAGE_PRIVATE.at(
                        Location.NOWHERE,
                        plan.repository()
                                + " is private: it cannot be pulled anonymously, so falcoctl users cannot install it",
                        requireNonNull(FIXES.get(plan.repository().host()))))
                .toList();
    }

    private boolean isPrivate(Plan plan) {
        try {
            return Denial.orElse(
                    () -> stores.open(plan.repository(), Stores.Access.ANONYMOUS)
                            .manifest(plan.artifact().digest().toString())
                            .isEmpty(),
                    true);
        } catch (Failure failure) {
            log.notice("could not tell whether " + plan.repository() + " is public: " + failure.getMessage());
            return false;
        }
    }
}
