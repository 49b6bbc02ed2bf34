package dev.fpub.release;

import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.check.Subject;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.MergedIndexes;
import dev.fpub.index.Metadata;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.problem.Log;
import dev.fpub.project.Component;
import dev.fpub.project.Descriptions;
import dev.fpub.project.NeedsResolver;
import dev.fpub.project.Project;
import dev.fpub.project.UncommittedFiles;
import dev.fpub.project.VersionFinder;
import dev.fpub.project.VersionRequest;
import dev.fpub.project.Versions;
import dev.fpub.publish.TagRequest;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The releases that a repository and its git tag describe.
 *
 * @param metadata what flags say about the index entries
 * @param source the value of {@code --annotation-source}
 * @param dependencyIndexes other indexes that dependencies are looked up in, which may still be on their way
 * @param outputs folders that fpub writes, whose changes do not count as uncommitted
 */
public record ProjectSource(
        ProjectSelection selection,
        TagRequest tags,
        Metadata metadata,
        Optional<String> source,
        Supplier<List<Index>> dependencyIndexes,
        List<Path> outputs)
        implements ReleaseSource {
    @Override
    public Draft read() {
        return read(versions -> {});
    }

    /** For {@code fpub build}: no index, no look at other repositories, and uncommitted changes only warn. */
    public ReleaseSource asLocalBuild(Log log) {
        return () -> {
            Draft draft = read(versions -> {
                if (versions.areSnapshots() && selection.version().kind() != VersionRequest.Kind.SNAPSHOT) {
                    log.notice("no tag gives a version, so this is a snapshot");
                }
            });
            return new Draft(
                    draft.inspection().onlyWarningOf(finding -> finding.id() == FindingId.GIT_UNCOMMITTED_RELEASE),
                    draft.releases().stream()
                            .map(release -> new Draft.Candidate(release, Draft.Lineage.NONE))
                            .toList(),
                    Optional.empty(),
                    Optional.empty());
        };
    }

    private Draft read(Consumer<Versions> onSettled) {
        Project project = selection.project();
        UncommittedFiles uncommitted = new UncommittedFiles(project);
        VersionFinder finder = new VersionFinder(project, selection.version());
        List<Component> selected = project.select(selection.only());
        Versions versions = finder.settle(selected);
        onSettled.accept(versions);
        List<Component> released = selected.stream()
                .filter(component -> versions.of(component).isPresent())
                .toList();
        if (released.isEmpty()) {
            throw finder.noVersion(selected);
        }

        NeedsResolver needs = new NeedsResolver(project, versions, selection.requires());
        Descriptions descriptions = new Descriptions(project, metadata);
        List<Subject> subjects = new ArrayList<>(selection.subjects(released, needs));
        subjects.add(uncommitted.sortedFor(released, outputs));
        List<Release> releases = new ArrayList<>();
        List<Draft.Candidate> candidates = new ArrayList<>();
        List<EntryEdit> edits = new ArrayList<>();
        // A component whose files could not be read has its finding, and no release.
        for (Component component :
                released.stream().filter(Component::isReadable).toList()) {
            Release release = release(component, needs, descriptions);
            refuseSharedRepository(release, releases, component.spec().location());
            releases.add(release);
            candidates.add(new Draft.Candidate(
                    release, versions.areSnapshots() ? Draft.Lineage.NONE : Draft.Lineage.FOLLOWS_LAST_RELEASE));
            edits.add(descriptions.entry(component, release.repository()));
        }
        subjects.add(new Subject.PartialPush(releases, unlisted(releases)));

        return new Draft(
                Inspection.of(ProjectSelection.title(released), subjects),
                candidates,
                Optional.of(new Draft.IndexUpdate(project.indexFile(), project.index(), edits)),
                Optional.of(
                        new MergedIndexes(Stream.concat(dependencyIndexes.get().stream(), Stream.of(project.index()))
                                .toList())));
    }

    private Release release(Component component, NeedsResolver needs, Descriptions descriptions) {
        Version version = needs.versions().of(component).orElseThrow();
        return new Release(
                selection.destinations().of(component),
                component.name(),
                version,
                needs.of(component),
                component.contents().variants(),
                descriptions.annotations(component, version, source),
                needs.versions().areSnapshots()
                        ? SnapshotTags.of(version, selection.project().branch(), tags)
                        : releaseTags(version));
    }

    /** A project's artifacts depend on each other's exact tag, so that tag is written whichever others are named. */
    private List<String> releaseTags(Version version) {
        return (tags.named().isEmpty() ? tags : tags.withFirst(version.toString())).tagsFor(version);
    }

    private static void refuseSharedRepository(Release release, List<Release> earlier, Location location) {
        for (Release other : earlier) {
            if (other.repository().equals(release.repository())) {
                throw Failure.usage(
                        location,
                        other.name() + " and " + release.name() + " would both be published to " + release.repository(),
                        "Give each its own `path` in fpub.yaml.");
            }
        }
    }

    /** The project's artifacts that are neither in this push nor in the index, where their tags could be looked up. */
    private Set<String> unlisted(List<Release> releases) {
        Project project = selection.project();
        Set<String> pushed = releases.stream().map(Release::name).collect(Collectors.toSet());
        return project.select(List.of()).stream()
                .map(Component::name)
                .filter(name ->
                        !pushed.contains(name) && project.index().entry(name).isEmpty())
                .collect(Collectors.toSet());
    }
}
