package dev.fpub.project;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Version;
import dev.fpub.git.Checkout;
import dev.fpub.problem.Failure;
import dev.fpub.tasks.Task;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The version of each component in this release. A component with none is not part of it. */
public final class Versions {
    private static final String TAG_REF = "refs/tags/";
    private static final String BRANCH_REF = "refs/heads/";
    private static final int COMMIT_DIGITS = 12;

    private final Project project;
    private final Optional<Version> given;
    private final boolean snapshot;
    private final Task<List<String>> tags;

    public Versions(Project project, Optional<Version> given, boolean snapshot) {
        this.project = project;
        this.given = given;
        this.snapshot = snapshot;
        Optional<String> pushed = ref(TAG_REF);
        this.tags = Task.start(() -> given.isPresent() || snapshot
                ? List.of()
                : pushed.map(List::of)
                        .orElseGet(() ->
                                project.checkout().map(Checkout::tagsOnHead).orElse(List.of())));
    }

    public boolean isSnapshot() {
        return snapshot;
    }

    public Optional<Version> of(Component component) {
        if (snapshot) {
            return Optional.of(snapshotOf(project.pluginOf(component)
                    .filter(plugin -> component.spec().tagPrefix().isEmpty())
                    .orElse(component)));
        }
        if (given.isPresent()) {
            return given;
        }
        List<String> prefixes = prefixes(component);
        TreeMap<Version, String> found = new TreeMap<>();
        for (String tag : tags.join()) {
            prefixes.stream()
                    .filter(tag::startsWith)
                    .flatMap(prefix -> Version.ofTag(tag.substring(prefix.length())).stream())
                    .forEach(version -> found.put(version, tag));
        }
        // A release candidate that was promoted as it was has both tags.
        found.keySet().removeIf(version -> !version.isStable() && found.containsKey(version.core()));
        if (found.size() > 1) {
            throw Failure.refused(
                    "HEAD has several version tags for " + component.name() + ": " + String.join(", ", found.values()),
                    "Choose one with --version, or delete the others.");
        }
        return found.keySet().stream().findFirst();
    }

    /** Those of the candidates that this release is for. Never none. */
    public List<Component> released(List<Component> candidates) {
        List<Component> released = candidates.stream()
                .filter(component -> of(component).isPresent())
                .toList();
        if (released.isEmpty()) {
            List<String> gitTags = tags.join();
            String problem = project.checkout().isEmpty() && gitTags.isEmpty()
                    ? "this is not a git repository, so no tag gives the version"
                    : gitTags.isEmpty()
                            ? "HEAD has no tag to give the version"
                            : "no version for "
                                    + candidates.stream().map(Component::name).collect(joining(", "))
                                    + " is in the tag " + String.join(", ", gitTags);
            throw Failure.refused(
                    problem,
                    "Run `git tag " + prefixes(candidates.get(0)).get(0)
                            + "1.2.3` with your version (in a shallow clone, fetch the tags), or give --version or --snapshot.");
        }
        return released;
    }

    /** The branch as a tag that nobody could take for a release. */
    public Optional<String> branchTag() {
        return variable("GITHUB_HEAD_REF")
                .or(() -> ref(BRANCH_REF))
                .or(() -> variable("CI_COMMIT_BRANCH"))
                .or(() -> project.checkout().flatMap(Checkout::branch))
                .map(branch -> branch.replaceAll("[^\\w.-]", "-"))
                .map(tag -> looksLikeRelease(tag) || !Character.isLetterOrDigit(tag.charAt(0)) ? "branch-" + tag : tag)
                .map(tag -> tag.substring(0, Math.min(tag.length(), 128)));
    }

    /** Also the tags that record a yank or hold a signature. */
    public static boolean looksLikeRelease(String tag) {
        return tag.matches("(?i)latest|v?\\d+(\\.\\d+([.-].*)?)?|yanked-.*|sha256-.*");
    }

    public Optional<String> commit() {
        return project.checkout().flatMap(Checkout::commit).or(() -> variable("GITHUB_SHA"));
    }

    private List<String> prefixes(Component component) {
        Optional<Component> plugin = project.pluginOf(component);
        Optional<String> own = component
                .spec()
                .tagPrefix()
                .or(() -> plugin.flatMap(paired -> paired.spec().tagPrefix()));
        return own.map(List::of)
                .orElseGet(() -> Stream.concat(
                                Stream.of(""),
                                Stream.concat(Stream.of(component), plugin.stream())
                                        .flatMap(named ->
                                                Stream.of(named.name() + "-", "plugins/" + named.name() + "/")))
                        .toList());
    }

    /** Led by the plugin's own X.Y.Z, so that the binary and the release agree. */
    private Version snapshotOf(Component component) {
        String commit = commit().filter(id -> id.matches("[0-9a-f]{12,}"))
                .orElseThrow(() -> Failure.refused(
                        "--snapshot names the commit, and there is none", "Commit first, or give --version instead."));
        Optional<Version> base = given.or(() -> component.type() == ArtifactType.PLUGIN && component.isBuilt()
                ? component.contents().info().flatMap(info -> Version.tolerant(info.version()))
                : Optional.empty());
        return Version.parse(base.map(version -> version.core().toString()).orElse("0.0.0") + "-snapshot.g"
                + commit.substring(0, COMMIT_DIGITS));
    }

    private Optional<String> ref(String kind) {
        return variable("GITHUB_REF").filter(ref -> ref.startsWith(kind)).map(ref -> ref.substring(kind.length()));
    }

    private Optional<String> variable(String name) {
        return Optional.ofNullable(project.environment().get(name)).filter(value -> !value.isEmpty());
    }
}
