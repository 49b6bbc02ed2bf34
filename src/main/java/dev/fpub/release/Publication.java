package dev.fpub.release;

import dev.fpub.credentials.Hosts;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.SignaturePolicy;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.problem.Log;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.publish.Publisher;
import dev.fpub.tasks.Parallel;
import java.util.List;
import java.util.Optional;

/** Everything from the first write on: content, signatures, tags, and last the index. */
public record Publication(Stores stores, FindingPolicy verdict, Optional<IndexedSigner> signer) {
    public List<Outcome> apply(List<Plan> plans, Optional<Draft.IndexUpdate> index) {
        Log log = verdict.log();
        List<Outcome> outcomes = new Publisher(log).apply(plans, this::sign);
        index.ifPresent(update -> {
            Optional<SignaturePolicy> policy = signer.flatMap(IndexedSigner::policy);
            List<EntryEdit> edits = update.edits().stream()
                    .map(edit -> policy.map(edit::signedBy).orElse(edit))
                    .toList();
            Index.update(update.file(), IndexChange.of(edits), log);
        });
        verdict.report(Parallel.flatMap(plans, this::privatePackage));
        return outcomes;
    }

    private boolean sign(Plan plan) {
        boolean added = signer.isPresent()
                && signer.get().signing().complete(plan.store(), plan.artifact().root());
        if (added) {
            verdict.log().step(plan.artifact().config().name() + " " + plan.version() + " signed");
        }
        return added;
    }

    /** ghcr.io makes a new package private, and nothing tells its publisher. */
    private List<Finding> privatePackage(Plan plan) {
        Repository repository = plan.store().repository();
        if (!repository.host().equals(Hosts.GHCR) || !plan.before().tags().isEmpty()) {
            return List.of();
        }
        try {
            if (stores.open(repository, Stores.Access.ANONYMOUS)
                    .manifest(plan.artifact().digest().toString())
                    .isPresent()) {
                return List.of();
            }
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.DENIED) {
                verdict.log().notice("could not tell whether " + repository + " is public: " + failure.getMessage());
                return List.of();
            }
        }
        return List.of(FindingId.PACKAGE_PRIVATE.at(
                Location.NOWHERE,
                repository + " is private: it cannot be pulled anonymously, so falcoctl users cannot install it",
                "On the package's page on GitHub, choose Package settings, Change visibility, Public."));
    }
}
