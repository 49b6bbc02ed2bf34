package dev.fpub.command.verify;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.command.sign.Cosign;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.remote.ArtifactCache;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Stores;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The job of {@code fpub verify}: reads the indexes, and tries each chosen entry as falcoctl would install it. */
public record Verification(Network network, Stores.Access access, FalcoCheck falco, List<Platform> platforms) {
    /** falcoctl stops on a bad signature or a missing dependency, so not knowing about one is no pass. */
    public static final Set<FindingId> DEMANDED = Set.of(FindingId.SIGNATURE_UNCHECKED, FindingId.DEPENDENCY_UNCHECKED);

    /**
     * Which entries to verify.
     *
     * @param names the entries; none means all that {@code indexes} have
     * @param dependencyIndexes indexes whose entries are only looked up
     * @param loginHost the registry that a login without a host is for
     */
    public record Request(
            List<String> names, List<String> indexes, List<String> dependencyIndexes, Optional<String> loginHost) {}

    /** How many entries were tried, and what was found. */
    public record Report(int entries, List<Finding> findings) {}

    public Report run(Request request) {
        List<Index> given = Parallel.map(request.indexes(), network.documents()::index);
        List<Index> lookedUp = Parallel.map(request.dependencyIndexes(), network.documents()::index);
        MergedIndexes all = new MergedIndexes(
                Stream.concat(lookedUp.stream(), given.stream()).toList());
        List<Finding> findings = new ArrayList<>(
                given.stream().flatMap(index -> index.findings().stream()).toList());
        List<Entry> entries = findings.stream().anyMatch(Finding::isError)
                ? List.of()
                : (request.names().isEmpty() ? new MergedIndexes(given).names() : request.names())
                        .stream().map(all::require).toList();

        String loginHost = request.loginHost().orElseGet(() -> Documents.onlyHost(entries, request.indexes()));
        Stores stores = network.storesFor(loginHost);
        Memo<String, Optional<String>> keys = new Memo<>(network.documents()::key);
        Verifier verifier = new Verifier(
                all,
                new ArtifactCache(stores, access),
                new SignatureCheck(keys::get, new Cosign(network, loginHost)),
                falco,
                platforms);
        findings.addAll(Parallel.flatMap(entries, verifier::findings));
        return new Report(entries.size(), findings);
    }
}
