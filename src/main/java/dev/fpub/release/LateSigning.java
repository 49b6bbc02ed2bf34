package dev.fpub.release;

import dev.fpub.artifact.Artifact;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Store;
import dev.fpub.problem.FindingPolicy;
import dev.fpub.problem.Location;
import dev.fpub.publish.TagReader;
import dev.fpub.tasks.Parallel;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Signs what is already published, and then has the index demand it. */
public record LateSigning(Store store, IndexedSigner signer, FindingPolicy verdict) {
    /** One signed digest, and whether a signature had to be added. */
    public record Signed(Artifact artifact, boolean changed) {}

    public List<Signed> sign(Collection<Artifact> artifacts) {
        Map<Digest, Artifact> distinct = new LinkedHashMap<>();
        artifacts.forEach(artifact -> distinct.putIfAbsent(artifact.digest(), artifact));
        return Parallel.map(
                distinct.values(),
                (Artifact artifact) -> new Signed(artifact, signer.signing().complete(store, artifact.root())));
    }

    public void record(Artifact artifact, Path indexFile) {
        String name = artifact.config().name();
        if (signer.policy().isEmpty()) {
            verdict.report(
                    signer.unindexed(Index.read(indexFile), name).stream().toList());
            return;
        }
        TagReader reader = new TagReader(store);
        verdict.report(signer.olderUnsigned(reader, reader.whole(), Set.of(), Location.of(indexFile)).stream()
                .toList());
        EntryEdit edit = EntryEdit.of(name, artifact.type(), store.repository(), Metadata.NONE, Metadata.NONE)
                .signedBy(signer.policy().get());
        Index.update(indexFile, IndexChange.of(List.of(edit)), verdict.log());
    }
}
