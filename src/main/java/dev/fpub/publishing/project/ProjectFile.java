package dev.fpub.publishing.project;

import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A parsed fpub.yaml. A type of artifact that is absent from {@code specs} follows convention; an empty list turns that
 * off.
 */
public record ProjectFile(
        Optional<String> registry,
        Layout layout,
        Metadata metadata,
        Checking checking,
        List<String> dependencyIndexes,
        SignSettings sign,
        Map<ArtifactType, List<ArtifactSpec>> specs) {
    /**
     * The keys that say where things are, and in what form.
     *
     * @param plainHosts the registries that are reached without TLS
     * @param join whether each rulesfile is published as one file, unless it says otherwise
     * @param catalogue the registry.yaml that describes the artifacts
     */
    public record Layout(
            String indexFile,
            List<String> plainHosts,
            Optional<Boolean> join,
            Optional<String> catalogue,
            Optional<DependencyPolicy> dependencies) {}

    /**
     * The keys that bear on the checks.
     *
     * @param testPaths the files and folders of tests that a release must pass, if the key {@code tests} is there
     */
    public record Checking(
            List<FindingId> ignore,
            DeploymentSettings deployment,
            Optional<List<String>> testPaths,
            List<DeploymentSpec> deployments) {
        /** Without the key, they are those files of the usual folder that are tests, since it may hold other things. */
        public TestFiles tests(Path root) {
            return testPaths
                    .map(paths ->
                            TestFiles.read(paths.stream().map(root::resolve).toList()))
                    .orElseGet(() -> TestFiles.among(root.resolve(TestFiles.USUAL_FOLDER)));
        }
    }

    public static final String NAME = "fpub.yaml";
    static final List<String> KEYS = List.of(
            "registry",
            "plain-http",
            "join",
            "catalogue",
            "dependencies",
            "index",
            "ignore",
            "falco",
            "base",
            "plugin-files",
            "tests",
            "deployments",
            "rule-matching",
            "dependency-indexes",
            "sign",
            "plugins",
            "rulesfiles",
            "assets");
    static final List<String> INDEX_KEYS =
            Stream.concat(Stream.of("file"), Metadata.KEYS.stream()).toList();
    static final List<String> SIGN_KEYS =
            List.of("key", "public-key", "keyless", "issuer", "identity-regexp", "format", "required");

    /** Reads a folder's fpub.yaml, or gives the defaults if it has none. */
    public static ProjectFile in(Path root) {
        if (Files.exists(root.resolve("fpub.yml")) && !Files.exists(root.resolve(NAME))) {
            throw Failure.usage(
                    Location.of(root.resolve("fpub.yml")),
                    "fpub does not read this file",
                    "Rename it to " + NAME + ".");
        }
        return parse(
                root.resolve(NAME).toString(),
                SharedFile.read(root.resolve(NAME)).orElse(new byte[0]));
    }

    public static ProjectFile parse(String name, byte[] bytes) {
        YamlFile yaml = YamlFile.parse(name, bytes, Failure.Kind.USAGE);
        yaml.documents().forEach(document -> Section.of(document, name, KEYS));
        Section top = Section.of(yaml.mapping(), name, KEYS);
        Section index = top.section("index", INDEX_KEYS);
        Map<ArtifactType, List<ArtifactSpec>> specs = new EnumMap<>(ArtifactType.class);
        for (ArtifactType type : ArtifactType.values()) {
            if (top.has(type + "s")) {
                specs.put(
                        type,
                        top.sections(type + "s", ArtifactSpec.keys(type)).stream()
                                .map(section -> ArtifactSpec.read(type, section))
                                .toList());
            }
        }
        Optional<String> registry = top.value("registry", ProjectFile::checkedRegistry);
        return new ProjectFile(
                registry,
                new Layout(
                        index.text("file").orElse("index.yaml"),
                        plainHosts(top, registry),
                        top.flag("join"),
                        top.text("catalogue"),
                        top.value("dependencies", DependencyPolicy::parse)),
                index.metadata(),
                new Checking(
                        top.values("ignore", id -> FindingId.parse(id, Location.NOWHERE)),
                        DeploymentSettings.read(top),
                        top.node().get("tests").isPresent()
                                ? Optional.of(top.values("tests", Function.identity()))
                                : Optional.empty(),
                        DeploymentSpec.read(top)),
                top.values("dependency-indexes", Function.identity()),
                sign(top.section("sign", SIGN_KEYS)),
                specs);
    }

    /**
     * Checks a registry, {@code HOST} or {@code HOST/PATH}. It is lower-cased, since the names of GitHub's owners can
     * have capitals.
     */
    public static String checkedRegistry(String text) {
        String base = text.toLowerCase(Locale.ROOT).replaceFirst("/+$", "");
        Repository.parse(base.contains("/") ? base : base + "/plugin");
        return base;
    }

    public String indexFile() {
        return layout.indexFile();
    }

    /** {@code plain-http} names hosts, or is true for that of {@code registry}. */
    private static List<String> plainHosts(Section top, Optional<String> registry) {
        Yaml value = top.node().get("plain-http");
        if (!value.isTrue()) {
            return value.isFalse() ? List.of() : top.values("plain-http", host -> hostOf(checkedRegistry(host)));
        }
        return List.of(hostOf(registry.orElseThrow(() -> Failure.usage(
                top.location("plain-http"),
                "plain-http is true, but there is no `registry` for it to mark",
                "Add `registry`, or list the hosts, as in `plain-http: [localhost:5000]`."))));
    }

    private static String hostOf(String registry) {
        return registry.replaceFirst("/.*", "");
    }

    private static SignSettings sign(Section section) {
        Optional<SignSettings.Method> method = section.text("key").map(SignSettings.Key::new);
        if (section.flag("keyless").orElse(false)) {
            if (method.isPresent()) {
                throw Failure.usage(section.location("keyless"), "sign has both a key and keyless", "Keep one.");
            }
            method = Optional.of(new SignSettings.Keyless());
        }
        return new SignSettings(
                method,
                section.text("public-key"),
                section.text("issuer"),
                section.text("identity-regexp"),
                section.value("format", SignSettings::parseFormat),
                section.flag("required").orElse(false));
    }
}
