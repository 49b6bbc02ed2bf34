package dev.fpub.command.sign;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.FindingPolicy;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.IndexChange;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.index.PreparedIndex;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Digest;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.signing.Signer;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The job of {@code fpub sign}: signs what is already published, and then has the index demand that signature. */
public record LateSigning(Network network, SigningSetup signing, FindingPolicy policy, Log log) {
    /** One signed digest, and whether a signature had to be added. */
    public record Signed(Repository repository, Artifact artifact, boolean changed) {}

    public List<Signed> signOne(Reference reference, Optional<Path> indexFile) {
        return sign(reference.repository(), store -> List.of(Artifact.read(store, reference.selector())), indexFile);
    }

    public List<Signed> signEveryVersion(Repository repository, Optional<Path> indexFile) {
        return sign(repository, store -> new TagReader(store).everyVersion().values(), indexFile);
    }

    private List<Signed> sign(
            Repository repository, Function<Store, Collection<Artifact>> chosen, Optional<Path> indexFile) {
        Optional<Index> index = indexFile.map(Index::read).map(Index::valid);
        Signer signer = signing.signer(repository.host());
        Store store = network.open(repository, Stores.Access.WRITE);
        Map<Digest, Artifact> distinct = new LinkedHashMap<>();
        chosen.apply(store).forEach(artifact -> distinct.putIfAbsent(artifact.digest(), artifact));
        List<Artifact> artifacts = List.copyOf(distinct.values());
        Artifact newest = artifacts.get(artifacts.size() - 1);
        index.ifPresent(read -> {
            refuseAnotherRepository(read, newest, repository);
            TagReader reader = new TagReader(store);
            Set<Version> signedNow = artifacts.stream()
                    .flatMap(artifact -> artifact.config().semantic().stream())
                    .collect(toSet());
            policy.enforce(
                    new SignatureCoverage(
                                    reader, reader.whole(), newest.config().name())
                            .indexed(read, signing, signedNow::contains),
                    log);
        });

        List<Signed> signed = Parallel.map(
                artifacts,
                artifact ->
                        new Signed(repository, artifact, signer.complete(store, artifact.root(), signing.formats())));
        signed.forEach(each ->
                log.step(each.artifact().config().version() + (each.changed() ? " signed" : " was already signed")));
        index.ifPresent(read -> signing.policy().ifPresent(demanded -> {
            EntryEdit edit = EntryEdit.of(
                            newest.config().name(), newest.type(), repository, Metadata.NONE, Metadata.NONE)
                    .signedBy(demanded);
            PreparedIndex.of(indexFile.orElseThrow(), read, IndexChange.of(List.of(edit)))
                    .write(log);
        }));
        return signed;
    }

    /** Writing the signature block must not send an entry's users to another repository, such as a staging one. */
    private static void refuseAnotherRepository(Index index, Artifact artifact, Repository repository) {
        index.entry(artifact.config().name())
                .filter(entry -> !entry.isAt(repository))
                .ifPresent(entry -> {
                    throw FindingId.INDEX_PATH_MISMATCH.failure(
                            entry.location("repository"),
                            "nothing was signed: the index has " + entry.name() + " at " + entry.address() + ", not at "
                                    + repository,
                            "Sign " + entry.address() + ", or leave out the index. To move the entry, run `fpub index "
                                    + repository + "` first.");
                });
    }
}
