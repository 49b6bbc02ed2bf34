package dev.fpub.publishing.startup;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.source.Node;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.remote.Installation;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Installer;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Puts on a node's disk what falcoctl, the operator or the image would. */
final class NodeInstall {
    private final Setup setup;
    private final Supply supply;
    private final Disk disk;
    private final References references;
    private final Consumer<Finding> findings;
    private final List<Delivered> delivered = new ArrayList<>();

    NodeInstall(Setup setup, Supply supply, Disk disk, Consumer<Finding> findings) {
        this.setup = setup;
        this.supply = supply;
        this.disk = disk;
        this.findings = findings;
        this.references = new References(setup, supply, findings);
    }

    /** Returns what was installed. */
    List<Delivered> run() {
        setup.installer().placed().forEach(this::place);
        setup.installer().falcoctl().ifPresent(falcoctl -> {
            falcoctl.installed().ifPresent(written -> install(falcoctl, written));
            follow(falcoctl);
        });
        supply.standIns().lifted().stream()
                .filter(rules ->
                        delivered.stream().noneMatch(other -> other.name().equals(rules.name())))
                .forEach(this::replaceCopies);
        return delivered;
    }

    Optional<Failure> outage() {
        return references.outage();
    }

    boolean isComplete() {
        return !references.isIncomplete();
    }

    private void place(Installer.Placed placed) {
        references.fetch(placed.reference()).ifPresent(artifact -> {
            if (artifact.files().size() > 1) {
                findings.accept(FindingId.INSTALL_FAILS.at(
                        artifact.location(),
                        artifact + " has " + artifact.files().size() + " files, and the operator refuses more than one",
                        "Publish it as one file, with `join: true` in fpub.yaml."));
            }
            List<LoadedFile> rules = artifact.rules();
            artifact.files().values().stream()
                    .findFirst()
                    .ifPresent(file -> disk.put(
                            placed.path(), rules.isEmpty() ? file : new Disk.Text(rules, artifact.location())));
            delivered.add(artifact);
        });
    }

    private void install(Installer.Falcoctl falcoctl, Setting written) {
        if (written.oneOrMany().isEmpty()) {
            findings.accept(FindingId.INSTALL_FAILS.at(
                    written.location(),
                    "falcoctl has no reference to install, and so stops the pod",
                    "Name an artifact, or set falcoctl.artifact.install.enabled to false."));
        }
        List<Delivered> named = written.oneOrMany().stream()
                .flatMap(reference -> references.fetch(reference).stream())
                .toList();
        Setting resolves = falcoctl.config().get("artifact.install.resolveDeps");
        List<Delivered> all = resolves.isPresent() && !resolves.isTrue()
                ? Installation.highest(named)
                : Installation.resolve(named, references::fetch, findings);
        Setting allowed = falcoctl.config().get("artifact.allowedTypes");
        for (Delivered artifact : all) {
            if (!allowed.texts().isEmpty()
                    && !allowed.texts().contains(artifact.type().toString())) {
                findings.accept(FindingId.INSTALL_FAILS.at(
                        allowed.location(),
                        "falcoctl refuses " + artifact + ", since allowedTypes lacks " + artifact.type(),
                        "Add " + artifact.type() + " to that list."));
            }
            unpack(falcoctl, artifact);
        }
    }

    private void unpack(Installer.Falcoctl falcoctl, Delivered artifact) {
        delivered.add(artifact);
        (artifact.type() == ArtifactType.PLUGIN ? falcoctl.pluginsFolder() : falcoctl.rulesFolder())
                .ifPresent(folder -> artifact.files().forEach((name, file) -> disk.put(folder + "/" + name, file)));
    }

    /** The sidecar comes after the start, so as a rule only a release that is being tried out is put in. It brings no dependency. */
    private void follow(Installer.Falcoctl falcoctl) {
        List<RulesName> installed = falcoctl.installed().stream()
                .flatMap(written -> written.texts().stream())
                .flatMap(text -> References.parse(text).stream())
                .map(NodeInstall::byName)
                .toList();
        for (Setting written : falcoctl.followed()) {
            Optional<RulesName> followed = References.parse(written.text()).map(NodeInstall::byName);
            if (followed.isPresent() && !installed.contains(followed.get())) {
                checkFollowed(written, followed.get(), installed);
            }
            (supply.hasFollowed() ? references.fetch(written) : references.standIn(written))
                    .filter(artifact -> artifact.type() == ArtifactType.RULESFILE)
                    .ifPresent(artifact -> {
                        delivered.removeIf(other -> other.name().equals(artifact.name()));
                        unpack(falcoctl, artifact);
                    });
        }
    }

    private void checkFollowed(Setting written, RulesName followed, List<RulesName> installed) {
        if (!references.mayBeListed(References.parse(written.text()).orElseThrow())) {
            findings.accept(FindingId.INSTALL_FAILS.at(
                    written.location(),
                    "falcoctl cannot follow " + followed + " since none of its indexes has that name",
                    "Add the index that has it to falcoctl's `indexes`, or correct follow.refs."));
            return;
        }
        Optional<String> file = OfficialArtifact.named(followed.name()).map(OfficialArtifact::file);
        Optional<Delivered> sameFile = delivered.stream()
                .filter(artifact -> file.filter(artifact.files()::containsKey).isPresent())
                .findFirst();
        installed.stream()
                .filter(other -> other.name().equals(followed.name()))
                .findFirst()
                .map(RulesName::toString)
                .or(() -> sameFile.map(Delivered::toString))
                .ifPresent(replaced -> findings.accept(FindingId.FOLLOW_REPLACES.at(
                        written.isWritten()
                                ? written.location()
                                : setup.installer()
                                        .falcoctl()
                                        .flatMap(Installer.Falcoctl::installed)
                                        .orElse(written)
                                        .location(),
                        "falcoctl installs " + replaced + ", and its sidecar then replaces that with " + followed
                                + (written.isWritten() ? "" : ", the default of follow.refs")
                                + ", which fpub has not judged",
                        "Give follow.refs the same references as install.refs.")));
    }

    private static RulesName byName(RulesName reference) {
        return reference
                .repository()
                .flatMap(OfficialArtifact::at)
                .map(official -> new RulesName(official.name(), reference.selector()))
                .orElse(reference);
    }

    /** After {@code init --from}, the values still have copies of the project's files, until they install its release. */
    private void replaceCopies(Delivered rules) {
        Set<String> stems = rules.rules().stream()
                .flatMap(file -> file.parts().stream())
                .map(part -> stem(part.yaml().name()))
                .collect(toSet());
        List<String> copies = disk.placed().entrySet().stream()
                .filter(file -> file.getValue() instanceof Disk.Text text
                        && text.loaded().get(0).origin() == Node.Origin.OWN
                        && stems.contains(stem(text.first().installedName())))
                .map(Map.Entry::getKey)
                .toList();
        if (!copies.isEmpty()) {
            Location place = disk.file(copies.get(0)).orElseThrow().location();
            copies.forEach(disk::remove);
            disk.put(copies.get(0), new Disk.Text(rules.rules(), place));
            supply.locator()
                    .log()
                    .notice(
                            place.prefix() + "this deployment does not install " + rules.name()
                                    + " yet, so the project's files stand in for its copies of them; `fpub snippet helm` prints the values that install it");
        }
    }

    private static String stem(String file) {
        return file.replaceFirst(".*/", "").replaceFirst("^\\d{3}-", "").replaceFirst("(?i)\\.ya?ml$", "");
    }
}
