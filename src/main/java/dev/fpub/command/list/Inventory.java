package dev.fpub.command.list;

import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.project.ArtifactSpec;
import dev.fpub.publishing.project.Build;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.project.GitTags;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.VersionFinder;
import dev.fpub.publishing.project.VersionRequest;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Some of a project's artifacts, none of which need be built. */
public record Inventory(Project project, List<Component> artifacts) {
    /** Those of the named artifacts that this commit's tag releases, or all of them if it has no version tag. */
    public static Inventory ofTag(Project project, List<String> only, Log log) {
        Inventory all = new Inventory(project, project.select(only));
        List<Component> tagged = all.artifacts.stream()
                .filter(component -> all.version(component).isPresent())
                .toList();
        if (!tagged.isEmpty() && tagged.size() < all.artifacts.size() && !only.isEmpty()) {
            log.notice("the tag releases only some of those that --only names");
        }
        if (tagged.isEmpty() && project.startingTag().isPresent()) {
            throw new VersionFinder(project, VersionRequest.FROM_GIT_TAG).noVersion(all.artifacts);
        }
        return tagged.isEmpty() ? all : new Inventory(project, tagged);
    }

    /** The version that the tag which started the job gives the artifact, or else a tag on HEAD. */
    public Optional<Version> version(Component component) {
        List<String> tags = project.startingTag()
                .map(List::of)
                .orElseGet(() -> project.checkout().map(Checkout::tagsOnHead).orElse(List.of()));
        return Optional.ofNullable(
                        new GitTags(project).versionsIn(tags, component).lastEntry())
                .map(Map.Entry::getKey);
    }

    /** The plugins among the artifacts, and those that their rules are checked and tested with. */
    public List<Build> builds() {
        return artifacts.stream()
                .flatMap(component ->
                        component.type() == ArtifactType.PLUGIN ? Stream.of(component) : component.plugin().stream())
                .distinct()
                .map(plugin -> Build.of(plugin, project))
                .toList();
    }

    public Optional<Build> build(Component component) {
        return component.type() == ArtifactType.PLUGIN ? Optional.of(Build.of(component, project)) : Optional.empty();
    }

    /** Where the artifact's sources are, from the project's root. */
    public String folder(Component component) {
        return build(component).map(Build::folder).orElseGet(() -> {
            String glob = component.spec().inputs().files().stream()
                    .map(ArtifactSpec.Source::glob)
                    .findFirst()
                    .orElse(Conventions.RULES);
            String folder = Files.isDirectory(project.root().resolve(glob))
                    ? glob
                    : glob.replaceFirst("[^/]*([*?\\[{].*)?$", "");
            return folder.isEmpty() ? "." : folder.replaceFirst("/+$", "");
        });
    }
}
