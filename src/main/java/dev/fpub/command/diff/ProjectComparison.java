package dev.fpub.command.diff;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.git.TagHistory;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.GitTags;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.registry.oci.Denial;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Compares each of a project's artifacts, and works out the next version of those that one tag releases. */
final class ProjectComparison {
    private static final Version FIRST = Version.parse("0.1.0");

    private final SideComparison sides;
    private final Log log;
    private final Destinations destinations;
    private final Project project;
    private final Operand before;
    private final Operand after;
    private final boolean isGate;
    private final GitTags naming;
    private final Memo<Project, TagHistory> history = new Memo<>(Project::tagHistory);
    private final Memo<String, SideReader> readers;

    /** {@code last} is empty if the old side is no release. */
    private record Compared(
            Component component,
            String since,
            Optional<Version> last,
            Optional<Version> released,
            Set<Version> taken,
            SideComparison.Result result) {}

    ProjectComparison(
            SideComparison sides,
            Function<String, SideReader> readerFor,
            Log log,
            Destinations destinations,
            Operand before,
            Operand after,
            boolean isGate) {
        this.isGate = isGate;
        this.sides = sides;
        this.log = log;
        this.destinations = destinations;
        this.project = destinations.project();
        this.before = before;
        this.after = after;
        this.naming = new GitTags(project);
        this.readers = new Memo<>(readerFor);
    }

    List<Difference> differences(List<String> only) {
        List<Component> components = project.select(only).stream()
                .filter(component -> component.type() != ArtifactType.ASSET)
                .toList();
        Optional<Side> given = Stream.of(before, after)
                .filter(Operand::namesOneArtifact)
                .findFirst()
                .map(operand ->
                        readers.get(host(components.stream().findFirst())).read(operand, () -> project));
        List<Component> chosen = components.stream()
                .filter(component ->
                        given.map(side -> side.type() == component.type()).orElse(true))
                .toList();
        if (given.isPresent() && chosen.size() != 1) {
            throw Failure.usage(
                    given.get().label() + " is one " + given.get().type() + ", and the project has " + chosen.size(),
                    "Choose one with --only NAME, or give both sides.");
        }

        List<Compared> compared = Parallel.flatMap(
                chosen,
                component ->
                        comparedIfPossible(component, given, chosen).stream().toList());
        return compared.stream()
                .map(each -> new Difference(
                        each.component.name(),
                        each.since,
                        each.result.changes(),
                        each.result.tests(),
                        next(each, compared),
                        each.released))
                .toList();
    }

    /** The plugin may not be built in this job, and a git revision has no build. Both come as usage failures, and leave the plugin out. */
    private Optional<Compared> comparedIfPossible(Component component, Optional<Side> given, List<Component> chosen) {
        try {
            return Optional.of(compared(component, given));
        } catch (Failure failure) {
            if (component.type() != ArtifactType.PLUGIN
                    || chosen.size() == 1
                    || failure.kind() == Failure.Kind.UNAVAILABLE
                    || (isGate && failure.kind() != Failure.Kind.USAGE)) {
                throw failure;
            }
            log.notice("the plugin " + component.likelyName() + " was not compared: " + failure.getMessage());
            return Optional.empty();
        }
    }

    private Compared compared(Component component, Optional<Side> given) {
        String host = host(Optional.of(component));
        SideReader reader = readers.get(host);
        Side current = after instanceof Operand.Absent ? reader.workTree(component) : side(after, component, given);

        FollowerStep followers = new FollowerStep(reader, new AddressBook(destinations), component, host);
        if (!(before instanceof Operand.Absent)) {
            Side old = side(before, component, given);
            return new Compared(
                    component,
                    old.label(),
                    old.version(),
                    current.version(),
                    Set.of(),
                    sides.compare(old, current, Optional.of(component), host)
                            .raisedBy(load -> followers.after(old, load)));
        }

        Optional<Address> address = address(component);
        LastRelease last = LastRelease.of(
                component,
                address.map(known -> reader.stores().toRead(known.repository())),
                naming,
                history.get(project),
                failure -> {
                    if (isGate
                            && !(Denial.is(failure)
                                    && project.index().entry(component.name()).isEmpty())) {
                        throw failure;
                    }
                    log.notice("the last release of " + component.name() + " is taken from git, because "
                            + failure.getMessage());
                });
        Side old = last.gitTag()
                .flatMap(tag -> Revision.ofTag(project.checkout().orElseThrow(), tag))
                .map(revision -> atRevision(revision, last.version(), component))
                .or(() -> last.version()
                        .map(version ->
                                reader.published(address.orElseThrow(), version).at(tagged(component, version))))
                .orElseGet(() -> nothingLike(current));
        return new Compared(
                component,
                last.version().map(Version::toString).orElse(""),
                last.version(),
                current.version(),
                last.taken(),
                sides.compare(old, current, Optional.of(component), host)
                        .raisedBy(load -> last.gitTag().isPresent()
                                ? followers.after(old, load)
                                : last.version()
                                        .flatMap(version ->
                                                followers.afterPublished(version, address.orElseThrow(), load))));
    }

    private Side side(Operand operand, Component component, Optional<Side> given) {
        if (operand instanceof Operand.AtRevision at) {
            Optional<Version> version =
                    naming.versionsIn(List.of(at.revision().toString()), component).keySet().stream()
                            .findFirst();
            return atRevision(at.revision(), version, component);
        }
        return operand instanceof Operand.Published release
                ? published(component, release.version())
                : given.orElseThrow();
    }

    /** Git has no builds, so a plugin is compared only at a revision that names a published version. */
    private Side atRevision(Revision revision, Optional<Version> version, Component component) {
        if (component.type() == ArtifactType.RULESFILE) {
            return Side.at(new RulesAtRevision(project, revision), version, component);
        }
        return published(
                component,
                version.orElseThrow(() -> Failure.usage(
                        "git has no build of it at " + revision, "Give a version, a reference or the library.")));
    }

    private Side published(Component component, Version version) {
        return readers.get(host(Optional.of(component)))
                .published(
                        new AddressBook(destinations)
                                .of(List.of(component.name()))
                                .get(0),
                        version)
                .at(tagged(component, version));
    }

    private Optional<Revision> tagged(Component component, Version version) {
        return Optional.ofNullable(naming.versionsIn(history.get(project).reachable(), component)
                        .get(version))
                .flatMap(tag -> Revision.ofTag(project.checkout().orElseThrow(), tag));
    }

    private static Side nothingLike(Side current) {
        return new Side(
                "",
                Optional.empty(),
                current.rules().map(any -> RulesFiles.of(List.of())),
                current.plugin().map(info -> {
                    Map<String, String> answers = new HashMap<>(info.answers());
                    answers.remove("get_fields");
                    return new PluginInfo(answers);
                }),
                Optional.empty(),
                Optional.empty());
    }

    private Optional<Address> address(Component component) {
        return destinations.find(component).isPresent()
                        || project.index().entry(component.name()).isPresent()
                ? new AddressBook(destinations)
                        .of(List.of(component.name())).stream().findFirst()
                : Optional.empty();
    }

    private String host(Optional<Component> component) {
        return component
                .filter(Component::isBuilt)
                .flatMap(this::address)
                .map(address -> address.repository().host())
                .orElse("");
    }

    /** One tag releases a plugin with its rules, and artifacts that share a prefix and their last version. */
    private Optional<Version> next(Compared own, List<Compared> all) {
        List<Compared> together = all.stream()
                .filter(other -> naming.ownPrefix(other.component).equals(naming.ownPrefix(own.component))
                        && (family(other).equals(family(own)) || other.last.equals(own.last)))
                .toList();
        Optional<Version> last =
                together.stream().flatMap(each -> each.last.stream()).max(Comparator.naturalOrder());
        if (last.isEmpty() && !(before instanceof Operand.Absent)) {
            return Optional.empty();
        }
        Bump bump = Bump.of(together.stream()
                .flatMap(each -> each.result.changes().stream())
                .toList());
        Version next = last.map(bump::after)
                .or(() -> family(own).reportedVersion().map(Version::core))
                .orElse(FIRST);
        Set<Version> taken =
                together.stream().flatMap(each -> each.taken.stream()).collect(toSet());
        // A yanked version keeps its number.
        while (bump != Bump.NONE && taken.contains(next)) {
            next = Bump.PATCH.after(next);
        }
        return Optional.of(next);
    }

    private Component family(Compared compared) {
        return project.pluginOf(compared.component).orElse(compared.component);
    }
}
