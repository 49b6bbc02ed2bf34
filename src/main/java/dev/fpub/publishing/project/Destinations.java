package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.IndexCheck;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.index.Entry;
import dev.fpub.registry.oci.Repository;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Works out the repository of each of a project's artifacts. {@code explicit} is the value of {@code --registry}. */
public record Destinations(Project project, Optional<String> explicit) {
    public Repository of(Component component) {
        return find(component)
                .orElseThrow(() -> Failure.usage(
                        "fpub cannot tell where to publish " + component.name()
                                + ": GITHUB_REPOSITORY is not set and origin is not a GitHub remote"
                                + project.checkout().map(Checkout::unreadConfig).orElse(""),
                        "Give --registry HOST/PATH, or `registry` in fpub.yaml."));
    }

    public Optional<Repository> find(Component component) {
        Optional<String> stated = explicit.or(project.file()::registry);
        Optional<Entry> inherited = Optional.of(component)
                .filter(rules -> rules.type() != ArtifactType.PLUGIN
                        && rules.spec().naming().path().isEmpty()
                        && project.plugins().isEmpty())
                .flatMap(rules -> project.index().entry(rules.name()));
        if (stated.isEmpty() && inherited.isPresent()) {
            return inherited.map(Entry::repository);
        }
        String path = component
                .spec()
                .naming()
                .path()
                .or(() -> inherited.flatMap(this::pathBelowBase))
                .orElseGet(() -> Project.conventionalPath(component.type(), component.name()));
        return stated.or(this::onGitHub).map(base -> Repository.parse(base + "/" + path));
    }

    /** The host of {@link #find}'s repository. A plugin is not loaded for it, since its name decides only the path. */
    public Optional<String> host(Component component) {
        Optional<Repository> sameHost = component.type() == ArtifactType.PLUGIN
                ? explicit.or(this::ownRegistry).map(base -> Repository.parse(base + "/" + component.type()))
                : find(component);
        return sameHost.map(Repository::host);
    }

    /** The registry that fpub.yaml names, or else GitHub's. */
    public Optional<String> ownRegistry() {
        return project.file().registry().or(this::onGitHub);
    }

    public Optional<String> onGitHub() {
        return project.trigger()
                .repository()
                .or(() -> project.remote().filter(Remote::looksLikeGitHub))
                .map(remote -> "ghcr.io/" + remote.path().toLowerCase(Locale.ROOT));
    }

    Optional<String> pathBelowBase(Entry entry) {
        return Stream.of(explicit, project.file().registry(), onGitHub())
                .flatMap(Optional::stream)
                .filter(base -> entry.address().startsWith(base + "/"))
                .map(base -> entry.address().substring(base.length() + 1))
                .findFirst();
    }

    /** The facts for checking that the index agrees with where an artifact goes. */
    public IndexCheck listing(String name, ArtifactType type, Repository repository) {
        return new IndexCheck(project.index(), name, type, repository, explicit.isPresent());
    }
}
