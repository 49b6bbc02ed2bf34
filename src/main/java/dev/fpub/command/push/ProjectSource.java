package dev.fpub.command.push;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import dev.fpub.command.check.Inspection;
import dev.fpub.command.check.ProjectSelection;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.check.ReleaseCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.deployment.DeploymentGate;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.plugin.GoBuild;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Descriptions;
import dev.fpub.publishing.project.NeedsResolver;
import dev.fpub.publishing.project.Partners;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.PublishedVersions;
import dev.fpub.publishing.project.UncommittedFiles;
import dev.fpub.publishing.project.VersionFinder;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.publishing.project.Versions;
import dev.fpub.publishing.publish.TagRequest;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

/**
 * The releases that a repository and its git tag describe.
 *
 * @param source the value of {@code --annotation-source}
 * @param outputs folders that fpub writes, whose changes do not count as uncommitted
 */
public record ProjectSource(
        ProjectSelection selection,
        TagRequest tags,
        SnapshotTags snapshotTags,
        Listing listing,
        Optional<String> source,
        PublishedVersions published,
        List<Path> outputs,
        Log log)
        implements ReleaseSource {

    /**
     * What flags say about the index.
     *
     * @param dependencyIndexes other indexes that dependencies are looked up in, which may still be on their way
     */
    public record Listing(boolean writesIndex, Metadata metadata, Supplier<List<Index>> dependencyIndexes) {}

    /** For {@code fpub build}: no index, no look at other repositories, and what differs from the commit only warns. */
    public ReleaseSource asLocalBuild() {
        return () -> {
            Draft draft = read();
            return new Draft(
                    draft.inspection()
                            .onlyWarningOf(finding -> finding.id() == FindingId.GIT_UNCOMMITTED_RELEASE
                                    || finding.id() == FindingId.PLUGIN_OTHER_COMMIT),
                    draft.releases().stream()
                            .map(release -> new Draft.Candidate(
                                    release, Draft.Lineage.NONE, PluginSetup.NONE, List.of(), Optional.empty()))
                            .toList(),
                    /* mayBeRerun= */ false,
                    Optional.empty(),
                    Optional.empty(),
                    Optional.empty());
        };
    }

    @Override
    public boolean requiresSignature() {
        return selection.project().file().sign().isRequired();
    }

    @Override
    public Optional<Repository> destination() {
        return certain().flatMap(selection.destinations()::find);
    }

    @Override
    public Optional<String> registry() {
        return certain().flatMap(selection.destinations()::host);
    }

    /** An artifact that this release will have. Of several plugins, or with tags of their own, not every one is. */
    private Optional<Component> certain() {
        Project project = selection.project();
        return (selection.only().isEmpty() ? project.components() : project.select(selection.only()))
                .stream()
                        .filter(component ->
                                component.spec().naming().tagPrefix().isEmpty()
                                        && project.plugins().size() < 2)
                        .findFirst()
                        .filter(Component::isBuilt);
    }

    @Override
    public Draft read() {
        Project project = selection.project();
        UncommittedFiles uncommitted = UncommittedFiles.start(project);
        Versions versions = settle();
        List<Component> released = versions.released();

        Partners partners = new Partners(project, versions, published, tags.force());
        NeedsResolver needs = new NeedsResolver(partners, selection.requires());
        Descriptions descriptions = new Descriptions(project, listing.metadata());
        Inspection inspection = selection.inspect(released, needs, listing.writesIndex());
        List<Subject> subjects = new ArrayList<>();
        subjects.add(uncommitted.sortedFor(released, outputs));
        subjects.addAll(builtElsewhere(released));

        List<Release> releases = new ArrayList<>();
        List<EntryEdit> edits = new ArrayList<>();
        // A component whose files could not be read has its finding, and no release.
        for (Component component :
                released.stream().filter(Component::isReadable).toList()) {
            Release release = release(component, needs, descriptions);
            refuseSharedRepository(release, releases, component.spec().location());
            releases.add(release);
            edits.add(descriptions.entry(component, release.repository()));
        }
        releases.forEach(release -> refuseUntaggedPartner(release, releases));
        List<Component> others = project.select(List.of()).stream()
                .filter(component -> !released.contains(component))
                .toList();
        Set<Need> present = publishedOutsideTheIndex(others, releases);
        subjects.add(ReleaseCheck.partialPush(releases, unlisted(others, present)));

        Draft.Lineage lineage = versions.areSnapshots() ? Draft.Lineage.SNAPSHOT : Draft.Lineage.FOLLOWS_LAST_RELEASE;
        return new Draft(
                inspection.with(subjects),
                releases.stream()
                        .map(release -> new Draft.Candidate(
                                release,
                                lineage,
                                selection.project().setupOf(release.name()),
                                selection
                                        .deployments()
                                        .bases()
                                        .resolved(
                                                inspection
                                                        .rulesNamed(release.name())
                                                        .map(DeployedRules::base)
                                                        .orElse(List.of()),
                                                release.repository().host()),
                                Optional.of(InstallReader.of(
                                        release.name(),
                                        new AddressBook(selection.destinations()),
                                        selection.deployments().bases(),
                                        selection.deployments().loader()))))
                        .toList(),
                releases.size() == released.size(),
                Optional.of(new IndexUpdate(
                        project.indexFile(),
                        project.index(),
                        edits,
                        listing.writesIndex() && !versions.areSnapshots())),
                Optional.of(new Draft.Dependencies(
                        MergedIndexes.of(listing.dependencyIndexes().get(), project.index()), present)),
                Optional.of(DeploymentGate.of(selection.deployments(), selection.destinations())));
    }

    /** The artifact is labelled with the commit that is checked out, so its library must not say otherwise. */
    private List<Subject> builtElsewhere(List<Component> released) {
        Optional<Checkout> checkout = selection.project().checkout();
        return released.stream()
                .filter(Component::isReadable)
                .flatMap(component -> component.contents().binaries().stream())
                .flatMap(build -> build
                        .goBuild()
                        .flatMap(GoBuild::revision)
                        .filter(commit -> checkout.filter(
                                        git -> git.has(commit) && !git.commit().equals(Optional.of(commit)))
                                .isPresent())
                        .map(commit -> Subject.found(FindingId.PLUGIN_OTHER_COMMIT.at(
                                build.location(),
                                "the library was built from the commit " + commit + ", but the release is of "
                                        + selection.project().commit().orElse("another"),
                                "Build it again, now that the release's commit is checked out.")))
                        .stream())
                .toList();
    }

    private Versions settle() {
        VersionFinder finder = new VersionFinder(selection.project(), selection.version());
        Versions versions = finder.settle(selection.only());
        List<Component> selected = selection.project().select(selection.only());
        if (versions.released().isEmpty()) {
            throw finder.noVersion(selected);
        }
        if (versions.areSnapshots() && selection.version().kind() != VersionRequest.Kind.SNAPSHOT) {
            log.notice("no tag gives a version, so this is a snapshot");
        }
        if (selection.version().given().isPresent() && versions.released().size() < selected.size()) {
            log.notice("the git tag for that version releases only " + ProjectSelection.title(versions.released())
                    + "; name others with --only");
        }
        return versions;
    }

    private Release release(Component component, NeedsResolver needs, Descriptions descriptions) {
        Version version = needs.versions().of(component).orElseThrow();
        Map<String, String> annotations = new TreeMap<>(descriptions.annotations(component, version, source));
        if (component.type() == ArtifactType.RULESFILE) {
            annotations.putAll(BaseRules.annotations(base(component)));
        }
        return new Release(
                selection.destinations().of(component),
                component.name(),
                version,
                needs.of(component),
                component.contents().variants(),
                annotations,
                needs.versions().areSnapshots()
                        ? snapshotTags.of(version, selection.project().branch(), tags)
                        : releaseTags(version));
    }

    private List<BaseRules> base(Component rules) {
        return selection
                .deployments()
                .checkedBase(
                        rules.deployment(), selection.destinations().of(rules).host());
    }

    /** A project's artifacts depend on each other's exact tag, so that tag is written whichever others are named. */
    private List<String> releaseTags(Version version) {
        return (tags.named().isEmpty() ? tags : tags.withFirst(version.toString())).tagsFor(version);
    }

    private void refuseUntaggedPartner(Release release, List<Release> together) {
        for (Dependency dependency :
                snapshotTags == SnapshotTags.BRANCH ? release.needs().dependencies() : List.<Dependency>of()) {
            if (together.stream()
                    .anyMatch(other -> dependency
                            .need()
                            .equals(new Need(other.name(), other.version().toString())))) {
                throw Failure.usage(
                        release.name() + " depends on " + dependency.need()
                                + ", and with --branch-only there would be no such tag",
                        "Leave the flag out, or write `dependencies: declared` in fpub.yaml.");
            }
        }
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

    /** The needs for the project's other artifacts that this registry meets, where the index leads elsewhere or nowhere. */
    private Set<Need> publishedOutsideTheIndex(List<Component> others, List<Release> releases) {
        Index index = selection.project().index();
        return releases.stream()
                .flatMap(release -> release.needs().dependencies().stream())
                .map(Dependency::need)
                .filter(need -> others.stream()
                        .filter(other -> other.likelyName().equals(need.name()))
                        .filter(other -> index.entry(need.name())
                                .filter(entry ->
                                        entry.isAt(selection.destinations().of(other)))
                                .isEmpty())
                        .anyMatch(other -> need.semantic()
                                .flatMap(version -> published.config(other, version))
                                .isPresent()))
                .collect(toSet());
    }

    /** The project's artifacts that are neither in this push nor anywhere that their tags could be looked up. */
    private Set<String> unlisted(List<Component> others, Set<Need> present) {
        return others.stream()
                .map(Component::likelyName)
                .filter(name -> selection.project().index().entry(name).isEmpty()
                        && present.stream().noneMatch(need -> need.name().equals(name)))
                .collect(toSet());
    }
}
