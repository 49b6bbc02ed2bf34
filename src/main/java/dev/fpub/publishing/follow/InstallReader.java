package dev.fpub.publishing.follow;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.publishing.publish.Tags;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Finds out what came with a published release of some rules.
 *
 * @param loader asks the published plugin for its fields; without it, only constant answers are read
 * @param plugin the name of the rules' own plugin
 * @param pluginRepository where that plugin is published, if that is known
 * @param component the rules as their project has them today, if they are a project's
 */
public record InstallReader(
        BaseReader bases,
        Optional<PluginLoader> loader,
        Optional<String> plugin,
        Supplier<Optional<Repository>> pluginRepository,
        Optional<Component> component) {
    /** For the rules of this name, in a project or in its index. */
    public static InstallReader of(
            String rules, AddressBook addresses, BaseReader bases, Optional<PluginLoader> loader) {
        Project project = addresses.destinations().project();
        Optional<Component> component = project.rulesfiles().stream()
                .filter(each -> each.likelyName().equals(rules))
                .findFirst();
        Optional<String> plugin = component
                .flatMap(Component::plugin)
                .map(Component::likelyName)
                .or(() -> project.entries(ArtifactType.PLUGIN).stream()
                        .map(Entry::name)
                        .filter(name -> component.isEmpty() && rules.equals(name + "-rules"))
                        .findFirst());
        return new InstallReader(
                bases,
                loader,
                plugin,
                () -> plugin.map(name -> addresses.of(List.of(name)).get(0).repository()),
                component);
    }

    public TagPromise promise() {
        return new TagPromise(plugin.isPresent());
    }

    public Install read(Artifact release, Stores stores, String loginHost) {
        Optional<Revision> commit = component
                .flatMap(rules -> rules.project().checkout())
                .flatMap(checkout -> Optional.ofNullable(
                                release.root().annotations().get(Annotations.REVISION))
                        .filter(checkout::has)
                        .flatMap(id -> Revision.named(checkout, id)));
        List<BaseRules> today = component
                .flatMap(rules -> rules.deployment().base())
                .map(bases::pinned)
                .orElse(List.of());
        // A release records only a published base, and one of an earlier fpub only a locked one. Its commit names all.
        Optional<List<BaseRules>> inGit =
                commit.map(revision -> atRevision(revision).base(component.orElseThrow()));
        Stream<BaseRules> files = inGit.orElse(List.of()).stream().filter(BaseRules::isFile);
        Optional<List<BaseRules>> named = BaseRules.of(release)
                .or(() -> inGit.map(
                        all -> all.stream().filter(base -> !base.isFile()).toList()))
                .or(() -> today.isEmpty() ? Optional.of(today) : Optional.empty())
                .filter(any -> inGit.isPresent() || today.stream().noneMatch(BaseRules::isFile))
                .map(published -> Stream.concat(published.stream(), files).toList());
        RulesFiles rules = release.rules();
        List<Dependency> dependencies = release.config().dependencies();
        Optional<Install.OwnPlugin> own = plugin.map(name -> {
            Optional<Version> version = Stream.concat(dependencies.stream(), rules.dependencies().stream())
                    .filter(dependency -> dependency.name().equals(name))
                    .findFirst()
                    .map(dependency -> dependency.need().semantic())
                    .orElseGet(release.config()::semantic);
            return new Install.OwnPlugin(
                    name, version, new Lazy<>(() -> version.flatMap(known -> offer(known, stores))));
        });
        return read(rules, dependencies, named, commit, own, loginHost);
    }

    /** For rules that may not be published, and have no plugin of their own. */
    public Install read(
            RulesFiles rules, List<Dependency> dependencies, Optional<List<BaseRules>> base, String loginHost) {
        return read(rules, dependencies, base, Optional.empty(), Optional.empty(), loginHost);
    }

    /** The files of a base. One that is a file is taken from the commit, if that has it. */
    public static RulesFiles read(
            BaseRules base, BaseReader bases, Optional<RulesAtRevision> commit, String loginHost) {
        String name = base.stated().name();
        return base.pin()
                .map(pin -> bases.locator().read(pin, loginHost).rules())
                .or(() -> commit.flatMap(then -> then.inProject(name)))
                .orElseGet(() -> bases.locator().read(base.stated().toString(), loginHost));
    }

    private Install read(
            RulesFiles rules,
            List<Dependency> dependencies,
            Optional<List<BaseRules>> named,
            Optional<Revision> commit,
            Optional<Install.OwnPlugin> own,
            String loginHost) {
        List<BaseRules> pinned = bases.resolved(named.orElse(List.of()), loginHost);
        Set<String> replaced =
                rules.files().stream().map(RulesFile::installedName).collect(toSet());
        // One folder can be the base of all the rules of a project, and then has these files too.
        List<RulesFile> files =
                Parallel.flatMap(
                                pinned,
                                base -> read(base, bases, commit.map(this::atRevision), loginHost)
                                        .files())
                        .stream()
                        .filter(file -> !replaced.contains(file.installedName()))
                        .toList();
        return new Install(
                rules,
                named.map(any -> Install.baseOf(files)),
                pinned,
                Install.pluginsOf(rules, dependencies, files),
                own);
    }

    private RulesAtRevision atRevision(Revision revision) {
        return new RulesAtRevision(component.orElseThrow().project(), revision);
    }

    private Optional<PluginOffer> offer(Version version, Stores stores) {
        return pluginRepository
                .get()
                .flatMap(repository -> Artifact.find(stores.toRead(repository), version.toString()))
                .flatMap(artifact -> Offers.of(List.of(Binary.publishedIn(artifact, loader))));
    }

    boolean hasYankedPlugin(Install install, Stores stores) {
        return install.own()
                .flatMap(Install.OwnPlugin::version)
                .flatMap(version -> pluginRepository
                        .get()
                        .flatMap(repository -> stores.toRead(repository).manifest(Tags.yankMarker(version))))
                .isPresent();
    }

    /** A base may come from the cache while its registry is out of reach. It then counts as not yanked. */
    boolean hasYankedBase(Install install, Stores stores) {
        try {
            return install.baseNames().stream()
                    .flatMap(base -> base.pin().stream())
                    .anyMatch(pin -> Version.ofTag(pin.version())
                            .flatMap(version -> stores.toRead(pin.repository()).manifest(Tags.yankMarker(version)))
                            .isPresent());
        } catch (Failure outOfReach) {
            return false;
        }
    }
}
