package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.git.Remote;
import dev.fpub.index.Entry;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/** Where a project's artifacts are published. {@code explicit} is {@code --registry}. */
public record Destinations(Project project, Optional<String> explicit) {
    public Repository of(Component component) {
        return find(component)
                .orElseThrow(() -> Failure.usage(
                        "fpub cannot tell where to publish " + component.name()
                                + ": GITHUB_REPOSITORY is not set and origin is not a GitHub remote",
                        "Give --registry HOST/PATH, or `registry` in fpub.yaml."));
    }

    public Optional<Repository> find(Component component) {
        Optional<String> stated = explicit.or(project.file()::registry);
        Optional<Entry> inherited = Optional.of(component)
                .filter(rules -> rules.type() != ArtifactType.PLUGIN
                        && rules.spec().path().isEmpty()
                        && project.plugins().isEmpty())
                .flatMap(rules -> project.index().entry(rules.name()));
        if (stated.isEmpty() && inherited.isPresent()) {
            return inherited.map(Entry::repository);
        }
        String path = component
                .spec()
                .path()
                .or(() -> inherited.flatMap(this::pathBelowBase))
                .orElseGet(() -> Project.conventionalPath(component.type(), component.name()));
        return stated.or(this::onGitHub).map(base -> Repository.parse(base + "/" + path));
    }

    Optional<String> onGitHub() {
        return Remote.ofWorkflow(project.environment())
                .or(() -> project.remote().filter(Remote::looksLikeGitHub))
                .map(remote -> "ghcr.io/" + remote.path().toLowerCase(Locale.ROOT));
    }

    private Optional<String> pathBelowBase(Entry entry) {
        return Stream.of(explicit, project.file().registry(), onGitHub())
                .flatMap(Optional::stream)
                .filter(base -> entry.address().startsWith(base + "/"))
                .map(base -> entry.address().substring(base.length() + 1))
                .findFirst();
    }
}
