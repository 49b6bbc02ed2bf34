package dev.fpub.flow;

import dev.fpub.artifact.Artifact;
import dev.fpub.check.Verdict;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.IndexChange;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Digest;
import dev.fpub.oci.Store;
import dev.fpub.problem.Place;
import dev.fpub.publish.Surveyor;
import dev.fpub.tasks.Parallel;
import java.nio.file.Path;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Signs what is already published, and then has the index demand it. */
public record LateSigning(Store store, Signer signer, Verdict verdict) {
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
        Surveyor surveyor = new Surveyor(store);
        verdict.report(signer.olderUnsigned(surveyor, surveyor.whole(), Set.of(), Place.of(indexFile)).stream()
                .toList());
        EntryEdit edit = EntryEdit.of(name, artifact.type(), store.repository(), Metadata.NONE, Metadata.NONE)
                .signedBy(signer.policy().get());
        Index.update(indexFile, IndexChange.of(List.of(edit)), verdict.log());
    }
}
