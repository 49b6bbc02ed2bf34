package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Table;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.Node;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.registry.oci.Repository;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Falco's container: what its image and its volumes put on its disk, and its variables. */
final class Container {
    private final Disk disk = new Disk(Optional.empty());
    private final Location location;
    private final Set<String> mounted = new HashSet<>();

    Container(Location location) {
        this.location = location;
        disk.mount(Setup.RULES_FOLDER);
        disk.put(
                Setup.PLUGINS_FOLDER + "/libcontainer.so",
                new Disk.Library(BuiltIns.CONTAINER_PLUGIN, Optional.empty(), List.of(), location));
    }

    Disk disk() {
        return disk;
    }

    void mountEmpty(String path) {
        mounted.add(Disk.normal(path));
        disk.mount(path);
    }

    /** Mounts one of Kubernetes' volumes. fpub can see into a ConfigMap or a Secret that it finds. */
    void mount(Setting mount, Setting volume, Cluster cluster, SourceTree.Source from) {
        String path = mount.get("mountPath").text();
        mountEmpty(path);
        List<Setting> sources = volume.get("projected").isPresent()
                ? volume.get("projected.sources").items()
                : List.of(volume);
        for (Setting source : sources) {
            boolean isSecret = source.get("secret").isPresent();
            Setting reference = source.get(isSecret ? "secret" : "configMap");
            cluster.data(
                            isSecret ? "Secret" : "ConfigMap",
                            reference
                                    .get("secretName")
                                    .textOr(reference.get("name").text()),
                            from)
                    .ifPresentOrElse(
                            files -> put(path, mount.get("subPath").text(), reference.get("items"), files),
                            () -> disk.obscure(
                                    path,
                                    new Cause(
                                            mount.location(),
                                            "the volume " + mount.get("name").text() + " is mounted at " + path)));
        }
    }

    private void put(String path, String subPath, Setting items, Map<String, Cluster.Datum> files) {
        files.forEach((key, datum) -> {
            Stream<String> names = items.isPresent()
                    ? items.items().stream()
                            .filter(item -> item.get("key").text().equals(key))
                            .map(item -> item.get("path").text())
                    : Stream.of(key);
            names.filter(name -> subPath.isEmpty() || Disk.isWithin(name, subPath))
                    .forEach(name -> disk.put(
                            path + "/" + name.substring(subPath.length()),
                            Disk.Text.of(datum.file(), Node.Origin.OWN, datum.location())));
        });
    }

    /** The default rules of the image, unless a volume hides them. */
    List<Installer.Placed> imageRules(FalcoChoice falco) {
        if (mounted.stream().anyMatch(path -> Disk.isWithin(Setup.DEFAULT_RULES, path))) {
            return List.of();
        }
        Repository rules = OfficialArtifact.named("falco-rules").orElseThrow().repository();
        return Table.rows("images").stream()
                .filter(row -> FalcoVersions.range(row[0]).contains(Setup.release(falco)))
                .map(row -> new Installer.Placed(Setting.ofData(rules.at(row[1]), location), Setup.DEFAULT_RULES))
                .toList();
    }

    /** Those of a container's {@code env} that have a plain value. */
    static Map<String, String> variables(Setting env) {
        Map<String, String> variables = new HashMap<>();
        env.items().stream()
                .filter(variable -> variable.get("value").isPresent()
                        && !variable.get("value").text().contains("{{"))
                .forEach(variable -> variables.put(
                        variable.get("name").text(), variable.get("value").text()));
        return variables;
    }

    /** The Falco of an image's tag, such as 0.43.1-debian. A tag that names none is reported. */
    static Optional<FalcoChoice> falco(Setting tag, Consumer<Finding> findings) {
        Matcher version = Pattern.compile("v?(\\d+\\.\\d+)\\b.*").matcher(tag.text());
        try {
            if (version.matches()) {
                return Optional.of(FalcoChoice.parse(version.group(1)));
            }
        } catch (Failure tooOld) {
            findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(tag.location(), tooOld.getMessage(), tooOld.fix()));
            return Optional.empty();
        }
        if (tag.isPresent() && !tag.text().isEmpty()) {
            findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(
                    tag.location(),
                    "the image's tag '" + tag.text() + "' does not tell which Falco this is",
                    "Name the release with --falco, or use a tag such as " + FalcoVersion.newest() + ".0."));
        }
        return Optional.empty();
    }
}
