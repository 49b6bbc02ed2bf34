package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Dependency;
import dev.fpub.contents.ContentReader;
import dev.fpub.contents.Contents;
import dev.fpub.files.RealPath;
import dev.fpub.git.BuildTrigger;
import dev.fpub.git.Checkout;
import dev.fpub.git.Remote;
import dev.fpub.index.Entry;
import dev.fpub.index.Index;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Spelling;
import dev.fpub.tasks.Task;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** A folder with artifacts to publish: what they are called, and which rules belong to which plugin. */
public final class Project {
    private static final String RULES_SUFFIX = "-rules";
    private static final String INIT = "Run `fpub init`, or name it in fpub.yaml.";

    private final Path root;
    private final ProjectFile file;
    private final Path indexFile;
    private final BuildTrigger trigger;
    private final Task<Optional<Checkout>> checkout;
    private final Task<Index> index;
    private final List<Component> components = new ArrayList<>();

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
        List<ArtifactSpec> plugins =
                specs(file, ArtifactType.PLUGIN, () -> !Conventions.plugin(root).isEmpty());
        List<ArtifactSpec> rules =
                specs(file, ArtifactType.RULESFILE, () -> plugins.size() < 2 && Conventions.hasRules(root));
        for (List<ArtifactSpec> specs : List.of(plugins, rules, specs(file, ArtifactType.ASSET, () -> false))) {
            specs.forEach(spec -> components.add(new Component(spec, root, reader, this::conventionalName)));
        }
        this.checkout = Task.start(() -> Checkout.around(root, environment));
        Path indexPath = this.indexFile;
        this.index = Task.start(() -> Index.read(indexPath));
    }

    public Path root() {
        return root;
    }

    public ProjectFile file() {
        return file;
    }

    BuildTrigger trigger() {
        return trigger;
    }

    public Path indexFile() {
        return indexFile;
    }

    public Index index() {
        return index.join();
    }

    public Optional<Checkout> checkout() {
        return checkout.join();
    }

    public Optional<Remote> remote() {
        return trigger.repository().or(() -> checkout().flatMap(Checkout::origin));
    }

    public Optional<String> commit() {
        return checkout().flatMap(Checkout::commit).or(trigger::commit);
    }

    public Optional<String> branch() {
        return trigger.branch().or(() -> checkout().flatMap(Checkout::branch));
    }

    public boolean isEmpty() {
        return components.isEmpty();
    }

    /** The components that {@code --only} names, or all of them. It throws rather than return none. */
    public List<Component> select(List<String> only) {
        if (isEmpty()) {
            throw Failure.usage(
                    "nothing to publish in " + RealPath.of(root)
                            + ": no lib*.so, no YAML files in rules/, and no artifact in fpub.yaml",
                    "Build the plugin first, use -C DIR, or run `fpub init`. To push given files: fpub push REF FILE --type TYPE --version V.");
        }
        components.stream()
                .filter(component -> component.spec().naming().name().isEmpty())
                .forEach(Component::prepare);
        Map<String, Component> byName = new LinkedHashMap<>();
        for (Component component : components) {
            if (byName.put(component.name(), component) != null) {
                throw Failure.usage(
                        component.spec().location(),
                        "two artifacts are named " + component.name(),
                        "Give each its own name.");
            }
        }
        only.stream().filter(name -> !byName.containsKey(name)).findFirst().ifPresent(name -> {
            throw Failure.usage(
                    "the project has no artifact named '" + name + "'", Spelling.hintOrList(name, byName.keySet()));
        });
        return components.stream()
                .filter(component -> only.isEmpty() || only.contains(component.name()))
                .toList();
    }

    public boolean has(ArtifactType type) {
        return components.stream().anyMatch(component -> component.type() == type);
    }

    public List<Component> plugins() {
        return components.stream()
                .filter(component -> component.type() == ArtifactType.PLUGIN)
                .toList();
    }

    List<Component> rulesfiles() {
        return components.stream()
                .filter(component -> component.type() == ArtifactType.RULESFILE)
                .toList();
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
                    .filter(plugin -> plugin.name().equals(named))
                    .findFirst()
                    .orElseThrow(() -> Failure.usage(
                            spec.location(),
                            "the project has no plugin named '" + named + "'",
                            "Name one of its own plugins; for another's, use depends-on.")));
        }
        if (spec.naming().name().isPresent()) {
            return plugins().stream()
                    .filter(plugin -> spec.naming().name().get().equals(plugin.name() + RULES_SUFFIX))
                    .findFirst();
        }
        return plugins().size() == 1 ? Optional.of(plugins().get(0)) : Optional.empty();
    }

    public List<Component> rulesOf(Component plugin) {
        return components.stream()
                .filter(component -> pluginOf(component).equals(Optional.of(plugin)))
                .toList();
    }

    /** Where below the registry a component goes by convention. */
    static String conventionalPath(ArtifactType type, String name) {
        return type == ArtifactType.RULESFILE
                ? "ruleset/" + name.replaceFirst(RULES_SUFFIX + "$", "")
                : type + "/" + name;
    }

    private String conventionalName(Component component) {
        if (component.type() == ArtifactType.RULESFILE) {
            return pluginOf(component)
                    .map(plugin -> plugin.name() + RULES_SUFFIX)
                    .orElseGet(() -> nameInIndex(component));
        }
        Contents contents = component.contents();
        // If the plugin reports a name that cannot be used, the file's name stands in, and the plugin's check reports
        // the fault.
        return contents.info().map(PluginInfo::name).filter(Dependency::isName).orElseGet(() -> {
            String stem = contents.binaries()
                    .get(0)
                    .file()
                    .name()
                    .replaceFirst("^lib", "")
                    .replaceFirst("([-_.]linux)?([-_.](amd64|arm64|x86_64|aarch64))?\\.so$", "");
            if (!Dependency.isName(stem)) {
                throw Failure.refused(
                        contents.location().prefix() + "neither the plugin nor its file gives a valid name",
                        "Use lower-case letters, digits, '-' and '_'. " + INIT);
            }
            return stem;
        });
    }

    private String nameInIndex(Component rules) {
        List<Entry> entries = index().entries().stream()
                .filter(entry -> entry.type().equals(ArtifactType.RULESFILE.toString()))
                .toList();
        if (entries.size() != 1) {
            throw Failure.usage(
                    rules.spec().location(),
                    "the rules have no name: there is no single plugin to name them after, and " + indexFile + " has "
                            + entries.size() + " rulesfiles",
                    "Build the plugin if there is one. " + INIT);
        }
        String name = entries.get(0).name();
        // If the index lists a plugin for these rules, publishing them alone would fix this version for ever without
        // that dependency.
        index().entry(name.replaceFirst(RULES_SUFFIX + "$", ""))
                .filter(entry -> entry.type().equals(ArtifactType.PLUGIN.toString())
                        && !file.specs().containsKey(ArtifactType.PLUGIN))
                .ifPresent(plugin -> {
                    throw Failure.usage(
                            plugin.location("name"),
                            "the index lists the plugin " + plugin.name() + ", but no lib*.so was found",
                            "Build it first. If it is published from elsewhere, write `plugins: []` in fpub.yaml.");
                });
        return name;
    }

    private static List<ArtifactSpec> specs(ProjectFile file, ArtifactType type, BooleanSupplier foundByConvention) {
        return Optional.ofNullable(file.specs().get(type))
                .orElseGet(
                        () -> foundByConvention.getAsBoolean() ? List.of(ArtifactSpec.conventional(type)) : List.of());
    }
}
