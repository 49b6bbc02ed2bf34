package dev.fpub.publishing.remote;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.Artifact;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.MergedIndexes;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.project.ProjectFile;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Store;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Reads the rules that a user names by a file, a folder, a tar.gz, a reference, an index's name or standard input. */
public final class RulesLocator {
    public static final String STANDARD_INPUT = "-";

    private final Path directory;
    private final Supplier<Network> network;
    private final Supplier<PackedFile> standardInput;
    private final BaseCache cache;
    private final Log log;
    private final Lazy<MergedIndexes> indexes;
    private final Function<String, Optional<Repository>> own;
    private final Memo<String, Index> indexesByUrl = new Memo<>(this::fetchIndex);
    private final Memo<Request, Optional<Current>> current = new Memo<>(this::fetchCurrent);
    private final Memo<String, RulesFiles> local = new Memo<>(this::readLocal);
    private final Memo<Request, Published> fetched = new Memo<>(this::fetch);
    private final Memo<Request, Published> pinned = new Memo<>(this::readPinned);

    /** A release of some rules. */
    public record Published(BaseRules.Pin pin, RulesFiles rules, Artifact artifact) {
        static Published of(Repository repository, Artifact artifact) {
            return new Published(
                    new BaseRules.Pin(repository, artifact.config().version(), artifact.digest()),
                    readable(artifact.rules()),
                    artifact);
        }
    }

    /** An artifact of any type. Only a rulesfile has rules. */
    public record Current(Artifact artifact, Optional<RulesFiles> rules) {
        public Current(Published published) {
            this(published.artifact, Optional.of(published.rules));
        }
    }

    private record Request(Repository repository, String selector, String loginHost) {}

    /** {@code network} is asked for only if some rules must be fetched. {@code own} tells where the project publishes a name. */
    public RulesLocator(
            Path directory,
            Supplier<Network> network,
            Supplier<PackedFile> standardInput,
            BaseCache cache,
            Function<String, Optional<Repository>> own,
            Log log) {
        this.own = own;
        this.directory = directory;
        this.network = network;
        this.standardInput = standardInput;
        this.cache = cache;
        this.log = log;
        this.indexes = new Lazy<>(() -> new MergedIndexes(Parallel.map(
                ProjectFile.in(directory).dependencyIndexes(),
                name -> network.get().documents().index(name))));
    }

    public Path directory() {
        return directory;
    }

    public Log log() {
        return log;
    }

    public Optional<RulesName> published(String name) {
        return RulesName.parse(name, directory);
    }

    /** The first registry among the names, which is the one that a login without a host is for. Empty text if there is none. */
    public String firstHost(List<String> names) {
        return names.stream()
                .flatMap(name -> published(name).flatMap(RulesName::repository).stream())
                .map(Repository::host)
                .findFirst()
                .orElse("");
    }

    /** Throws if a file cannot be read as rules. */
    public RulesFiles read(String name, String loginHost) {
        if (name.equals(STANDARD_INPUT)) {
            return readable(local.get(name).unwrapped());
        }
        Optional<RulesName> published = published(name);
        if (published.isEmpty()
                && !Files.exists(directory.resolve(name))
                && OfficialArtifact.named(name).isPresent()) {
            throw Failure.usage(
                    "'" + name + "' has no tag",
                    "Add the version that you run, as in " + name + ":5, or write " + name + ":latest.");
        }
        return published
                .map(known -> resolve(known, loginHost).rules())
                .orElseGet(() -> readable(local.get(name).unwrapped()));
    }

    /** Returns the rules, or throws the first error that kept them from being read. */
    public static RulesFiles readable(RulesFiles rules) {
        rules.unreadable().stream().findFirst().ifPresent(unreadable -> {
            throw Failure.of(unreadable);
        });
        return rules;
    }

    /** As in falcoctl, an index that a user has added wins over the official one. */
    public Repository repository(RulesName rules) {
        return rules.repository()
                .or(() -> indexes.get().entry(rules.name()).map(Entry::repository))
                .or(() -> OfficialArtifact.named(rules.name()).map(OfficialArtifact::repository))
                .or(() -> own(rules.name()))
                .orElseThrow(
                        () -> Failure.usage(
                                "'" + rules
                                        + "' is no file, and neither the project, Falco's official index nor one of dependency-indexes has the name "
                                        + rules.name(),
                                Spelling.hint(
                                                rules.name(),
                                                Stream.concat(
                                                                OfficialArtifact.names().stream(),
                                                                indexes.get().names().stream())
                                                        .toList())
                                        .orElse(
                                                "Add its index to dependency-indexes in fpub.yaml, or write the whole reference.")));
    }

    /** Where the folder's project publishes the artifact of this name, if it has one. */
    public Optional<Repository> own(String name) {
        return own.apply(name);
    }

    public Index index(String url) {
        return indexesByUrl.get(url);
    }

    private Index fetchIndex(String url) {
        return network.get().documents().index(url);
    }

    /** What a reference leads to now, or nothing if there is no such tag. Rules come from the cache if it has that release. */
    public Optional<Current> current(Repository repository, String selector, String loginHost) {
        return current.get(new Request(repository, selector, loginHost));
    }

    private Optional<Current> fetchCurrent(Request request) {
        Store store = network.get().storesFor(request.loginHost).toRead(request.repository);
        return store.manifest(request.selector)
                .map(root -> cache.read(request.repository, root.digest().toString())
                        .map(Current::new)
                        .orElseGet(() -> {
                            Artifact artifact = Artifact.read(store, root);
                            if (artifact.type() != ArtifactType.RULESFILE) {
                                return new Current(artifact, Optional.empty());
                            }
                            cache.keep(request.repository, artifact);
                            return new Current(
                                    cache.read(request.repository, root.digest().toString())
                                            .orElseGet(() -> Published.of(request.repository, artifact)));
                        }));
    }

    /** The files at a path or on standard input, just as they are. Published rules have none. */
    public List<RulesFile> local(String name) {
        return name.equals(STANDARD_INPUT) || Files.exists(directory.resolve(name))
                ? local.get(name).files()
                : List.of();
    }

    private RulesFiles readLocal(String name) {
        return name.equals(STANDARD_INPUT)
                ? RulesFiles.read(List.of(standardInput.get()))
                : Payload.read(ArtifactType.RULESFILE, List.of(directory.resolve(name)), log)
                        .rules();
    }

    /** Asks the registry what the name leads to now. */
    public Published resolve(RulesName rules, String loginHost) {
        return fetched.get(new Request(repository(rules), rules.selector(), loginHost));
    }

    /** Reads a release from the cache, or else fetches it into that. The pin of the result has the version of its config. */
    public Published read(BaseRules.Pin pin, String loginHost) {
        return pinned.get(new Request(pin.repository(), pin.digest().toString(), loginHost));
    }

    private Published readPinned(Request request) {
        return cache.read(request.repository, request.selector).orElseGet(() -> {
            Published published = fetched.get(request);
            keep(published);
            return published;
        });
    }

    public void keep(Published published) {
        cache.keep(published.pin().repository(), published.artifact());
    }

    private Published fetch(Request request) {
        Artifact artifact =
                Artifact.read(network.get().storesFor(request.loginHost).toRead(request.repository), request.selector);
        if (artifact.type() != ArtifactType.RULESFILE) {
            throw Failure.usage(
                    new RulesName(request.repository.toString(), request.selector) + " is a " + artifact.type(),
                    "Give a rulesfile.");
        }
        return Published.of(request.repository, artifact);
    }
}
