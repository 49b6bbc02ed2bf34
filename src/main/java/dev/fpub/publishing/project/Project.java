package dev.fpub.publishing.project;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.tasks.Lazy;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.git.BuildTrigger;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.git.TagHistory;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.SignaturePolicy;
import dev.fpub.publishing.plugin.PluginSetup;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** A folder with artifacts to publish: what they are called, and which rules belong to which plugin. */
public final class Project {

    private final Path root;
    private final ProjectFile file;
    private final Path indexFile;
    private final BuildTrigger trigger;
    private final Function<ProjectFile, Project> reopening;
    private final Lazy<Optional<Checkout>> checkout;
    private final Lazy<Index> index;
    private final Lazy<List<Component>> components;
    private final Lazy<Optional<Catalogue>> catalogue;
    private final Lazy<List<PluginSources>> sources;

    public Project(
            Path root,
            ProjectFile file,
            Optional<Path> indexFile,
            ContentReader reader,
            Map<String, String> environment,
            BuildTrigger trigger) {
        this.root = root;
        this.file = file;
        this.indexFile = indexFile.orElse(root.resolve(file.indexFile()));
        this.trigger = trigger;
        this.reopening = other -> new Project(root, other, indexFile, reader, environment, trigger);
        this.components = new Lazy<>(() -> findComponents(reader));
        this.checkout = new Lazy<>(() -> Checkout.around(root, environment));
        this.catalogue = new Lazy<>(() -> file.layout()
                .catalogue()
                .map(root::resolve)
                .map(path -> Catalogue.parse(path.toString(), Content.of(path).readDocument())));
        this.sources = new Lazy<>(() -> PluginSources.below(RealPath.of(root)));
        Path indexPath = this.indexFile;
        this.index = new Lazy<>(() -> Index.read(indexPath));
    }

    /** Starts opening the git repository and reading the index, while the plugin loads. */
    public Project started() {
        checkout.prepare();
        index.prepare();
        return this;
    }

    private List<Component> findComponents(ContentReader reader) {
        List<ArtifactSpec> built =
                specs(file, ArtifactType.PLUGIN, () -> !Conventions.plugin(root).isEmpty());
        List<ArtifactSpec> rules = catalogue()
                .flatMap(listed -> CataloguedRules.specs(listed, file))
                .orElseGet(() ->
                        specs(file, ArtifactType.RULESFILE, () -> built.size() < 2 && Conventions.hasRules(root)));
        boolean namedByIndex = built.isEmpty()
                && !file.specs().containsKey(ArtifactType.PLUGIN)
                && rules.stream().anyMatch(spec -> spec.naming().name().isEmpty());
        return Stream.of(namedByIndex ? pluginInIndex() : built, rules, specs(file, ArtifactType.ASSET, () -> false))
                .flatMap(List::stream)
                .map(spec -> new Component(spec, this, reader))
                .toList();
    }

    /** The plugin that the index's only rules are for. It is the project's even while it is not built. */
    private List<ArtifactSpec> pluginInIndex() {
        List<String> rules =
                entries(ArtifactType.RULESFILE).stream().map(Entry::name).toList();
        return entries(ArtifactType.PLUGIN).stream()
                .filter(plugin -> rules.equals(List.of(plugin.name() + ArtifactNames.RULES_SUFFIX)))
                .map(plugin -> ArtifactSpec.conventional(ArtifactType.PLUGIN).named(plugin.name()))
                .toList();
    }

    /** Every component. Unlike {@link #select}, this does not wait for a plugin to be loaded and give its name. */
    public List<Component> components() {
        return components.get();
    }

    public List<Entry> entries(ArtifactType type) {
        return index().entries().stream()
                .filter(entry -> entry.type().equals(type.toString()))
                .toList();
    }

    public Optional<Catalogue> catalogue() {
        return file.layout().catalogue().isEmpty() ? Optional.empty() : catalogue.get();
    }

    public Optional<Catalogue.Description> catalogued(String name) {
        return catalogue()
                .flatMap(listed -> listed.descriptions().stream()
                        .filter(entry -> entry.name().equals(name))
                        .findFirst());
    }

    /** What the catalogue and the index demand of the signatures of the project's artifacts. */
    public List<SignaturePolicy> demandedSignatures() {
        return components().stream()
                .map(Component::likelyName)
                .flatMap(name -> catalogued(name)
                        .flatMap(Catalogue.Description::policy)
                        .or(() -> index().entry(name).flatMap(Entry::signature))
                        .stream())
                .distinct()
                .toList();
    }

    /** How the project signs: as the flags say, then fpub.yaml, and then the catalogue if it names one signer. */
    public SignSettings signing(SignSettings flags) {
        SignSettings stated = flags.or(file.sign());
        return catalogue()
                .map(any -> demandedSignatures())
                .filter(all -> all.size() == 1)
                .map(all -> stated.knownAs(all.get(0)))
                .orElse(stated);
    }

    /** The folders that hold the sources of a plugin. */
    public List<PluginSources> sources() {
        return sources.get();
    }

    /** Reads the tests that a release must pass. */
    public TestFiles tests() {
        return file.checking().tests(root);
    }

    public List<DeploymentSpec> deployments() {
        return file.checking().deployments();
    }

    public TagHistory tagHistory() {
        return checkout().map(TagHistory::of).orElse(TagHistory.NONE);
    }

    /** This folder as another fpub.yaml would have it. */
    public Project describedBy(ProjectFile other) {
        return reopening.apply(other);
    }

    public Path root() {
        return root;
    }

    public ProjectFile file() {
        return file;
    }

    /** The tag that CI is building, if it is. */
    public Optional<String> startingTag() {
        return trigger.tag();
    }

    BuildTrigger trigger() {
        return trigger;
    }

    public Path indexFile() {
        return indexFile;
    }

    public Index index() {
        return index.get();
    }

    public Optional<Checkout> checkout() {
        return checkout.get();
    }

    public Optional<Remote> remote() {
        return trigger.repository().or(() -> checkout().flatMap(Checkout::origin));
    }

    /** Where GitHub serves a file of this checkout from its default branch, if that is where origin is. */
    public Optional<String> urlOnGitHub(Path file) {
        return checkout()
                .map(Checkout::top)
                .filter(RealPath.of(file)::startsWith)
                .flatMap(top -> remote().filter(Remote::looksLikeGitHub)
                        .map(remote -> remote.fileUrl(
                                "HEAD", top.relativize(RealPath.of(file)).toString())));
    }

    public Optional<String> commit() {
        return checkout().flatMap(Checkout::commit).or(trigger::commit);
    }

    public Optional<String> branch() {
        return trigger.branch().or(() -> checkout().flatMap(Checkout::branch));
    }

    public boolean isEmpty() {
        return components().isEmpty();
    }

    /** The components that {@code --only} names, or all of them. It throws rather than return none. */
    public List<Component> select(List<String> only) {
        if (isEmpty()) {
            throw Failure.usage(
                    "nothing to publish in " + RealPath.of(root)
                            + ": no lib*.so, no YAML files in rules/, and no artifact in fpub.yaml",
                    "Build the plugin first, use -C DIR, or run `fpub init`. To push given files: fpub push REF FILE --type TYPE --version V.");
        }
        components().stream()
                .filter(component -> component.type() == ArtifactType.PLUGIN
                        && component.spec().naming().name().isEmpty())
                .forEach(Component::prepare);
        Map<String, Component> byName = new LinkedHashMap<>();
        for (Component component : components()) {
            if (byName.put(component.likelyName(), component) != null) {
                throw Failure.usage(
                        component.spec().location(),
                        "two artifacts are named " + component.likelyName(),
                        "Give each its own name.");
            }
        }
        only.stream().filter(name -> !byName.containsKey(name)).findFirst().ifPresent(name -> {
            throw Failure.usage(
                    "the project has no artifact named '" + name + "'", Spelling.hintOrList(name, byName.keySet()));
        });
        return components().stream()
                .filter(component -> only.isEmpty() || only.contains(component.likelyName()))
                .toList();
    }

    /** The type of an artifact that the project or its index has. */
    public Optional<ArtifactType> typeOf(String name) {
        return components().stream()
                .filter(component -> component.likelyName().equals(name))
                .map(Component::type)
                .findFirst()
                .or(() -> index().entry(name).flatMap(entry -> ArtifactType.named(entry.type())));
    }

    /** How fpub.yaml sets up the plugin of this name. Any other artifact has no setup. */
    public PluginSetup setupOf(String name) {
        return plugins().stream()
                .filter(plugin -> !plugin.spec().setup().equals(PluginSetup.NONE)
                        && plugin.likelyName().equals(name))
                .map(plugin -> plugin.spec().setup())
                .findFirst()
                .orElse(PluginSetup.NONE);
    }

    public boolean has(ArtifactType type) {
        return !ofType(components(), type).isEmpty();
    }

    public List<Component> plugins() {
        return ofType(components(), ArtifactType.PLUGIN);
    }

    public List<Component> rulesfiles() {
        return ofType(components(), ArtifactType.RULESFILE);
    }

    private static List<Component> ofType(List<Component> components, ArtifactType type) {
        return components.stream().filter(component -> component.type() == type).toList();
    }

    /** Those of one type among the components that {@code --only} names. It is empty if the project has none of the type. */
    public List<Component> select(List<String> only, ArtifactType type) {
        return has(type) ? ofType(select(only), type) : List.of();
    }

    /** The plugin that a rulesfile is for: the one it names, the one it is named after, or else the only one. */
    public Optional<Component> pluginOf(Component rules) {
        ArtifactSpec spec = rules.spec();
        if (spec.type() != ArtifactType.RULESFILE) {
            return Optional.empty();
        }
        if (spec.relations().plugin().isPresent()) {
            String named = spec.relations().plugin().get();
            return Optional.of(plugins().stream()
                    .filter(plugin -> plugin.likelyName().equals(named))
                    .findFirst()
                    .orElseThrow(() -> Failure.usage(
                            spec.location(),
                            "the project has no plugin named '" + named + "'",
                            "Name one of its own plugins; for another's, use depends-on.")));
        }
        if (spec.naming().name().isPresent()) {
            return plugins().stream()
                    .filter(plugin ->
                            spec.naming().name().get().equals(plugin.likelyName() + ArtifactNames.RULES_SUFFIX))
                    .findFirst();
        }
        return plugins().size() == 1 ? Optional.of(plugins().get(0)) : Optional.empty();
    }

    public List<Component> rulesOf(Component plugin) {
        return components().stream()
                .filter(component -> pluginOf(component).equals(Optional.of(plugin)))
                .toList();
    }

    /** Where below the registry a component goes by convention. */
    public static String conventionalPath(ArtifactType type, String name) {
        return type == ArtifactType.RULESFILE
                ? "ruleset/" + name.replaceFirst(ArtifactNames.RULES_SUFFIX + "$", "")
                : type + "/" + name;
    }

    private static List<ArtifactSpec> specs(ProjectFile file, ArtifactType type, BooleanSupplier foundByConvention) {
        return Optional.ofNullable(file.specs().get(type))
                .orElseGet(
                        () -> foundByConvention.getAsBoolean() ? List.of(ArtifactSpec.conventional(type)) : List.of());
    }
}
