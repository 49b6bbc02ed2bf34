package dev.fpub.command.diff;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.publishing.publish.TagReader;
import dev.fpub.publishing.publish.TagState;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.registry.oci.Stores;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads the sides that name files or a published artifact, and those of a project's artifacts. */
public record SideReader(BaseReader bases, Stores stores, ContentReader reader) {

    /** Reads a side that names one artifact. The project is opened only for a path in a git revision. */
    Side read(Operand operand, Supplier<Project> project) {
        if (operand instanceof Operand.InRevision files) {
            return Side.of(
                            files.toString(),
                            Optional.empty(),
                            new RulesAtRevision(project.get(), files.revision())
                                    .at(files.path())
                                    .unwrapped())
                    .at(operand.commit());
        }
        return given(((Operand.Given) operand).name());
    }

    /** A rules file, a folder, an archive, a plugin's library or a reference. */
    private Side given(String name) {
        RulesLocator locator = bases.locator();
        Path path = locator.directory().resolve(name);
        Optional<RulesName> published = locator.published(name);
        if (published.isPresent()) {
            return of(
                    name,
                    Artifact.read(
                            stores.toRead(published
                                    .get()
                                    .repository()
                                    .or(() -> locator.own(published.get().name()))
                                    .orElseGet(() -> locator.repository(published.get()))),
                            published.get().selector()));
        }
        if (name.equals(RulesLocator.STANDARD_INPUT)) {
            return Side.of("standard input", Optional.empty(), locator.read(name, ""));
        }
        if (!Files.exists(path)) {
            throw Failure.usage(
                    path + " does not exist, and is no git revision or reference",
                    "Check it. In a shallow clone, fetch the revision first.");
        }
        if (Files.isRegularFile(path) && !PackedFile.isYaml(name)) {
            Binary binary = Binary.read(Payload.read(ArtifactType.PLUGIN, List.of(path), reader.log()));
            if (binary.platform().isPresent()) {
                return Side.of(name, Optional.empty(), List.of(loaded(binary)));
            }
        }
        return Side.of(name, Optional.empty(), locator.read(name, ""));
    }

    Side published(Address address, Version version) {
        TagReader tags = new TagReader(stores.toRead(address.repository()));
        TagState state = tags.around(version, List.of());
        if (state.tagOf(version).isEmpty()) {
            throw Failure.refused(
                    address.repository() + " has no version " + version,
                    "`fpub tags " + address.name() + "` lists those that it has.");
        }
        return of(version.toString(), tags.artifact(state, version));
    }

    Side workTree(Component component) {
        Contents contents = component.contents();
        return contents.rules()
                .map(rules -> Side.of("", Optional.empty(), rules))
                .orElseGet(() -> Side.of("", Optional.empty(), contents.binaries()))
                .with(new Side.Relations(
                        contents.rules().isPresent()
                                ? Optional.of(bases.pinned(
                                        component.deployment().base().orElse(List.of())))
                                : Optional.empty(),
                        /* recordsFiles= */ true,
                        component.spec().relations().needs().dependencies()));
    }

    private Side of(String label, Artifact artifact) {
        Optional<Version> version = artifact.config().semantic();
        Side side =
                switch (artifact.type()) {
                    case RULESFILE -> Side.of(label, version, artifact.rules());
                    case PLUGIN -> Side.of(label, version, List.of(Binary.publishedIn(artifact, reader.loader())));
                    case ASSET -> throw Failure.usage(label + " is an asset", "Give a rulesfile or a plugin.");
                };
        return side.with(new Side.Relations(
                BaseRules.of(artifact),
                /* recordsFiles= */ false,
                artifact.config().dependencies()));
    }

    private Binary loaded(Binary binary) {
        return reader.loader().map(binary::loadedBy).orElse(binary);
    }
}
