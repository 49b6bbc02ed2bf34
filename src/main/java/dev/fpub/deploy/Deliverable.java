package dev.fpub.deploy;

import dev.fpub.artifact.Artifact;
import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.PackedFile;
import dev.fpub.falco.OfficialArtifact;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.publish.ArtifactSummary;
import dev.fpub.publish.Outcome;
import dev.fpub.publish.TagMove;
import dev.fpub.publish.Tags;
import java.util.List;
import java.util.Optional;

/**
 * An artifact as a consumer's configuration names it.
 *
 * @param pinned the tag of this very version
 * @param followed the tag that also leads to later compatible versions
 * @param files the names that its files are installed under; none if they are not known
 */
public record Deliverable(
        String name,
        ArtifactType type,
        Repository repository,
        String pinned,
        String followed,
        List<String> files,
        List<Dependency> dependencies) {

    /** An artifact that has just been published. */
    public static Deliverable of(Outcome outcome, List<PackedFile> files, List<Dependency> dependencies) {
        ArtifactSummary artifact = outcome.artifact();
        List<String> tags = outcome.tags();
        String pinned = tags.isEmpty() ? artifact.digest().toString() : tags.get(0);
        String followed = outcome.moves().stream()
                .map(TagMove::tag)
                .filter(tag -> Tags.isChannel(tag) && tags.contains(tag))
                .findFirst()
                .or(() ->
                        Optional.of(String.valueOf(artifact.version().major())).filter(tags::contains))
                .orElse(pinned);
        return new Deliverable(
                artifact.name(), artifact.type(), outcome.repository(), pinned, followed, names(files), dependencies);
    }

    /** The same, with the files read from a store. What is published stays so if they cannot be read. */
    public static Deliverable of(Outcome outcome, Artifact artifact) {
        try {
            return of(
                    outcome,
                    artifact.files(artifact.images().get(0)),
                    artifact.config().dependencies());
        } catch (Failure unreadable) {
            return of(outcome, List.of(), artifact.config().dependencies());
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
                List.of());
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
