package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Repository;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What fpub.yaml says of one artifact. Whatever is empty follows convention. */
public record ArtifactSpec(
        ArtifactType type,
        Naming naming,
        Inputs inputs,
        Relations relations,
        Optional<Version> maxGlibc,
        PluginSetup setup,
        BuildKeys build,
        Metadata metadata,
        Location location) {

    /** The keys {@code name}, {@code path} and {@code tag-prefix}. */
    public record Naming(Optional<String> name, Optional<String> path, Optional<String> tagPrefix) {}

    /** The keys {@code files}, {@code install-as}, {@code join} and {@code generated}. */
    public record Inputs(List<Source> files, Optional<String> installAs, Optional<Boolean> join, boolean generated) {}

    /**
     * The keys {@code requires}, {@code depends-on} and {@code plugin}, and those that say how the artifact is loaded.
     *
     * @param paired whether a plugin depends on its rules, or rules on their plugin
     * @param emptyKeys those of the two lists that are written, but have no item
     */
    public record Relations(
            Needs needs,
            Optional<DependencyPolicy> policy,
            Optional<String> plugin,
            Optional<Boolean> paired,
            List<String> emptyKeys,
            DeploymentSettings deployment) {}

    /** The keys under {@code build}, which say what a plugin's build files do not. */
    public record BuildKeys(
            Optional<String> folder, Optional<String> command, Optional<String> image, List<Platform> platforms) {
        static final List<String> KEYS = List.of("folder", "command", "image", "platforms");

        static BuildKeys read(Section section) {
            return new BuildKeys(
                    section.text("folder"),
                    section.text("command"),
                    section.text("image"),
                    section.values("platforms", text -> Platform.parse(text).canonical()));
        }
    }

    /** A path or glob, for a platform if one is named. */
    public record Source(Optional<Platform> platform, String glob, Location location) {}

    static List<String> keys(ArtifactType type) {
        List<String> own =
                switch (type) {
                    case PLUGIN ->
                        List.of("depends-on-rules", "max-glibc", "falco", "init-config", "open-params", "build");
                    case RULESFILE ->
                        Stream.concat(
                                        Stream.of("join", "generated", "plugin", "depends-on-plugin"),
                                        DeploymentSettings.KEYS.stream())
                                .toList();
                    case ASSET -> List.of();
                };
        return Stream.of(
                        List.of(
                                "name",
                                "path",
                                "tag-prefix",
                                "files",
                                "install-as",
                                "requires",
                                "depends-on",
                                "dependencies"),
                        own,
                        Metadata.KEYS)
                .flatMap(List::stream)
                .toList();
    }

    public static ArtifactSpec conventional(ArtifactType type) {
        return read(type, new Section(new Yaml.Empty(0), ""));
    }

    ArtifactSpec named(String name) {
        return new ArtifactSpec(
                type,
                new Naming(Optional.of(name), naming.path(), naming.tagPrefix()),
                inputs,
                relations,
                maxGlibc,
                setup,
                build,
                metadata,
                location);
    }

    /** Rules that a catalogue lists are its file, and are published right below the registry, as in falcosecurity/rules. */
    ArtifactSpec catalogued(String name, Source file) {
        return new ArtifactSpec(
                type,
                new Naming(Optional.of(name), naming.path().or(() -> Optional.of(name)), naming.tagPrefix()),
                new Inputs(
                        inputs.files().isEmpty() ? List.of(file) : inputs.files(),
                        inputs.installAs(),
                        inputs.join(),
                        inputs.generated()),
                relations,
                maxGlibc,
                setup,
                build,
                metadata,
                location.file().isEmpty() ? file.location() : location);
    }

    static ArtifactSpec read(ArtifactType type, Section section) {
        if (type == ArtifactType.ASSET
                && (section.text("name").isEmpty()
                        || !section.node().get("files").isPresent())) {
            throw Failure.usage(
                    section.location(), "an asset has no convention to follow", "Give it a name and files.");
        }
        return new ArtifactSpec(
                type,
                new Naming(
                        section.value("name", ArtifactSpec::checkedName),
                        section.value(
                                "path",
                                path -> Repository.parse("registry/" + path).path()),
                        section.text("tag-prefix")),
                new Inputs(
                        sources(type, section),
                        section.value("install-as", ArtifactSpec::checkedFileName),
                        section.flag("join"),
                        section.flag("generated").orElse(false)),
                new Relations(
                        new Needs(
                                section.values("requires", Need::parse),
                                section.values("depends-on", Dependency::parse)),
                        section.value("dependencies", DependencyPolicy::parse),
                        section.text("plugin"),
                        section.flag(pairingKey(type)),
                        Stream.of("requires", "depends-on")
                                .filter(key -> section.has(key)
                                        && section.node().get(key).oneOrMany().isEmpty())
                                .toList(),
                        DeploymentSettings.read(section)),
                section.value(
                        "max-glibc",
                        text -> Version.tolerant(text)
                                .orElseThrow(() -> Failure.usage(
                                        "'" + text + "' is not a glibc version", "Write 2.31, for example."))),
                new PluginSetup(
                        section.initConfig(), section.text("open-params").orElse("")),
                BuildKeys.read(section.section("build", BuildKeys.KEYS)),
                section.metadata(),
                section.location());
    }

    static String pairingKey(ArtifactType type) {
        return type == ArtifactType.PLUGIN ? "depends-on-rules" : "depends-on-plugin";
    }

    private static List<Source> sources(ArtifactType type, Section section) {
        Yaml files = section.node().get("files");
        if (type != ArtifactType.PLUGIN || !(files instanceof Yaml.Mapping)) {
            return section.values("files", glob -> new Source(Optional.empty(), glob, section.location("files")));
        }
        Section byPlatform = section.section("files", List.copyOf(files.fields().keySet()));
        return files.fields().keySet().stream()
                .flatMap(key -> byPlatform
                        .values(
                                key,
                                glob -> new Source(
                                        Optional.of(Platform.parse(key).canonical()), glob, byPlatform.location(key)))
                        .stream())
                .toList();
    }

    private static String checkedName(String name) {
        if (!Dependency.isName(name)) {
            throw Failure.usage(
                    "'" + name + "' is not a valid name",
                    "Start with a lower-case letter; then use those, digits, '-' and '_'.");
        }
        return name;
    }

    private static String checkedFileName(String name) {
        if (name.isBlank() || name.contains("/") || name.contains("..")) {
            throw Failure.usage(
                    "'" + name + "' is not a plain file name", "Write a name with no folder, such as libhello.so.");
        }
        return name;
    }
}
