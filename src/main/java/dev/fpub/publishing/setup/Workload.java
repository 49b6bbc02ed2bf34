package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.Cause;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.registry.oci.Reference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A resource whose pods run Falco, as {@code helm template} prints one. */
record Workload(Resource resource, Setting pod, Setting falco) {
    static Optional<Workload> of(Resource resource) {
        Setting pod = resource.is("Pod") ? resource.spec() : resource.spec().get("template.spec");
        return pod.get("containers").items().stream()
                .filter(container ->
                        container.get("image").text().matches("(.*/)?falco(-no-driver|-distroless)?([:@].*)?")
                                || commandLine(container).stream().limit(1).anyMatch(Workload::isFalco))
                .findFirst()
                .map(container -> new Workload(resource, pod, container));
    }

    Setup setup(SetupReader.Flags flags, Cluster cluster) {
        Location location = Location.of(resource.source().file().yaml().name());
        List<Finding> findings = new ArrayList<>();
        Setting image = falco.get("image");
        Matcher tag = Pattern.compile(":([^:/@]+)(@.*)?$").matcher(image.text());
        FalcoChoice release = !flags.falco().isEmpty()
                ? flags.falco()
                : Container.falco(image.saying(tag.find() ? tag.group(1) : Reference.LATEST), findings::add)
                        .orElse(SetupReader.NEWEST);

        Container container = new Container(location);
        mounts(falco).forEach(mount -> mount(container, mount, cluster));
        return new Setup(
                location,
                release,
                container.disk(),
                commandLine(falco).stream().dropWhile(Workload::isFalco).toList(),
                Container.variables(falco.get("env")),
                new Installer(falcoctl(cluster, findings), container.imageRules(release)),
                resource.is("DaemonSet")
                        ? Optional.of(resource.body().get("kind").location())
                        : Optional.empty(),
                findings);
    }

    private static List<Setting> commandLine(Setting container) {
        return container.get("command").plus(container.get("args").items()).items();
    }

    private static boolean isFalco(Setting word) {
        return word.text().matches("(.*/)?falco");
    }

    /** A folder comes before what is mounted inside it. */
    private static List<Setting> mounts(Setting container) {
        return container.get("volumeMounts").items().stream()
                .sorted(Comparator.comparing(mount -> mount.get("mountPath").text()))
                .toList();
    }

    private Setting volume(Setting mount) {
        return pod.get("volumes").named(mount.get("name").text()).orElse(mount.field(""));
    }

    /** fpub knows what falcoctl and the driver's loader put into an empty volume, and not what other containers do. */
    private void mount(Container container, Setting mount, Cluster cluster) {
        String path = mount.get("mountPath").text();
        if (volume(mount).get("emptyDir").is(Setting.Shape.ABSENT)) {
            container.mount(mount, volume(mount), cluster, resource.source());
            return;
        }
        container.mountEmpty(path);
        containers()
                .filter(other -> !other.equals(falco)
                        && !runsFalcoctl(other, "install")
                        && !runsFalcoctl(other, "follow")
                        && !other.get("name").text().endsWith("driver-loader"))
                .filter(other -> other.get("volumeMounts")
                        .named(mount.get("name").text())
                        .isPresent())
                .forEach(other -> container
                        .disk()
                        .obscure(
                                path,
                                new Cause(
                                        other.location(),
                                        "the container " + other.get("name").text() + " may write there")));
    }

    private Stream<Setting> containers() {
        return Stream.of("initContainers", "containers").flatMap(key -> pod.get(key).items().stream());
    }

    private static boolean runsFalcoctl(Setting container, String verb) {
        return Collections.indexOfSubList(
                        commandLine(container).stream().map(Setting::text).toList(), List.of("artifact", verb))
                >= 0;
    }

    private Optional<Installer.Falcoctl> falcoctl(Cluster cluster, List<Finding> findings) {
        Optional<Setting> installer = containers()
                .filter(container -> runsFalcoctl(container, "install"))
                .findFirst();
        Optional<Setting> follower = containers()
                .filter(container -> runsFalcoctl(container, "follow"))
                .findFirst();
        return installer.or(() -> follower).flatMap(tool -> {
            Container own = new Container(tool.location());
            mounts(tool).forEach(mount -> own.mount(mount, volume(mount), cluster, resource.source()));
            String path = "/etc/falcoctl/falcoctl.yaml";
            Optional<Cause> unseen = own.disk().unseenAt(path);
            if (unseen.isPresent()) {
                findings.add(FindingId.DEPLOYMENT_UNCHECKED.at(
                        unseen.get().location(),
                        "fpub cannot see falcoctl's configuration, since "
                                + unseen.get().reason(),
                        "Give fpub all that `helm template` prints."));
                return Optional.empty();
            }
            Setting config = own.disk()
                    .file(path)
                    .flatMap(Disk::settings)
                    .orElseGet(() -> Setting.ofData(
                            Map.of("indexes", List.of(Map.of("url", OfficialArtifact.INDEX_URL))), tool.location()));
            return Optional.of(Installer.Falcoctl.of(
                    config,
                    installer,
                    follower,
                    shared(tool, config.get("artifact.install.rulesfilesDir").textOr(Setup.FOLDER)),
                    shared(tool, config.get("artifact.install.pluginsDir").textOr(Setup.PLUGINS_FOLDER))));
        });
    }

    /** Where Falco sees a folder of another container. */
    private Optional<String> shared(Setting other, String folder) {
        return mounts(other).stream()
                .filter(mount -> Disk.isWithin(
                        Disk.normal(folder), Disk.normal(mount.get("mountPath").text())))
                .reduce((outer, inner) -> inner)
                .flatMap(mount -> falco.get("volumeMounts")
                        .named(mount.get("name").text())
                        .map(own -> Disk.normal(own.get("mountPath").text()
                                + Disk.normal(folder)
                                        .substring(Disk.normal(
                                                        mount.get("mountPath").text())
                                                .length()))));
    }
}
