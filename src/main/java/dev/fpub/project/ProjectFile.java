package dev.fpub.project;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.files.SharedFile;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import dev.fpub.yaml.YamlFile;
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
        String indexFile,
        Metadata metadata,
        Checking checking,
        List<String> dependencyIndexes,
        SignSettings sign,
        Map<ArtifactType, List<ArtifactSpec>> specs) {
    /** The keys that bear on the checks. */
    public record Checking(List<FindingId> ignore, LoadSettings loading) {}

    public static final String NAME = "fpub.yaml";
    static final List<String> KEYS = List.of(
            "registry",
            "index",
            "ignore",
            "falco",
            "base",
            "plugin-files",
            "dependency-indexes",
            "sign",
            "plugins",
            "rulesfiles",
            "assets");
    static final List<String> INDEX_KEYS =
            Stream.concat(Stream.of("file"), Metadata.KEYS.stream()).toList();
    static final List<String> SIGN_KEYS = List.of("key", "public-key", "keyless", "issuer", "identity-regexp");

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
        return new ProjectFile(
                top.value("registry", ProjectFile::checkedRegistry),
                index.text("file").orElse("index.yaml"),
                index.metadata(),
                new Checking(top.values("ignore", id -> FindingId.parse(id, Location.NOWHERE)), LoadSettings.read(top)),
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

    private static SignSettings sign(Section section) {
        Optional<SignSettings.Method> method = section.text("key").map(SignSettings.Key::new);
        if (section.flag("keyless").orElse(false)) {
            if (method.isPresent()) {
                throw Failure.usage(section.location("keyless"), "sign has both a key and keyless", "Keep one.");
            }
            method = Optional.of(new SignSettings.Keyless());
        }
        return new SignSettings(
                method, section.text("public-key"), section.text("issuer"), section.text("identity-regexp"));
    }
}
