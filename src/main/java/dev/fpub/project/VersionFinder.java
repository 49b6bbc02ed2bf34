package dev.fpub.project;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Version;
import dev.fpub.git.Checkout;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Task;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Settles a project's versions, from {@code --version}, the git tag or the commit. */
public final class VersionFinder {
    private static final int COMMIT_DIGITS = 12;

    private final Project project;
    private final VersionRequest request;
    private final Task<List<String>> tags;

    /** Starts reading the git tags, so that they are there by the time the plugin has loaded. */
    public VersionFinder(Project project, VersionRequest request) {
        this.project = project;
        this.request = request;
        this.tags = Task.start(() -> request.given().isPresent() || request.kind() == VersionRequest.Kind.SNAPSHOT
                ? List.of()
                : project.trigger()
                        .tag()
                        .map(List::of)
                        .orElseGet(() ->
                                project.checkout().map(Checkout::tagsOnHead).orElse(List.of())));
    }

    /**
     * The versions of the selected artifacts and of those that they depend on. The project's others are left alone, so
     * that a fault in their tags or files does not stop this release.
     */
    public Versions settle(List<Component> selected) {
        boolean snapshot = request.kind() == VersionRequest.Kind.SNAPSHOT
                || (request.kind() == VersionRequest.Kind.RELEASE_IF_TAGGED
                        && selected.stream()
                                .allMatch(component -> released(component).isEmpty()));
        Map<Component, Version> versions = new HashMap<>();
        Consumer<Component> find = component -> (snapshot ? Optional.of(snapshot(component)) : released(component))
                .ifPresent(version -> versions.put(component, version));
        selected.forEach(find);
        List<Component> versioned =
                selected.stream().filter(versions::containsKey).toList();
        versioned.forEach(Component::prepare);
        Stream.concat(
                        selected.stream().flatMap(component -> project.pluginOf(component).stream()),
                        versioned.stream().flatMap(this::dependedOn))
                .filter(component -> !selected.contains(component))
                .distinct()
                .forEach(find);
        return new Versions(
                Map.copyOf(versions), snapshot ? VersionRequest.Kind.SNAPSHOT : VersionRequest.Kind.RELEASE);
    }

    /** The refusal for a release in which none of the selected artifacts has a version. */
    public Failure noVersion(List<Component> selected) {
        List<String> gitTags = tags.join();
        String problem = !gitTags.isEmpty()
                ? "no version for " + selected.stream().map(Component::name).collect(joining(", ")) + " is in the tag "
                        + String.join(", ", gitTags)
                : project.checkout().isEmpty()
                        ? "this is not a git repository, so no tag gives the version"
                        : "HEAD has no tag to give the version";
        return Failure.refused(
                problem,
                "Run `git tag " + prefixes(selected.get(0)).get(0)
                        + "1.2.3` with your version (in a shallow clone, fetch the tags), or give --version or --snapshot.");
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
                relations.paired() ? project.rulesOf(component).stream() : Stream.empty(),
                project.plugins().stream().filter(plugin -> named.contains(plugin.name())));
    }

    private Optional<Version> released(Component component) {
        if (request.given().isPresent()) {
            return request.given();
        }
        List<String> prefixes = prefixes(component);
        TreeMap<Version, String> found = new TreeMap<>();
        for (String tag : tags.join()) {
            prefixes.stream()
                    .filter(tag::startsWith)
                    .flatMap(prefix -> Version.ofTag(tag.substring(prefix.length())).stream())
                    .forEach(version -> found.put(version, tag));
        }
        // A release candidate that became the release unchanged has both tags on its commit.
        found.keySet().removeIf(version -> !version.isStable() && found.containsKey(version.core()));
        if (found.size() > 1) {
            throw Failure.refused(
                    "HEAD has several version tags for " + component.name() + ": " + String.join(", ", found.values()),
                    "Choose one with --version, or delete the others.");
        }
        return found.keySet().stream().findFirst();
    }

    private List<String> prefixes(Component component) {
        Optional<Component> plugin = project.pluginOf(component);
        Optional<String> own = component
                .spec()
                .naming()
                .tagPrefix()
                .or(() -> plugin.flatMap(paired -> paired.spec().naming().tagPrefix()));
        return own.map(List::of)
                .orElseGet(() -> Stream.concat(
                                Stream.of(""),
                                Stream.concat(Stream.of(component), plugin.stream())
                                        .flatMap(named ->
                                                Stream.of(named.name() + "-", "plugins/" + named.name() + "/")))
                        .toList());
    }

    /** A snapshot's version starts with the plugin's own X.Y.Z, so that the binary and the release agree. */
    private Version snapshot(Component component) {
        Component leader = project.pluginOf(component)
                .filter(plugin -> component.spec().naming().tagPrefix().isEmpty())
                .orElse(component);
        String commit = project.commit()
                .filter(id -> id.matches("[0-9a-f]{12,}"))
                .orElseThrow(() -> Failure.refused(
                        "--snapshot names the commit, and there is none", "Commit first, or give --version instead."));
        Optional<Version> base = request.given()
                .or(() -> leader.type() == ArtifactType.PLUGIN && leader.isBuilt()
                        ? leader.contents().info().flatMap(info -> Version.tolerant(info.version()))
                        : Optional.empty());
        return Version.parse(base.map(version -> version.core().toString()).orElse("0.0.0") + "-snapshot.g"
                + commit.substring(0, COMMIT_DIGITS));
    }
}
