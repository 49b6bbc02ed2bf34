package dev.fpub.publishing.setup;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.ChartKeys;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.WrappedRules;
import dev.fpub.publishing.plugin.Variables;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells which of some files describe a deployment, and in what form. */
public record SetupReader(SourceTree tree, Flags flags, Map<String, String> environment, Log log) {
    static final FalcoChoice NEWEST = new FalcoChoice(FalcoVersions.NEWEST, List.of());

    /** A rules file that lacks its dashes has none of these. */
    private static final List<String> KEYS_OF_FALCO_YAML = List.of(
            "rules_files", "rules_file", "config_files", "load_plugins", "engine", "stdout_output", "json_output");

    /**
     * What a user has said besides the files.
     *
     * @param root the folder that stands for {@code /} on a host
     * @param hasBase whether other rules stand in for those that would be installed
     */
    public record Flags(Optional<String> chart, Optional<Path> root, FalcoChoice falco, boolean hasBase) {}

    /** {@code rest} are the files, and the rules of the ConfigMaps, that belong to none of the setups. */
    public record Found(List<Setup> setups, List<RulesFile> rest) {}

    /** {@code values} are known to be Helm's, unless they are resources. They go over those among {@code files}. */
    public Found read(List<SourceTree.Source> files, List<SourceTree.Source> values) {
        List<Resource> resources = new ArrayList<>();
        List<SourceTree.Source> plainValues = new ArrayList<>();
        List<Setup> setups = new ArrayList<>();
        List<RulesFile> rest = new ArrayList<>();
        for (SourceTree.Source source :
                Stream.concat(files.stream(), values.stream()).toList()) {
            List<Yaml> documents = source.file().yaml().documents();
            if (!documents.isEmpty()
                    && documents.stream()
                            .allMatch(document -> document.get("kind").isPresent())) {
                resources.addAll(Resource.in(source));
            } else if (isFalcoYaml(source.file())) {
                setups.add(onHost(source));
            } else if (values.contains(source)
                    || (!documents.isEmpty() && documents.stream().allMatch(ChartKeys::areValues))) {
                plainValues.add(source);
            } else {
                rest.add(source.file());
            }
        }
        boolean hasHost = !setups.isEmpty();
        Cluster cluster = new Cluster(resources, tree);
        List<HelmRelease> releases = releases(cluster, plainValues);
        releases.forEach(release -> setups.add(ChartTemplates.render(release, flags, cluster, log)));
        resources.stream()
                .flatMap(resource -> Workload.of(resource).stream())
                .forEach(workload -> setups.add(workload.setup(flags, cluster)));
        OperatorSetup.read(cluster, flags).ifPresent(setups::add);
        refuseIdleFlags(hasHost, !releases.isEmpty());

        if (setups.isEmpty()) {
            return new Found(
                    setups,
                    Stream.concat(files.stream(), values.stream())
                            .map(SourceTree.Source::file)
                            .toList());
        }
        List<WrappedRules> unmounted = cluster.unusedConfigMaps().stream()
                .flatMap(map -> map.rules().stream())
                .toList();
        if (releases.isEmpty()) {
            unmounted.forEach(rules -> setups.get(0)
                    .findings()
                    .add(FindingId.FILE_NOT_LOADED.at(
                            rules.wrapper().file().location(rules.entry().line()),
                            "Falco does not get " + rules.file().installedName()
                                    + ", since nothing mounts this ConfigMap or refers to it",
                            "Mount it below " + Setup.RULES_FOLDER + ", or name it in a Rulesfile's configMapRef.")));
        } else {
            unmounted.forEach(rules -> rest.add(rules.file()));
        }
        return new Found(setups, rest);
    }

    /** A file of values that a release reads itself is not merged a second time. */
    private List<HelmRelease> releases(Cluster cluster, List<SourceTree.Source> plainValues) {
        List<HelmRelease> releases = new ArrayList<>();
        cluster.ofKind("HelmRelease")
                .forEach(resource -> HelmRelease.ofFlux(resource, cluster).ifPresent(releases::add));
        cluster.ofKind("Application", "ApplicationSet")
                .forEach(resource -> releases.addAll(HelmRelease.ofArgo(resource, tree)));
        cluster.ofKind("Kustomization")
                .forEach(resource -> HelmRelease.ofKustomization(resource, tree).ifPresent(releases::add));
        List<SourceTree.Source> more = new ArrayList<>(plainValues);
        more.removeIf(source -> releases.stream().anyMatch(release -> release.reads(source)));
        if (releases.isEmpty()) {
            for (Resource map : cluster.ofKind("ConfigMap")) {
                if (map.body().get("data").field("values.yaml").is(Setting.Shape.TEXT)) {
                    Cluster.Datum datum = requireNonNull(cluster.data("ConfigMap", map.name(), map.source())
                            .orElseThrow()
                            .get("values.yaml"));
                    more.add(0, new SourceTree.Source(map.source().path(), datum.file()));
                }
            }
        }
        if (more.isEmpty()) {
            return releases;
        }
        HelmRelease given = HelmRelease.ofFiles(more, tree);
        return releases.isEmpty()
                ? List.of(given)
                : releases.stream().map(release -> release.under(given)).toList();
    }

    private void refuseIdleFlags(boolean hasHost, boolean hasChart) {
        if (flags.root().isPresent() && !hasHost) {
            throw Failure.usage(
                    "--root is for a host's falco.yaml, and none is given", "Give that file, or leave the flag out.");
        }
        if (flags.chart().isPresent() && !hasChart) {
            throw Failure.usage(
                    "a chart's version is for Helm values, and none are given",
                    "Give them with --values, or leave the version out.");
        }
    }

    private static boolean isFalcoYaml(RulesFile file) {
        Yaml top = file.yaml().mapping();
        return !ChartKeys.areValues(top)
                && !top.fields().isEmpty()
                && (file.installedName().equals("falco.yaml")
                        || KEYS_OF_FALCO_YAML.stream().anyMatch(top.fields()::containsKey));
    }

    private Setup onHost(SourceTree.Source source) {
        Location location = Location.of(source.file().yaml().name());
        flags.root().filter(root -> !Files.isDirectory(root)).ifPresent(root -> {
            throw Failure.usage(root + " is not a folder", "Give --root the folder that has the host's etc/falco.");
        });
        Disk disk = new Disk(Optional.of(new Disk.Host(flags.root().orElse(Path.of("/")), tree.directory())));
        disk.put(Setup.CONFIG_FILE, Disk.Text.of(source.file(), Node.Origin.OWN, location));
        if (flags.root().isEmpty() && !Files.isDirectory(Path.of(Setup.FOLDER))) {
            Cause cause =
                    new Cause(location, "this machine has no " + Setup.FOLDER + ", and --root names no copy of it");
            Stream.of(Setup.FOLDER, Setup.PLUGINS_FOLDER).forEach(folder -> disk.obscure(folder, cause));
        }
        if (flags.falco().isEmpty()) {
            log.notice(location.prefix() + "this is judged as Falco " + FalcoVersion.newest()
                    + " would read it; --falco names another release");
        }
        Map<String, String> variables = new Variables(environment)
                .usedIn(environment.keySet().stream()
                        .map(name -> "${" + name + "}")
                        .collect(joining()));
        return new Setup(
                location,
                flags.falco().or(NEWEST),
                disk,
                List.of(),
                variables,
                Installer.NONE,
                Optional.empty(),
                new ArrayList<>());
    }
}
