package dev.fpub.command.snippet;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.follow.TagPromise;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.Destinations;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.VersionFinder;
import dev.fpub.publishing.project.VersionRequest;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.oci.Reference;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import dev.fpub.registry.oci.Stores;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The job of {@code fpub snippet}: learns from the registry what consumers would get. A project's artifact that is not
 * there yet is read from its files.
 */
public final class DeliveryReader implements Delivery.Lookup {
    private final List<Address> own;
    private final Optional<Project> project;
    private final Memo<String, Optional<Index>> otherIndexes;
    private final List<String> otherIndexNames;
    private final Set<String> usedIndexes = new LinkedHashSet<>();
    private final Network network;
    private final Stores stores;
    private final BaseReader bases;
    private final Log log;

    /** {@code own} are the artifacts of the project, or of the index that was given in its place. */
    public DeliveryReader(
            List<Address> own,
            Optional<Project> project,
            List<String> dependencyIndexes,
            String loginHost,
            Network network,
            BaseReader bases) {
        this.own = own;
        this.project = project;
        this.otherIndexNames = dependencyIndexes;
        this.otherIndexes = new Memo<>(this::readIndex);
        this.network = network;
        this.stores = network.storesFor(loginHost);
        this.bases = bases;
        this.log = bases.log();
    }

    /** Each of {@code names} may end in {@code :TAG}. None means all. */
    public Delivery read(List<String> names) {
        List<String> known = own.stream().map(Address::name).toList();
        List<Deliverable> chosen = Parallel.map(names.isEmpty() ? known : names, given -> {
            String[] parts = given.split(":", 2);
            Address address = address(parts[0])
                    .orElseThrow(() -> Failure.usage(
                            "there is no artifact named '" + parts[0] + "'", Spelling.hintOrList(parts[0], known)));
            return read(
                    address, Stream.of(parts).skip(1).map(Reference::checkedTag).findFirst());
        });
        Delivery delivery = Delivery.of(chosen, this, network.http()::isPlain);
        return project.map(opened -> delivery.setUpBy(
                                opened::setupOf,
                                opened.file().checking().deployment().matchesAll())
                        .byReference(elsewhere(opened)))
                .orElse(delivery);
    }

    /** The project's artifacts that are not where its index leads, or will lead once they are released. */
    private Set<String> elsewhere(Project opened) {
        AddressBook usual = new AddressBook(new Destinations(opened, Optional.empty()));
        return own.stream()
                .filter(address -> opened.index()
                        .entry(address.name())
                        .map(Entry::repository)
                        .or(() -> usual.find(address.name()).map(Address::repository))
                        .filter(listed -> !listed.equals(address.repository()))
                        .isPresent())
                .map(Address::name)
                .collect(toSet());
    }

    /** The other indexes that {@link #read} has found a dependency in, where consumers can reach them. */
    public List<String> usedIndexUrls() {
        return usedIndexes.stream()
                .filter(name -> Documents.isUrl(name) && !name.equals(OfficialArtifact.INDEX_URL))
                .toList();
    }

    private Optional<Address> address(String name) {
        return own.stream().filter(address -> address.name().equals(name)).findFirst();
    }

    /** An official base takes no request, since fpub knows its file. */
    @Override
    public Optional<Deliverable> base(BaseRules base) {
        RulesName stated = base.stated();
        return base.pin()
                .map(BaseRules.Pin::repository)
                .or(stated::repository)
                .or(() -> entry(stated.name()).map(Entry::repository))
                .filter(repository -> OfficialArtifact.at(repository).isEmpty())
                .map(repository -> {
                    Optional<Artifact> artifact = orNotice(
                            stated,
                            () -> Artifact.read(
                                    stores.toRead(repository),
                                    base.pin()
                                            .map(pin -> pin.digest().toString())
                                            .orElse(stated.selector())));
                    return new Deliverable(
                                    artifact.filter(any -> stated.repository().isPresent())
                                            .map(read -> read.config().name())
                                            .filter(Dependency::isName)
                                            .orElse(stated.name()),
                                    ArtifactType.RULESFILE,
                                    repository,
                                    "",
                                    "",
                                    artifact.map(read -> Deliverable.names(read.files()))
                                            .orElse(List.of()),
                                    artifact.map(read -> new Deliverable.Demands(
                                                    read.config().needs(),
                                                    BaseRules.of(read).orElse(List.of()),
                                                    Optional::empty,
                                                    () -> false))
                                            .orElse(Deliverable.Demands.NONE))
                            .as(base);
                });
    }

    @Override
    public boolean isIndexed(Deliverable artifact) {
        return indexOf(artifact.name()).filter(Documents::isUrl).isPresent()
                && entry(artifact.name())
                        .filter(entry -> entry.isAt(artifact.repository()))
                        .isPresent();
    }

    /** The last of the other indexes that has the name. */
    private Optional<String> indexOf(String name) {
        return IntStream.range(0, otherIndexNames.size())
                .mapToObj(i -> otherIndexNames.get(otherIndexNames.size() - 1 - i))
                .filter(index -> otherIndexes
                        .get(index)
                        .flatMap(read -> read.entry(name))
                        .isPresent())
                .findFirst();
    }

    private Optional<Entry> entry(String name) {
        Optional<String> index = indexOf(name);
        index.ifPresent(usedIndexes::add);
        return index.flatMap(otherIndexes::get).flatMap(read -> read.entry(name));
    }

    /** The base that fpub.yaml gives one of the project's artifacts. */
    private List<BaseRules> statedBase(String name) {
        List<BaseRules> stated = address(name)
                .flatMap(Address::component)
                .filter(component -> component.type() == ArtifactType.RULESFILE)
                .flatMap(component -> component.deployment().base())
                .map(bases::pinned)
                .orElse(List.of());
        stated.stream()
                .filter(BaseRules::isFile)
                .forEach(file -> log.notice(name + " is checked after " + file
                        + ", which no snippet can install, so see that Falco loads the same rules first"));
        lockFindings(stated).stream().findFirst().ifPresent(finding -> {
            throw Failure.of(finding);
        });
        return stated;
    }

    /** A snippet needs nothing of the base but its version, so it can do without the registry. */
    private List<Finding> lockFindings(List<BaseRules> stated) {
        try {
            return bases.lockFindings(stated, "");
        } catch (Failure failure) {
            log.notice("the lock's versions were not compared with its digests: " + failure.getMessage());
            return List.of();
        }
    }

    @Override
    public Optional<Deliverable> dependency(Need need) {
        Optional<String> tag = Optional.of(need.version())
                .filter(version -> Reference.isTag(version) && !version.equals(Reference.LATEST));
        Optional<Address> sibling = address(need.name());
        if (sibling.isPresent()) {
            return Optional.of(read(sibling.get(), tag));
        }
        return entry(need.name())
                .flatMap(entry -> orNotice(need, () -> published(need.name(), entry.repository(), tag)));
    }

    private Optional<Index> readIndex(String name) {
        return orNotice(name, () -> network.documents().index(name));
    }

    private <T> Optional<T> orNotice(Object subject, Supplier<T> reading) {
        try {
            return Optional.of(reading.get());
        } catch (Failure failure) {
            log.notice(subject + " was not read: " + failure.getMessage());
            return Optional.empty();
        }
    }

    private Deliverable read(Address address, Optional<String> tag) {
        try {
            return published(address.name(), address.repository(), tag);
        } catch (Failure failure) {
            Component component = address.component().filter(Component::isBuilt).orElseThrow(() -> failure);
            log.notice(address.name() + " is described from its files, because " + failure.getMessage());
            return local(address, component, tag);
        }
    }

    private Deliverable published(String name, Repository repository, Optional<String> tag) {
        Store store = stores.toRead(repository);
        Artifact artifact = Artifact.read(store, tag.orElse(Reference.LATEST));
        Predicate<String> leadsHere = other -> store.manifest(other)
                .filter(root -> root.digest().equals(artifact.digest()))
                .isPresent();
        Optional<Version> version = artifact.config().semantic();
        String followed = tag.or(() -> version.map(known -> TagPromise.of(
                                        name, known, artifact.config().dependencies(), hasOwnPlugin(name))
                                .widest(known)
                                .name())
                        .filter(leadsHere))
                .orElse(Reference.LATEST);
        List<PackedFile> files = artifact.files();
        return new Deliverable(
                name,
                artifact.type(),
                repository,
                version.map(Version::toString).filter(leadsHere).orElse(followed),
                followed,
                Deliverable.names(files),
                Deliverable.Demands.of(
                        artifact.config().needs(),
                        BaseRules.of(artifact).orElseGet(() -> statedBase(name)),
                        artifact.type(),
                        files));
    }

    private boolean hasOwnPlugin(String name) {
        return project.stream()
                .flatMap(folder -> folder.rulesfiles().stream())
                .anyMatch(rules ->
                        rules.likelyName().equals(name) && rules.plugin().isPresent());
    }

    private Deliverable local(Address address, Component component, Optional<String> tag) {
        Project folder = project.orElseThrow();
        Optional<Version> version = new VersionFinder(folder, VersionRequest.FROM_GIT_TAG)
                .settle(List.of(component.name()))
                .of(component);
        String pinned = tag.or(() -> version.map(Version::toString)).orElse(Reference.LATEST);
        TagPromise promise = new TagPromise(component.plugin().isPresent()
                || (component.isPaired() && !folder.rulesOf(component).isEmpty()));
        String followed = tag.or(() -> version.filter(Version::isStable)
                        .map(known -> promise.widest(known).name()))
                .orElse(pinned);

        Stream<Dependency> paired = Stream.concat(
                        folder.pluginOf(component).stream(), folder.rulesOf(component).stream())
                .filter(any -> component.isPaired())
                .map(partner -> new Dependency(new Need(partner.likelyName(), Reference.LATEST), List.of()));
        List<Needs> stated = List.of(
                component.contents().needs(), component.spec().relations().needs());
        Needs needs = new Needs(
                stated.stream().flatMap(each -> each.requirements().stream()).toList(),
                Stream.concat(paired, component.statedDependencies().stream()).toList());
        List<PackedFile> files = component.contents().firstPayload().files();
        return new Deliverable(
                address.name(),
                address.type(),
                address.repository(),
                pinned,
                followed,
                Deliverable.names(files),
                Deliverable.Demands.of(needs, statedBase(address.name()), address.type(), files));
    }
}
