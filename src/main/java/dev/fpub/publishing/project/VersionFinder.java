package dev.fpub.publishing.project;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Words;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Version;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Settles a project's versions. The tag that CI builds, or {@code --version}, chooses which artifacts are released. What
 * those depend on follows from all of the commit's tags, so that it is the same however fpub was started.
 */
public final class VersionFinder {
    private static final int COMMIT_DIGITS = 12;

    private final Project project;
    private final VersionRequest request;
    private final GitTags naming;
    private final Lazy<List<String>> commitTags;

    public VersionFinder(Project project, VersionRequest request) {
        this.project = project;
        this.request = request;
        this.naming = new GitTags(project);
        this.commitTags = new Lazy<>(() -> request.kind() == VersionRequest.Kind.SNAPSHOT
                ? List.of()
                : Stream.concat(
                                project.trigger().tag().stream(),
                                project.checkout().stream().flatMap(checkout -> checkout.tagsOnHead().stream()))
                        .distinct()
                        .toList());
    }

    /**
     * The versions of the artifacts that {@code --only} names, or of all, and of those that they depend on. The
     * project's others are left alone, so that a fault in their tags or files does not stop this release.
     */
    public Versions settle(List<String> only) {
        // Selecting loads the plugin, and the git tags are read meanwhile.
        commitTags.prepare();
        List<Component> selected = project.select(only);
        Map<Component, Versions.Settled> versions = new HashMap<>();
        List<String> chosen = chosenTags(selected);
        for (Component component : request.kind() == VersionRequest.Kind.SNAPSHOT ? List.<Component>of() : selected) {
            tagged(component, chosen)
                    .or(() -> request.given()
                            .filter(any -> chosen.isEmpty() || !only.isEmpty())
                            .map(given -> new Versions.Settled(given, Optional.of(naming.tagFor(component, given)))))
                    .ifPresent(settled -> versions.put(component, settled));
        }
        boolean snapshot = versions.isEmpty() && fallsBackToSnapshot();
        if (snapshot) {
            selected.forEach(component -> versions.put(component, snapshot(component)));
        }

        List<Component> asked = selected.stream().filter(versions::containsKey).toList();
        asked.forEach(Component::prepare);
        Consumer<Component> settleOther = other -> {
            if (!versions.containsKey(other)) {
                (snapshot ? Optional.of(snapshot(other)) : onThisCommit(other, chosen))
                        .ifPresent(settled -> versions.put(other, settled));
            }
        };
        asked.stream().flatMap(this::dependedOn).forEach(settleOther);
        List<Component> released = selected.stream()
                .filter(component -> asked.contains(component) || comesAlong(component, asked, versions))
                .toList();
        Stream.concat(
                        selected.stream().flatMap(component -> project.pluginOf(component).stream()),
                        released.stream().flatMap(this::dependedOn))
                .forEach(settleOther);
        return new Versions(
                released, Map.copyOf(versions), snapshot ? VersionRequest.Kind.SNAPSHOT : VersionRequest.Kind.RELEASE);
    }

    /** The refusal for a release in which none of the selected artifacts has a version. */
    public Failure noVersion(List<Component> selected) {
        List<String> gitTags = chosenTags(selected);
        String problem = !gitTags.isEmpty()
                ? "no version for "
                        + Words.list(selected, Component::likelyName) + " is in the tag "
                        + String.join(", ", gitTags)
                : project.checkout().isEmpty()
                        ? "this is not a git repository, so no tag gives the version"
                        : "HEAD has no tag to give the version";
        return Failure.refused(
                problem,
                "Run `git tag " + naming.tagFor(selected.get(0), "1.2.3")
                        + "` with your version (in a shallow clone, fetch the tags), or give --version or --snapshot.");
    }

    /** The tags that this run releases. A given version stands for those of the commit's tags that give it. */
    private List<String> chosenTags(List<Component> selected) {
        return request.given()
                .map(given -> commitTags.get().stream()
                        .filter(tag -> selected.stream()
                                .anyMatch(component -> naming.versionsIn(List.of(tag), component)
                                        .containsKey(given)))
                        .toList())
                .orElseGet(() -> project.trigger().tag().map(List::of).orElseGet(commitTags));
    }

    private boolean fallsBackToSnapshot() {
        return switch (request.kind()) {
            case RELEASE -> false;
            case SNAPSHOT, RELEASE_IF_VERSIONED -> true;
            case RELEASE_IF_TAGGED ->
                chosenTags(List.of()).isEmpty() && project.commit().isPresent();
        };
    }

    /** Rules and a plugin that depend on each other cannot wait for each other's run, so the plugin's publishes both. */
    private boolean comesAlong(Component rules, List<Component> released, Map<Component, Versions.Settled> versions) {
        return versions.containsKey(rules)
                && project.pluginOf(rules)
                        .filter(plugin -> released.contains(plugin) && plugin.isPaired())
                        .map(versions::get)
                        .filter(plugin -> plugin.version()
                                .equals(requireNonNull(versions.get(rules)).version()))
                        .isPresent();
    }

    /** The project's own artifacts that this one depends on: its rules, and the plugins that it names. */
    private Stream<Component> dependedOn(Component component) {
        ArtifactSpec.Relations relations = component.spec().relations();
        Set<String> named = Stream.concat(
                        relations.needs().dependencies().stream(),
                        component.isReadable() ? component.contents().needs().dependencies().stream() : Stream.empty())
                .flatMap(dependency -> dependency.choices().stream())
                .map(Need::name)
                .collect(Collectors.toSet());
        return Stream.concat(
                component.isPaired() ? project.rulesOf(component).stream() : Stream.empty(),
                project.plugins().stream().filter(plugin -> named.contains(plugin.likelyName())));
    }

    private Optional<Versions.Settled> tagged(Component component, List<String> tags) {
        TreeMap<Version, String> found = naming.versionsIn(tags, component);
        // A release candidate that became the release unchanged has both tags on its commit.
        found.keySet().removeIf(version -> !version.isStable() && found.containsKey(version.core()));
        if (found.size() > 1) {
            throw Failure.refused(
                    "HEAD has several version tags for " + component.likelyName() + ": "
                            + String.join(", ", found.values()),
                    "Choose one with --version, or delete the others.");
        }
        return highest(found);
    }

    /** The version of an artifact that this run does not release. */
    private Optional<Versions.Settled> onThisCommit(Component component, List<String> chosen) {
        return highest(naming.versionsIn(chosen, component))
                .or(() -> highest(naming.versionsIn(commitTags.get(), component)))
                .or(() -> request.given()
                        .filter(any -> chosen.isEmpty())
                        .map(given -> new Versions.Settled(given, Optional.empty())));
    }

    private static Optional<Versions.Settled> highest(NavigableMap<Version, String> found) {
        return Optional.ofNullable(found.lastEntry())
                .map(last -> new Versions.Settled(last.getKey(), Optional.of(last.getValue())));
    }

    /** A snapshot's version starts with the plugin's own X.Y.Z, so that the binary and the release agree. */
    private Versions.Settled snapshot(Component component) {
        Component leader = project.pluginOf(component)
                .filter(plugin -> component.spec().naming().tagPrefix().isEmpty())
                .orElse(component);
        String commit = project.commit()
                .filter(id -> id.matches("[0-9a-f]{12,}"))
                .orElseThrow(() -> Failure.refused(
                        "--snapshot names the commit, and there is none", "Commit first, or give --version instead."));
        Optional<Version> base = request.given().or(leader::reportedVersion);
        Version version = Version.parse(base.map(known -> known.core().toString())
                        .orElse("0.0.0") + "-snapshot.g" + commit.substring(0, COMMIT_DIGITS));
        return new Versions.Settled(version, Optional.of(version.toString()));
    }
}
