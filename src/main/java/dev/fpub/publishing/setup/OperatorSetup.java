package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.Node;
import dev.fpub.registry.oci.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Does with falco-operator's resources what the operator does: each becomes a file, named for its place in the order. */
final class OperatorSetup {
    private static final String USUAL_PRIORITY = "50";

    private final Cluster cluster;
    private final List<Resource> resources;
    private final Location location;
    private final Disk disk = new Disk(Optional.empty());
    private final List<Installer.Placed> placed = new ArrayList<>();
    private final List<Finding> findings = new ArrayList<>();

    /** Where a resource has its content. Of two resources with one priority, the earlier medium loads first. */
    private enum Medium {
        OCI,
        CONFIGMAP,
        INLINE
    }

    private OperatorSetup(Cluster cluster, List<Resource> resources) {
        this.cluster = cluster;
        this.resources = resources;
        this.location = Location.of(resources.get(0).source().file().yaml().name());
    }

    /** Empty if there is none of the operator's resources. */
    static Optional<Setup> read(Cluster cluster, SetupReader.Flags flags) {
        List<Resource> resources = cluster.ofKind("Falco", "Rulesfile", "Plugin", "Config").stream()
                .filter(resource -> resource.is("Rulesfile")
                        || resource.body().get("apiVersion").text().contains("falcosecurity.dev"))
                .toList();
        return resources.isEmpty() ? Optional.empty() : Optional.of(new OperatorSetup(cluster, resources).setup(flags));
    }

    private Stream<Resource> ofKind(String kind) {
        return resources.stream().filter(resource -> resource.is(kind));
    }

    private Setup setup(SetupReader.Flags flags) {
        disk.mount(Setup.RULES_FOLDER);
        ofKind("Rulesfile").forEach(this::addRules);
        ofKind("Config").forEach(this::addConfig);
        List<Setting> plugins = ofKind("Plugin").map(this::addPlugin).toList();
        Setting config = Setting.ofData(
                Map.of(
                        "rules_files",
                        List.of(Setup.RULES_FOLDER),
                        "config_files",
                        List.of(Setup.CONFIG_FOLDER),
                        "stdout_output",
                        Map.of("enabled", true)),
                location);
        disk.put(Setup.CONFIG_FILE, new Disk.Config(config.withField("plugins", config.withItems(plugins)), location));
        resources.stream()
                .map(resource -> resource.spec().get("selector"))
                .filter(Setting::isPresent)
                .forEach(selector -> findings.add(FindingId.DEPLOYMENT_UNCHECKED.at(
                        selector.location(),
                        "only some nodes get this resource, and fpub judged one that gets them all",
                        "Check again without this resource, for the other nodes.")));

        Optional<Setting> instance = ofKind("Falco").map(Resource::spec).findFirst();
        if (instance.isEmpty()) {
            Cause cause = new Cause(location, "the files have no Falco resource, so its namespace may have others");
            disk.obscure(Setup.PLUGINS_FOLDER, cause);
            if (placed.stream().noneMatch(each -> each.path().startsWith(Setup.RULES_FOLDER)) && !flags.hasBase()) {
                disk.obscure(Setup.RULES_FOLDER, cause);
            }
        }
        FalcoChoice falco = !flags.falco().isEmpty()
                ? flags.falco()
                : instance.flatMap(spec -> Container.falco(spec.get("version"), findings::add))
                        .orElse(SetupReader.NEWEST);
        Optional<Setting> type = instance.map(spec -> spec.get("type"));
        // As a Deployment, the operator's Falco has no driver.
        List<Setting> arguments = type.filter(kind -> kind.text().equals("Deployment") && !plugins.isEmpty())
                .map(kind -> List.of(kind.saying("--disable-source=" + BuiltIns.SYSCALL)))
                .orElse(List.of());
        return new Setup(
                location,
                falco,
                disk,
                arguments,
                Map.of(),
                new Installer(Optional.empty(), placed),
                type.filter(kind -> !kind.text().equals("Deployment")).map(Setting::location),
                findings);
    }

    private void addRules(Resource resource) {
        Setting spec = resource.spec();
        if (spec.get("ociArtifact").isPresent()) {
            placed.add(new Installer.Placed(
                    reference(spec.get("ociArtifact")), path(Setup.RULES_FOLDER, resource, Medium.OCI)));
        }
        addConfigMap(resource, Setup.RULES_FOLDER, "rules.yaml");
        Setting inline = spec.get("inlineRules");
        if (inline.is(Setting.Shape.TEXT)) {
            findings.add(FindingId.INSTALL_FAILS.at(
                    inline.location(),
                    "inlineRules is text, and since 0.2.0 the operator takes only a list",
                    "Remove the '|' after the colon."));
        }
        resource.rules()
                .forEach(rules -> disk.put(
                        path(Setup.RULES_FOLDER, resource, Medium.INLINE),
                        Disk.Text.of(rules.file(), Node.Origin.OWN, inline.location())));
    }

    private void addConfig(Resource resource) {
        addConfigMap(resource, Setup.CONFIG_FOLDER, "config.yaml");
        Setting inline = resource.spec().get("config");
        if (inline.isPresent()) {
            disk.put(path(Setup.CONFIG_FOLDER, resource, Medium.INLINE), new Disk.Config(inline, inline.location()));
        }
    }

    private void addConfigMap(Resource resource, String folder, String key) {
        Setting name = resource.spec().get("configMapRef.name");
        if (!name.isPresent()) {
            return;
        }
        String path = path(folder, resource, Medium.CONFIGMAP);
        Optional<Map<String, Cluster.Datum>> files = cluster.data("ConfigMap", name.text(), resource.source());
        if (files.isEmpty()) {
            disk.obscure(path, new Cause(name.location(), "the ConfigMap " + name.text() + " is not among the files"));
            return;
        }
        Optional.ofNullable(files.get().get(key))
                .ifPresentOrElse(
                        datum -> disk.put(path, Disk.Text.of(datum.file(), Node.Origin.OWN, datum.location())),
                        () -> findings.add(FindingId.INSTALL_FAILS.at(
                                name.location(),
                                "the operator reads only the key " + key + ", which the ConfigMap " + name.text()
                                        + " lacks",
                                "Rename the ConfigMap's key to " + key + ".")));
    }

    /** Returns its entry of {@code plugins}. */
    private Setting addPlugin(Resource resource) {
        Setting spec = resource.spec();
        String library = Setup.PLUGINS_FOLDER + "/" + resource.name() + ".so";
        if (spec.get("ociArtifact").isPresent()) {
            placed.add(new Installer.Placed(reference(spec.get("ociArtifact")), library));
        }
        return Setting.ofData(
                Map.of(
                        "name",
                        spec.get("config.name").textOr(resource.name()),
                        "library_path",
                        spec.get("config.libraryPath").textOr(library)),
                resource.body().location());
    }

    private String path(String folder, Resource resource, Medium medium) {
        Setting priority = resource.spec().get("priority");
        String number = priority.textOr(USUAL_PRIORITY);
        if (!number.matches("\\d\\d?")) {
            findings.add(FindingId.INSTALL_FAILS.at(
                    priority.location(),
                    "Kubernetes refuses the priority '" + number + "'",
                    "Write a number from 0 to 99."));
            number = USUAL_PRIORITY;
        }
        return String.format(
                Locale.ROOT,
                "%s/%02d-%02d-%s-%s.yaml",
                folder,
                Integer.parseInt(number),
                medium == Medium.OCI ? 1 : medium == Medium.CONFIGMAP ? 2 : 3,
                resource.name(),
                medium.name().toLowerCase(Locale.ROOT));
    }

    private static Setting reference(Setting artifact) {
        String tag = artifact.get("image.tag").textOr(Reference.LATEST);
        return artifact.get("reference").isPresent()
                ? artifact.get("reference")
                : artifact.saying(artifact.get("registry.name").textOr("ghcr.io") + "/"
                        + artifact.get("image.repository").text() + (tag.contains(":") ? "@" : ":") + tag);
    }
}
