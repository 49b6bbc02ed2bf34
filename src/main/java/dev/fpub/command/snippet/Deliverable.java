package dev.fpub.command.snippet;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.follow.TagPromise;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Capability;
import dev.fpub.publishing.publish.ArtifactSummary;
import dev.fpub.publishing.publish.Outcome;
import dev.fpub.publishing.publish.TagMove;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * An artifact as a consumer's configuration names it.
 *
 * @param pinned the tag of this very version
 * @param followed the tag that also leads to the later versions which need no other plugin or base
 * @param files the names that its files are installed under; none if they are not known
 */
public record Deliverable(
        String name,
        ArtifactType type,
        Repository repository,
        String pinned,
        String followed,
        List<String> files,
        Demands demands) {
    /**
     * What an artifact needs beside it.
     *
     * @param base the rules that must be loaded first, as far as they are known
     * @param rules its rules, loaded on their own. That takes time, so it is put off
     * @param opensSource whether it is a plugin that gives events of its own, as far as its files tell
     *
     */
    public record Demands(
            Needs needs, List<BaseRules> base, Supplier<Optional<LoadedRules>> rules, BooleanSupplier opensSource) {
        static final Demands NONE = new Demands(Needs.NONE, List.of(), Optional::empty, () -> false);

        static Demands of(Needs needs, List<BaseRules> base, ArtifactType type, List<PackedFile> files) {
            return new Demands(
                    needs,
                    base,
                    new Lazy<>(() -> type == ArtifactType.RULESFILE
                            ? Optional.of(Deployment.of(RulesFiles.readArchived(files))
                                    .load())
                            : Optional.empty()),
                    () -> type == ArtifactType.PLUGIN
                            && !files.isEmpty()
                            && Binary.among(files).has(Capability.SOURCING));
        }
    }

    boolean needsDefaultRules() {
        return demands.rules.get().filter(LoadedRules::needDefaultRules).isPresent();
    }

    boolean needsCostlyCalls() {
        return demands.rules.get().map(LoadedRules::ruleSet).stream()
                .flatMap(rules -> rules.all(Rule.class).stream()
                        .filter(Rule::isEnabled)
                        .flatMap(rule -> rules.namedCalls(rule, FalcoVersion.newest()).stream()))
                .anyMatch(BuiltIns.COSTLY_CALLS::contains);
    }

    boolean opensSource() {
        return demands.opensSource.getAsBoolean()
                || (type == ArtifactType.PLUGIN
                        && KnownPlugins.named(name)
                                .filter(known -> !known.source().isEmpty())
                                .isPresent());
    }

    List<Dependency> dependencies() {
        return demands.needs().dependencies();
    }

    /** An artifact that has just been published. {@code isPaired} says that it is known to be a plugin's rules. */
    public static Deliverable of(
            Outcome outcome, List<PackedFile> files, Needs needs, List<BaseRules> base, boolean isPaired) {
        ArtifactSummary artifact = outcome.artifact();
        TagPromise promise = TagPromise.of(artifact.name(), artifact.version(), needs.dependencies(), isPaired);
        List<String> tags = outcome.tags();
        String pinned = tags.isEmpty() ? artifact.digest().toString() : tags.get(0);
        String followed = outcome.moves().stream()
                .map(TagMove::tag)
                .filter(tag -> Tags.isChannel(tag) && tags.contains(tag))
                .findFirst()
                .or(() -> Optional.of(promise.widest(artifact.version()).name()).filter(tags::contains))
                .orElse(pinned);
        return new Deliverable(
                artifact.name(),
                artifact.type(),
                outcome.repository(),
                pinned,
                followed,
                names(files),
                Demands.of(needs, base, artifact.type(), files));
    }

    /** The same, with the files read from a store. What is published stays so if they cannot be read. */
    public static Deliverable of(Outcome outcome, Artifact artifact, boolean isPaired) {
        try {
            return of(
                    outcome,
                    artifact.files(),
                    artifact.config().needs(),
                    BaseRules.of(artifact).orElse(List.of()),
                    isPaired);
        } catch (Failure unreadable) {
            return of(outcome, List.of(), artifact.config().needs(), List.of(), isPaired);
        }
    }

    static Deliverable of(OfficialArtifact official, Need need) {
        return new Deliverable(
                official.name(),
                official.type(),
                official.repository(),
                need.version(),
                need.version(),
                List.of(official.file()),
                Demands.NONE);
    }

    /** A base as far as fpub's own list of official artifacts and its name tell. Empty if it takes an index to find it. */
    static Optional<Deliverable> of(BaseRules base) {
        Optional<Repository> repository =
                base.pin().map(BaseRules.Pin::repository).or(base.stated()::repository);
        Need any = new Need(base.stated().name(), base.stated().selector());
        return (repository.isPresent() ? repository.flatMap(OfficialArtifact::at) : OfficialArtifact.named(any.name()))
                .map(official -> of(official, any))
                .or(() -> repository.map(known -> new Deliverable(
                        any.name(),
                        ArtifactType.RULESFILE,
                        known,
                        any.version(),
                        any.version(),
                        List.of(),
                        Demands.NONE)))
                .map(found -> found.as(base));
    }

    /** With the base's tag to follow, and its locked version to install. */
    Deliverable as(BaseRules base) {
        String tag = base.stated().selector();
        return new Deliverable(
                name,
                type,
                repository,
                base.pin()
                        .filter(pin -> !tag.contains(":") && Reference.isTag(pin.version()))
                        .map(BaseRules.Pin::version)
                        .orElse(tag),
                tag,
                files,
                demands);
    }

    static List<String> names(List<PackedFile> files) {
        return files.stream().map(PackedFile::name).sorted().toList();
    }

    /** The files that Falco loads. An archive may have a README or a licence beside them. */
    List<String> loadedFiles() {
        return files.size() == 1
                ? files
                : files.stream()
                        .filter(file -> type == ArtifactType.PLUGIN
                                ? file.endsWith(".so")
                                : PackedFile.isYaml(file) && !file.matches("(.*/)?\\._.*"))
                        .toList();
    }
}
