package dev.fpub.command.push;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.tasks.Task;
import dev.fpub.publishing.artifact.Packer;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.publish.Plan;
import dev.fpub.publishing.publish.StoredParts;
import dev.fpub.publishing.publish.Uploads;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Store;
import java.util.ArrayList;
import java.util.List;

/**
 * One artifact's plan, whose layers may still be being compressed. The tag moves and findings of a new version do not
 * depend on its digest, so its blobs can be sent before the plan is complete.
 *
 * @param decided a plan with the right tag moves; for a new version, its digests are an outline's
 * @param findings what the registry showed to be wrong
 */
record PendingPlan(Release release, StoredParts stored, Plan decided, Task<Plan> complete, List<Finding> findings) {
    /** Sends each missing blob of a new version as soon as it is packed. The complete plan meets any failure again. */
    void sendAhead(Packer packer, Uploads uploads) {
        if (!decided.before().isNew(release.version())) {
            return;
        }
        Store store = stored.store();
        List<Runnable> sends = new ArrayList<>();
        sends.add(() -> sendIfMissing(Packer.config(release), store::put, uploads));
        for (Release.Variant variant : release.variants()) {
            sends.add(() -> {
                Store.Upload upload = variant.payload().isLarge() ? store.openUpload() : store::put;
                sendIfMissing(packer.layer(variant.payload()), upload, uploads);
            });
        }
        Parallel.each(sends, Runnable::run);
    }

    private void sendIfMissing(Blob blob, Store.Upload upload, Uploads uploads) {
        if (!stored.has(blob.descriptor())) {
            uploads.send(release.repository(), blob.descriptor().digest(), () -> blob, upload);
        }
    }
}
