package dev.fpub.publish;

import dev.fpub.oci.Blob;
import dev.fpub.oci.Descriptor;
import dev.fpub.oci.Manifest;
import dev.fpub.problem.Log;
import dev.fpub.tasks.Parallel;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;

/**
 * Applies plans in stages: content, then whatever must precede tags, then exact tags, then the tags that move. A
 * stage ends for all plans before the next begins, so a tag that users follow never leads to something incomplete.
 */
public final class Publisher {
    private final Log log;
    private final AtomicLong sent = new AtomicLong();

    public Publisher(Log log) {
        this.log = log;
    }

    /** {@code beforeTags} is where signatures go; it returns whether it wrote anything. */
    public List<Outcome> apply(List<Plan> plans, Predicate<Plan> beforeTags) {
        long total = plans.stream().mapToLong(plan -> plan.missing().bytes()).sum();
        List<TagWriter> writers =
                plans.stream().map(plan -> new TagWriter(plan, log)).toList();
        Set<TagWriter> extended = ConcurrentHashMap.newKeySet();
        Parallel.each(plans, (Plan plan) -> {
            Parallel.each(plan.missing().blobs(), (Descriptor blob) -> upload(plan, blob, total));
            Parallel.each(
                    plan.missing().children(), (Manifest child) -> plan.store().put(child));
        });
        Parallel.each(writers, (TagWriter writer) -> {
            Plan plan = writer.plan();
            Parallel.<Runnable>each(
                    List.of(() -> plan.missing().root().ifPresent(plan.store()::put), writer::checkStillUnpublished),
                    Runnable::run);
            if (beforeTags.test(plan)) {
                extended.add(writer);
                writer.checkStillUnpublished();
            }
        });
        Parallel.each(writers, TagWriter::writeFixed);
        Parallel.each(writers, TagWriter::writeMoving);
        return Parallel.map(writers, (TagWriter writer) -> writer.settle().changedIf(extended.contains(writer)));
    }

    private void upload(Plan plan, Descriptor blob, long total) {
        AtomicLong counted = new AtomicLong();
        // A retry starts from zero again, so progress is counted as a difference.
        plan.store()
                .put(
                        new Blob(blob, plan.artifact().blobs().content(blob)),
                        bytes -> log.progress(sent.addAndGet(bytes - counted.getAndSet(bytes)), total));
    }
}
