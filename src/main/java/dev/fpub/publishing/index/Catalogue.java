package dev.fpub.publishing.index;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;

/** A registry.yaml: Falco's list of plugins, in today's shape or the guide's older one, or its list of rulesfiles. */
public record Catalogue(YamlFile yaml) {
    public static final long DEVELOPMENT_ID = 999;
    public static final long HIGHEST_ID = 1_073_741_823;
    public static final List<String> RESERVED_SOURCES = List.of("syscall", "internal", "plugins");

    /** A plugin's claim to a name and, if it is a source, to an id. */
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

    /** An entry that the catalogue asks for, and where it is published. */
    public record Listing(Repository repository, EntryEdit edit) {}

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
        return Stream.of(plugins, plugins.get("source"), plugins.get("extractor"))
                .flatMap(list -> list.items().stream())
                .filter(Yaml::isPresent)
                .map(node -> new Registration(node, yaml.location(node.line())))
                .toList();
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
        List<Listing> listings = new ArrayList<>();
        for (Registration plugin : plugins()) {
            if (plugin.isReserved()) {
                continue;
            }
            String rulesUrl = plugin.node().get("rules_url").text();
            listings.add(listing(
                    plugin.node(),
                    plugin.name(),
                    ArtifactType.PLUGIN,
                    base + "/plugin/" + plugin.name(),
                    plugin.url()));
            if (!rulesUrl.isEmpty()) {
                listings.add(listing(
                        plugin.node(),
                        plugin.name() + "-rules",
                        ArtifactType.RULESFILE,
                        base + "/ruleset/" + plugin.name(),
                        rulesUrl));
            }
        }
        for (Yaml rules : yaml.mapping().get("rulesfiles").items()) {
            String name = rules.get("name").text();
            if (!rules.get("reserved").isTrue()) {
                listings.add(listing(
                        rules,
                        name,
                        ArtifactType.RULESFILE,
                        base + "/" + name,
                        rules.get("url").text()));
            }
        }
        return listings;
    }

    private Listing listing(Yaml node, String name, ArtifactType type, String address, String source) {
        try {
            Metadata listed = Metadata.of(node);
            Metadata metadata = new Metadata(
                    listed.description(),
                    node.get("url").text(),
                    Stream.concat(listed.keywords().stream(), Stream.of(name))
                            .distinct()
                            .toList(),
                    listed.license(),
                    listed.maintainers(),
                    source.isEmpty() ? List.of() : List.of(source));
            Repository repository = Repository.parse(address);
            EntryEdit edit = EntryEdit.of(name, type, repository, metadata, Metadata.NONE);
            return new Listing(
                    repository,
                    node.get("signature").isPresent()
                            ? edit.setting("signature", node.get("signature").data())
                            : edit);
        } catch (Failure failure) {
            throw failure.at(yaml.location(node.line()));
        }
    }
}
