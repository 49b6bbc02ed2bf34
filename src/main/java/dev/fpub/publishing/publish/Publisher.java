package dev.fpub.publishing.publish;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.registry.oci.Blob;
import dev.fpub.registry.oci.Descriptor;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import dev.fpub.registry.signing.Signature;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/**
 * Applies plans in stages: content, then signatures, then exact tags, then the tags that move. A stage ends for all
 * plans before the next begins, so a tag that users follow never leads to something incomplete.
 */
public final class Publisher {
    /** The stage between content and tags. */
    @FunctionalInterface
    public interface SignatureStage {
        SignatureStage NONE = (plan, destination) -> false;

        /** Copies the signatures of each artifact that a plan copies. */
        static SignatureStage copyingFrom(Stores sources, Set<Signature.Format> formats) {
            return (plan, destination) -> plan.origin() instanceof BlobOrigin.Copied origin
                    && !Parallel.filter(
                                    plan.artifact().root().withChildren(),
                                    manifest -> Signature.copy(
                                            origin.open(sources), destination, manifest.digest(), formats))
                            .isEmpty();
        }

        /** Returns whether a signature was written. */
        boolean write(Plan plan, Store destination);
    }

    private final Stores destinations;
    private final Stores sources;
    private final Log log;

    /** For plans that copy nothing from elsewhere. */
    public Publisher(Stores destinations, Log log) {
        this(destinations, destinations, log);
    }

    public Publisher(Stores destinations, Stores sources, Log log) {

        this.destinations = destinations;
        this.sources = sources;
        this.log = log;
    }

    public List<Outcome> apply(List<Plan> plans, SignatureStage signatures) {
        return apply(plans, signatures, /* rollsBack= */ false);
    }

    private List<Outcome> apply(List<Plan> plans, SignatureStage signatures, boolean rollsBack) {
        PlanText.show(plans, log);
        Uploads uploads = new Uploads(plans, log);
        List<TagWriter> writers = writers(plans, rollsBack);
        Set<TagWriter> signed = ConcurrentHashMap.newKeySet();

        Parallel.each(writers, writer -> {
            MissingParts missing = writer.plan().missing();
            Parallel.each(
                    missing.blobs(), blob -> uploads.send(writer.store(), blob, () -> content(writer.plan(), blob)));
            Parallel.each(missing.children(), child -> put(writer, child));
        });
        together(writers, writer -> {
            Plan plan = writer.plan();
            Parallel.<Runnable>each(
                    List.of(
                            () -> plan.missing().root().ifPresent(root -> put(writer, root)),
                            writer::checkStillUnpublished),
                    Runnable::run);
            if (signatures.write(plan, writer.store())) {
                signed.add(writer);
                writer.checkStillUnpublished();
            }
        });
        together(writers, TagWriter::writeFixed);
        together(writers, TagWriter::writeMoving);
        Parallel.each(writers, TagWriter::settle);
        ChannelRaces.settle(writers);
        return writers.stream()
                .map(writer -> signed.contains(writer) ? writer.outcome().asChanged() : writer.outcome())
                .toList();
    }

    /** Applies the plans of yanks. A push may have moved tags to a yanked version meanwhile, so it then plans and applies again. */
    public List<Outcome> retag(List<Plan> plans, List<Retagging> retaggings) {
        List<Outcome> outcomes = new ArrayList<>(apply(plans, SignatureStage.NONE, /* rollsBack= */ true));
        outcomes.addAll(
                apply(Parallel.flatMap(retaggings, Retagging::remainder), SignatureStage.NONE, /* rollsBack= */ true));
        return outcomes;
    }

    /** Runs one stage for all plans. A store that has several may save their tags at once, at the stage's end. */
    private static void together(List<TagWriter> writers, Consumer<TagWriter> stage) {
        Map<Store, List<TagWriter>> byStore = writers.stream()
                .collect(Collectors.groupingBy(TagWriter::store, LinkedHashMap::new, Collectors.toList()));
        Parallel.each(byStore.entrySet(), each -> {
            if (each.getValue().size() == 1) {
                stage.accept(each.getValue().get(0));
            } else {
                each.getKey().batch(() -> Parallel.each(each.getValue(), stage));
            }
        });
    }

    /** A registry that still lacks a blob after the retries has lost it, so the upload starts again. */
    private void put(TagWriter writer, Manifest manifest) {
        try {
            writer.store().put(manifest);
        } catch (Failure failure) {
            if (failure.kind() != Failure.Kind.INCOMPLETE) {
                throw failure;
            }
            Parallel.each(
                    manifest.blobs().stream()
                            .filter(writer.plan().missing().blobs()::contains)
                            .toList(),
                    blob -> writer.store().put(new Blob(blob, content(writer.plan(), blob)), bytes -> {}));
            writer.store().put(manifest);
        }
    }

    /** Plans for one repository share a reader, so that no config is fetched twice. */
    private List<TagWriter> writers(List<Plan> plans, boolean rollsBack) {
        Map<Repository, TagReader> readers = new HashMap<>();
        List<TagWriter> writers = new ArrayList<>();
        Siblings siblings = Siblings.in(
                destinations,
                plans.stream()
                        .collect(Collectors.toMap(
                                plan -> plan.artifact().name(), Plan::repository, (first, again) -> first)));
        for (Plan plan : plans) {
            TagReader reader = readers.computeIfAbsent(
                    plan.repository(),
                    repository -> TagReader.knowing(
                            destinations.open(repository, Stores.Access.WRITE), siblings, plan.before()));
            writers.add(new TagWriter(plan, reader, rollsBack, log));
        }
        return writers;
    }

    private Content content(Plan plan, Descriptor blob) {
        return plan.origin().open(sources).content(blob);
    }
}
