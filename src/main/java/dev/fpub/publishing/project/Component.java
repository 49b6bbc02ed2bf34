package dev.fpub.publishing.project;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Version;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** One artifact of a project. Its files are read when first needed, so a monorepo's other plugins need not be built. */
public final class Component {
    private final ArtifactSpec spec;
    private final Path root;
    private final ContentReader reader;
    private final Project project;
    private final Lazy<Contents> contents = new Lazy<>(this::read);
    private final Lazy<List<ArtifactSpec.Source>> libraries = new Lazy<>(this::findLibraries);

    Component(ArtifactSpec spec, Project project, ContentReader reader) {
        this.spec = spec;
        this.root = project.root();
        this.reader = reader;
        this.project = project;
    }

    public Project project() {
        return project;
    }

    public ArtifactSpec spec() {
        return spec;
    }

    public ArtifactType type() {
        return spec.type();
    }

    public String name() {
        return spec.naming().name().orElseGet(() -> new ArtifactNames(project).of(this));
    }

    /** Like {@link #name}, but a plugin that is not built gets a guess instead of a failure. */
    public String likelyName() {
        return spec.naming().name().orElseGet(() -> new ArtifactNames(project).likely(this));
    }

    /** The version that a plugin reports, if it is built and can be loaded. */
    public Optional<Version> reportedVersion() {
        return type() == ArtifactType.PLUGIN && isBuilt()
                ? contents().info().flatMap(info -> Version.tolerant(info.version()))
                : Optional.empty();
    }

    /** The artifact's own settings for loading it, with the project's where it has none. */
    public DeploymentSettings deployment() {
        return spec.relations().deployment().or(project.file().checking().deployment());
    }

    public DependencyPolicy dependencyPolicy() {
        return spec.relations()
                .policy()
                .or(project.file().layout()::dependencies)
                .orElse(DependencyPolicy.DERIVED);
    }

    /** Whether a plugin depends on its rules, or rules on their plugin, at the version that is released. */
    public boolean isPaired() {
        return dependencyPolicy() == DependencyPolicy.DERIVED
                && spec.relations().paired().orElse(true);
    }

    /** The dependencies that the files and fpub.yaml state, as far as the policy takes them. */
    public List<Dependency> statedDependencies() {
        Optional<String> unwanted = plugin().filter(
                        any -> dependencyPolicy() == DependencyPolicy.DERIVED && !isPaired())
                .map(Component::likelyName);
        return dependencyPolicy()
                .choose(
                        contents().needs().dependencies().stream()
                                .filter(dependency -> !unwanted.equals(Optional.of(dependency.name())))
                                .toList(),
                        spec.relations().needs().dependencies());
    }

    /** The plugin that these rules are for. */
    public Optional<Component> plugin() {
        return project.pluginOf(this);
    }

    /** The names of the project's artifacts. */
    public Set<String> siblings() {
        return project.select(List.of()).stream().map(Component::likelyName).collect(toSet());
    }

    public void prepare() {
        contents.prepare();
    }

    public Contents contents() {
        return contents.get();
    }

    /**
     * Whether the files could be read. A fault that has a finding, such as a bad archive, gives false; any other is
     * thrown.
     */
    public boolean isReadable() {
        try {
            contents();
            return true;
        } catch (Failure failure) {
            if (failure.finding().isEmpty()) {
                throw failure;
            }
            return false;
        }
    }

    public boolean isBuilt() {
        List<ArtifactSpec.Source> sources = sources();
        return !sources.isEmpty()
                && sources.stream()
                        .noneMatch(source -> Globs.find(root, source.glob(), source.location())
                                .isEmpty());
    }

    /** Whether a file, which may have been deleted, is or was one of these rules'. */
    public boolean includes(Path realFile) {
        return sources().stream().anyMatch(source -> Globs.namesRules(RealPath.of(root), source.glob(), realFile));
    }

    /** The real paths of the rules files and archives that are read. */
    List<Path> filesOnDisk() {
        return sources().stream()
                .flatMap(source -> files(source).stream())
                .flatMap(path -> Files.isDirectory(path)
                        ? contents().rulesFiles().stream()
                                .flatMap(given -> given.files().stream())
                                .map(file -> Path.of(file.origin()))
                                .filter(file -> file.startsWith(path))
                        : Stream.of(path))
                .map(RealPath::of)
                .toList();
    }

    List<ArtifactSpec.Source> sources() {
        if (spec.inputs().files().isEmpty()) {
            return type() == ArtifactType.PLUGIN
                    ? libraries.get()
                    : List.of(new ArtifactSpec.Source(Optional.empty(), Conventions.RULES, spec.location()));
        }
        return spec.inputs().files().stream()
                .flatMap(source ->
                        type() == ArtifactType.PLUGIN ? Conventions.builds(root, source).stream() : Stream.of(source))
                .toList();
    }

    /** For a plugin without {@code files}. Only a project that has a plugin's sources is searched for its build. */
    private List<ArtifactSpec.Source> findLibraries() {
        boolean isAlone = project.plugins().stream()
                        .filter(plugin -> plugin.spec.inputs().files().isEmpty())
                        .count()
                <= 1;
        List<ArtifactSpec.Source> usual = isAlone ? Conventions.plugin(root) : List.of();
        if (!usual.isEmpty()
                || (project.sources().isEmpty() && spec.build().folder().isEmpty())) {
            return usual;
        }
        return BuiltLibraries.of(this).stream()
                .map(path -> new ArtifactSpec.Source(Optional.empty(), path, spec.location()))
                .toList();
    }

    private Contents read() {
        List<ArtifactSpec.Source> sources = sources();
        if (sources.isEmpty()) {
            throw Failure.usage(
                    spec.location(),
                    "no lib*.so was found for the plugin",
                    "Build it first, or say where it is with `files` in fpub.yaml. If it is published from elsewhere, write `plugins: []` there.");
        }
        if (type() != ArtifactType.PLUGIN) {
            GivenFiles given = GivenFiles.read(
                    type(),
                    sources.stream().flatMap(source -> files(source).stream()).toList(),
                    reader.log());
            return isJoined()
                    ? reader.joined(given, spec.inputs().installAs().orElseGet(() -> JoinedRules.nameFor(likelyName())))
                    : reader.portable(given, renamed(Payload.of(given)));
        }
        return reader.plugin(sources.stream()
                .flatMap(source -> files(source).stream()
                        .map(file -> new ContentReader.Input(
                                renamed(Payload.read(type(), List.of(file), reader.log())), source.platform())))
                .toList());
    }

    private List<Path> files(ArtifactSpec.Source source) {
        List<Path> files = Globs.find(root, source.glob(), source.location());
        if (files.isEmpty()) {
            throw Failure.usage(
                    source.location(),
                    "no file matches '" + source.glob() + "'",
                    "Build it first, or correct the path, which starts at the project's folder.");
        }
        return files;
    }

    private boolean isJoined() {
        return type() == ArtifactType.RULESFILE
                && spec.inputs().join().or(project.file().layout()::join).orElse(false);
    }

    private Payload renamed(Payload payload) {
        if (spec.inputs().installAs().isPresent() && payload.files().size() > 1) {
            throw Failure.usage(
                    spec.location(),
                    "install-as names one file, but there are "
                            + payload.files().size(),
                    type() == ArtifactType.RULESFILE
                            ? "Add `join: true`, remove install-as, or narrow `files`."
                            : "Remove install-as, or narrow `files`.");
        }
        return spec.inputs()
                .installAs()
                .map(name -> Payload.of(type(), List.of(payload.files().get(0).named(name))))
                .orElse(payload);
    }
}
