package dev.fpub.publishing.project;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Config;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Chooses the version at which one of a project's artifacts depends on another. falcoctl fetches that exact tag. */
public record Partners(Project project, Versions versions, PublishedVersions published, boolean replacesPublished) {

    /** {@code lowest} is the version that the dependant itself asks for, if it names the partner. */
    Optional<Version> versionOf(Component partner, Component dependant, Optional<Version> lowest) {
        Versions.Settled own = versions.settled(dependant).orElseThrow();
        Optional<Versions.Settled> theirs = versions.settled(partner);
        Predicate<Version> fits = version -> lowest.map(version::meets).orElse(true);
        if (theirs.filter(settled -> settled.tag().equals(own.tag())).isEmpty() && !replacesPublished) {
            // The partner has releases of its own, which must not turn a re-run into other content.
            Optional<Config> earlier = published.config(dependant, own.version());
            if (earlier.isPresent()) {
                return chosenIn(earlier.get(), partner).filter(fits);
            }
        }

        Optional<Version> onCommit = theirs.map(Versions.Settled::version).filter(fits);
        if (project.pluginOf(partner).equals(Optional.of(dependant))) {
            // Rules with a version of their own move on without their plugin, which would take users back to old ones.
            return onCommit.filter(own.version()::equals);
        }
        boolean tagged = theirs.flatMap(Versions.Settled::tag).isPresent();
        if (tagged || !project.pluginOf(dependant).equals(Optional.of(partner))) {
            return onCommit;
        }
        return onCommit.filter(given -> isReleasedAlong(partner, dependant, given))
                .or(() -> published.offered(partner).stream().filter(fits).findFirst())
                .or(() -> taggedEarlier(partner).filter(fits).findFirst())
                .or(() -> onCommit);
    }

    private static Optional<Version> chosenIn(Config config, Component partner) {
        return Dependency.choicesOf(config.dependencies())
                .filter(need -> need.name().equals(partner.likelyName()))
                .flatMap(need -> need.semantic().stream())
                .findFirst();
    }

    /** With {@code --version}, {@code --only} and no tag: whether the plugin has that version too, or is about to. */
    private boolean isReleasedAlong(Component plugin, Component rules, Version given) {
        GitTags tags = new GitTags(project);
        return tags.ownPrefix(plugin).equals(tags.ownPrefix(rules))
                && (plugin.reportedVersion().map(Version::core).equals(Optional.of(given.core()))
                        || published.config(plugin, given).isPresent());
    }

    private Stream<Version> taggedEarlier(Component plugin) {
        return new GitTags(project)
                .versionsIn(project.tagHistory().reachable(), plugin).descendingKeySet().stream()
                        .filter(Version::isStable);
    }
}
