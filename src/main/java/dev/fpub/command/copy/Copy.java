package dev.fpub.command.copy;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.PlanText;
import dev.fpub.publishing.publish.Publisher;
import dev.fpub.publishing.publish.Siblings;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.signing.Signature;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;

/** The job of {@code fpub copy}: copies artifacts with their digests, and their signatures before any tag. */
public record Copy(
        Network source,
        Network destination,
        boolean force,
        Set<Signature.Format> formats,
        FindingPolicy policy,
        Log log) {

    /** What to copy. */
    public sealed interface Request {}

    /** From one repository to another. */
    public record OfRepository(Reference from, Reference to, boolean everyVersion) implements Request {
        public OfRepository {
            if (to.digest() != null || (everyVersion && !(from.isBare() && to.isBare()))) {
                throw Failure.usage(
                        "DST takes no digest, and with --all neither side takes a tag", "Give HOST/PATH alone.");
            }
        }
    }

    /**
     * An index's entries and their dependencies, to below {@code base}. The mirror's index is written to
     * {@code output}.
     */
    public record OfIndex(String index, Entries entries, String base, boolean everyVersion, Path output)
            implements Request {
        /** Each repository keeps its path below the mirror's. */
        Repository mirrored(Repository source) {
            return Repository.parse(base + "/" + source.path());
        }
    }

    /**
     * Which of an index's entries are copied, and what changes in them.
     *
     * @param only their names; none means all
     * @param publicKeys where the mirror's users find a key, as PLACE or NAME=PLACE
     */
    public record Entries(List<String> only, List<String> dependencyIndexes, List<String> publicKeys) {}

    private record Ends(Stores from, Stores to) {}

    private record Planned(List<Plan> plans, Map<Path, byte[]> files) {}

    public List<Outcome> run(Request request, boolean dryRun) {
        Ends ends = ends(request);
        Planned planned = plan(request, ends, Stores.Access.toPublish(dryRun));
        if (dryRun) {
            return PlanText.dryRun(planned.plans(), log);
        }
        List<Outcome> outcomes = new Publisher(ends.to(), ends.from(), log)
                .apply(planned.plans(), Publisher.SignatureStage.copyingFrom(ends.from(), formats));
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
                        new TagReader(ends.from().toRead(from), Siblings.in(ends.from(), Map.of())),
                        new TagReader(ends.to().open(to, access)),
                        force,
                        finding -> policy.report(List.of(finding), log))
                .started();
        if (request instanceof OfRepository one) {
            Transfer transfer =
                    transfers.apply(one.from().repository(), one.to().repository());
            return new Planned(
                    one.everyVersion()
                            ? transfer.all()
                            : transfer.one(
                                    one.from().selector(),
                                    Optional.ofNullable(one.to().tag()).stream().toList()),
                    Map.of());
        }
        OfIndex whole = (OfIndex) request;
        Index own = source.documents().index(whole.index()).valid();
        MergedIndexes all =
                MergedIndexes.of(Parallel.map(whole.entries().dependencyIndexes(), source.documents()::index), own);
        List<String> names = whole.entries().only().isEmpty()
                ? own.entries().stream().map(Entry::name).toList()
                : whole.entries().only().stream()
                        .map(name -> all.require(name).name())
                        .toList();
        Mirror.Planned mirror = new Mirror(
                        whole, all, ends.from(), new Memo<>(from -> transfers.apply(from, whole.mirrored(from))))
                .plan(names, policy, log);
        return new Planned(
                mirror.plans(), Map.of(whole.output(), new MirrorIndex(whole, own, log).listing(mirror.entries())));
    }
}
