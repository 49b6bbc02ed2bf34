package dev.fpub.publishing.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A registry.yaml: Falco's list of plugins, in today's shape or the guide's older one, or its list of rulesfiles. */
public record Catalogue(YamlFile yaml) {
    public static final long DEVELOPMENT_ID = 999;
    public static final long HIGHEST_ID = 1_073_741_823;
    public static final List<String> RESERVED_SOURCES = List.of("syscall", "internal", "plugins");

    /** An entry, which claims a name and, for a plugin that is a source, an id. */
    public record Registration(Yaml node, Location location) {
        public String name() {
            return node.get("name").text();
        }

        public boolean isReserved() {
            return node.get("reserved").isTrue();
        }

        public OptionalLong id() {
            String id = sourcing("id");
            return id.matches("\\d{1,18}") ? OptionalLong.of(Long.parseLong(id)) : OptionalLong.empty();
        }

        public String writtenId() {
            return sourcing("id");
        }

        public boolean isMaintained() {
            return !isReserved() && !node.get("archived").isTrue();
        }

        /** A rulesfile's file, from the catalogue's folder. */
        public String path() {
            return node.get("path").text();
        }

        public String source() {
            return sourcing("source");
        }

        public String url() {
            return node.get("url").text();
        }

        private String sourcing(String key) {
            return (node.get(key).isPresent() ? node : node.get("capabilities").get("sourcing"))
                    .get(key)
                    .text();
        }
    }

    /** What the catalogue says of one artifact. */
    public record Description(String name, ArtifactType type, Metadata metadata, Yaml signature, Location location) {
        public Optional<SignaturePolicy> policy() {
            return Optional.of(signature.get("cosign")).filter(Yaml::isPresent).map(SignaturePolicy::of);
        }

        public EntryEdit signed(EntryEdit edit) {
            return signature.isPresent() ? edit.setting("signature", signature.data()) : edit;
        }
    }

    /** An entry that the catalogue asks for, and where it is published. */
    public record Listing(Repository repository, EntryEdit edit) {}

    public static boolean isNamedAsOne(String path) {
        return path.matches("(.*/)?registry\\.ya?ml");
    }

    /** Whether a file is meant as a catalogue. falco.yaml has the key {@code plugins} too, but beside many others. */
    public static boolean isOne(YamlFile yaml) {
        Set<String> keys = yaml.mapping().fields().keySet();
        return (keys.contains("plugins") || keys.contains("rulesfiles"))
                && (isNamedAsOne(yaml.name())
                        || Set.of("plugins", "rulesfiles", "reserved_sources").containsAll(keys));
    }

    public static Catalogue parse(String name, byte[] bytes) {
        YamlFile yaml = YamlFile.parse(name, bytes, Failure.Kind.USAGE);
        Set<String> keys = yaml.mapping().fields().keySet();
        if (!keys.contains("plugins") && !keys.contains("rulesfiles")) {
            throw Failure.usage(
                    Location.of(name),
                    "this is not a catalogue: it has no 'plugins' key",
                    "Give the registry.yaml of falcosecurity/plugins, or one in its format.");
        }
        return new Catalogue(yaml);
    }

    /** Parses a catalogue that a plugin can be added to, and refuses one of rulesfiles. */
    public static Catalogue ofPlugins(String name, byte[] bytes) {
        Catalogue catalogue = parse(name, bytes);
        if (!catalogue.yaml.mapping().fields().containsKey("plugins")) {
            throw Failure.usage(
                    Location.of(name),
                    "this catalogue lists rulesfiles, not plugins",
                    "Give the registry.yaml of falcosecurity/plugins.");
        }
        return catalogue;
    }

    public List<Registration> plugins() {
        Yaml plugins = yaml.mapping().get("plugins");
        return registrations(plugins, plugins.get("source"), plugins.get("extractor"));
    }

    public List<Registration> rulesfiles() {
        return registrations(yaml.mapping().get("rulesfiles"));
    }

    private List<Registration> registrations(Yaml... lists) {
        return Stream.of(lists)
                .flatMap(list -> list.items().stream())
                .filter(Yaml::isPresent)
                .map(node -> new Registration(node, yaml.location(node.line())))
                .toList();
    }

    /** The paths of rulesfiles that lead to no file. */
    public Set<String> absentPaths() {
        return rulesfiles().stream()
                .map(Registration::path)
                .filter(path -> !Files.exists(Path.of(yaml.name()).resolveSibling(path)))
                .collect(Collectors.toSet());
    }

    public List<String> reservedSources() {
        return Stream.concat(
                        RESERVED_SOURCES.stream(),
                        yaml.mapping().get("reserved_sources").items().stream().map(Yaml::text))
                .distinct()
                .toList();
    }

    /**
     * The first free id past the highest in use. A gap is not reused, since it may be a retired plugin's whose captures
     * still exist.
     */
    public long nextFreeId() {
        Set<Long> taken = new HashSet<>(Set.of(DEVELOPMENT_ID));
        plugins().forEach(plugin -> plugin.id().ifPresent(taken::add));
        long id = 1
                + taken.stream()
                        .filter(used -> used < DEVELOPMENT_ID)
                        .mapToLong(Long::longValue)
                        .max()
                        .orElse(0);
        while (taken.contains(id)) {
            id++;
        }
        return id;
    }

    /** The entries of an index, laid out below {@code base} as the official one is. */
    public List<Listing> listings(String base) {
        Set<String> standing = rulesfiles().stream().map(Registration::name).collect(Collectors.toSet());
        return descriptions().stream()
                .map(described -> {
                    String name = described.name();
                    String path = described.type() == ArtifactType.PLUGIN
                            ? "plugin/" + name
                            : standing.contains(name) ? name : "ruleset/" + name.replaceFirst("-rules$", "");
                    try {
                        Repository repository = Repository.parse(base + "/" + path);
                        return new Listing(
                                repository,
                                described.signed(EntryEdit.of(
                                        name, described.type(), repository, described.metadata(), Metadata.NONE)));
                    } catch (Failure failure) {
                        throw failure.at(described.location());
                    }
                })
                .toList();
    }

    /** A plugin that has a {@code rules_url} stands for its rules too. */
    public List<Description> descriptions() {
        List<Description> all = new ArrayList<>();
        for (Registration plugin :
                plugins().stream().filter(entry -> !entry.isReserved()).toList()) {
            String rulesUrl = plugin.node().get("rules_url").text();
            all.add(description(plugin, plugin.name(), ArtifactType.PLUGIN, plugin.url()));
            if (!rulesUrl.isEmpty()) {
                all.add(description(plugin, plugin.name() + "-rules", ArtifactType.RULESFILE, rulesUrl));
            }
        }
        rulesfiles().stream()
                .filter(entry -> !entry.isReserved())
                .forEach(rules -> all.add(description(rules, rules.name(), ArtifactType.RULESFILE, rules.url())));
        return all;
    }

    private static Description description(Registration entry, String name, ArtifactType type, String source) {
        try {
            Metadata listed = Metadata.of(entry.node());
            Metadata metadata = new Metadata(
                    listed.description(),
                    entry.url(),
                    Stream.concat(listed.keywords().stream(), Stream.of(name))
                            .distinct()
                            .toList(),
                    listed.license(),
                    listed.maintainers(),
                    source.isEmpty() ? List.of() : List.of(source));
            return new Description(name, type, metadata, entry.node().get("signature"), entry.location());
        } catch (Failure failure) {
            throw failure.at(entry.location());
        }
    }
}
