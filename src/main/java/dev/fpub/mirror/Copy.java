package dev.fpub.mirror;

import dev.fpub.files.SharedFile;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.oci.Reference;
import dev.fpub.oci.Repository;
import dev.fpub.oci.Stores;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Log;
import dev.fpub.publish.BlobOrigin;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.Plan;
import dev.fpub.publish.PlanText;
import dev.fpub.publish.Publisher;
import dev.fpub.publish.Safeguards;
import dev.fpub.publish.TagReader;
import dev.fpub.signing.Signature;
import dev.fpub.store.Network;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** The job of {@code fpub copy}: copies artifacts with their digests, and their signatures before any tag. */
public record Copy(Network source, Network destination, Safeguards safeguards, FindingPolicy policy, Log log) {
    /** How many of a repository's versions are copied. */
    public enum Extent {
        ONE_VERSION,
        EVERY_VERSION
    }

    /** What to copy. */
    public sealed interface Request {}

    /** From one repository to another. */
    public record OfRepository(Reference from, Reference to, Extent extent) implements Request {
        public OfRepository {
            if (to.digest() != null || (extent == Extent.EVERY_VERSION && !(from.isBare() && to.isBare()))) {
                throw Failure.usage(
                        "DST takes no digest, and with --all neither side takes a tag", "Give HOST/PATH alone.");
            }
        }
    }

    /**
     * An index's entries and their dependencies, to below {@code base}. The mirror's index is written to
     * {@code output}.
     */
    public record OfIndex(String index, List<String> dependencyIndexes, String base, Extent extent, Path output)
            implements Request {}

    private record Ends(Stores from, Stores to) {}

    private record Planned(List<Plan> plans, Map<Path, byte[]> files) {}

    public List<Outcome> dryRun(Request request) {
        return PlanText.dryRun(plan(request, ends(request), Stores.Access.READ).plans(), log);
    }

    public List<Outcome> run(Request request) {
        Ends ends = ends(request);
        Planned planned = plan(request, ends, Stores.Access.WRITE);
        List<Outcome> outcomes = new Publisher(ends.to(), ends.from(), log)
                .apply(
                        planned.plans(),
                        (plan, store) -> plan.origin() instanceof BlobOrigin.Copied origin
                                && Signature.copy(
                                        origin.open(ends.from()),
                                        store,
                                        plan.artifact().digest()));
        planned.files()
                .forEach((file, bytes) ->
                        log.step(file + (SharedFile.edit(file, old -> bytes) ? " updated" : " is current")));
        return outcomes;
    }

    /** A login without a host goes to the destination alone, or to the one source if the destination is a layout. */
    private Ends ends(Request request) {
        String loginHost = request instanceof OfRepository one
                ? (destination.layout().isPresent() ? one.from() : one.to())
                        .repository()
                        .host()
                : ((OfIndex) request).base();
        return new Ends(source.storesFor(loginHost), destination.storesFor(loginHost));
    }

    private Planned plan(Request request, Ends ends, Stores.Access access) {
        BiFunction<Repository, Repository, Transfer> transfers = (from, to) -> new Transfer(
                ends.from().open(from, Stores.Access.READ),
                new TagReader(ends.to().open(to, access)),
                safeguards);
        if (request instanceof OfRepository one) {
            Transfer transfer =
                    transfers.apply(one.from().repository(), one.to().repository());
            return new Planned(
                    one.extent() == Extent.EVERY_VERSION
                            ? transfer.some(new TagReader(transfer.source()).everyVersion())
                            : transfer.one(
                                    one.from().selector(),
                                    Optional.ofNullable(one.to().tag()).stream().toList()),
                    Map.of());
        }
        OfIndex whole = (OfIndex) request;
        Index own = source.documents().index(whole.index()).valid();
        MergedIndexes all = new MergedIndexes(
                Stream.concat(whole.dependencyIndexes().stream().map(source.documents()::index), Stream.of(own))
                        .toList());
        Mirror.Planned mirror =
                new Mirror(own, all, ends.from(), transfers, whole.base(), whole.extent()).plan(policy, log);
        return new Planned(mirror.plans(), Map.of(whole.output(), mirror.index()));
    }
}
