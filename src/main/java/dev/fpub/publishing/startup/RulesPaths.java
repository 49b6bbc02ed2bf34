package dev.fpub.publishing.startup;

import static java.util.stream.Collectors.toSet;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Outline;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Installer;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the files that {@code rules_files} leads to, in order, and those that it passes by. */
final class RulesPaths {
    private final Disk disk;
    private final Setting list;
    private final Consumer<Finding> findings;
    private final List<LoadedFile> order = new ArrayList<>();
    private final Set<String> reached = new HashSet<>();
    private boolean hasUnseen;
    private boolean isComplete = true;

    RulesPaths(Disk disk, Setting config, Arguments arguments, Consumer<Finding> findings) {
        this.disk = disk;
        this.findings = findings;
        Setting plural = config.get("rules_files");
        Setting singular = config.get("rules_file");
        if (!plural.is(Setting.Shape.ABSENT) && !singular.is(Setting.Shape.ABSENT)) {
            findings.accept(FindingId.CONFIG_REFUSED.at(
                    (singular.isWritten() ? singular : plural).location(),
                    "Falco exits, since it has both rules_file and rules_files"
                            + (plural.isWritten() && singular.isWritten() ? "" : ", one of them from the chart"),
                    singular.isWritten() ? "Keep only rules_files." : "Write rules_file, as this chart does."));
        }
        List<Setting> given = arguments.of("r");
        this.list = !given.isEmpty()
                ? given.get(0).withItems(given)
                : singular.isWritten() || !plural.isPresent() ? singular : plural;
    }

    /** Whether Falco is known to load no other file before the last one that fpub has. */
    boolean isComplete() {
        return isComplete;
    }

    /** Puts the files of a base where the deployment has those of their names. The others take the place of one that would be fetched. */
    void standIn(Base base, Setup setup) {
        List<String> listed = list.texts().stream().map(Disk::normal).toList();
        Set<String> installed = setup.installer().falcoctl().isEmpty()
                ? Set.of()
                : setup.installer().installed().stream()
                        .flatMap(written -> References.parse(written.text()).stream())
                        .flatMap(name -> OfficialArtifact.of(name).stream())
                        .map(OfficialArtifact::file)
                        .collect(toSet());
        List<LoadedFile> others = new ArrayList<>();
        for (RulesFile file : base.files()) {
            String path = Setup.FOLDER + "/" + file.installedName();
            if ((listed.contains(path) || installed.contains(file.installedName())) && reached.add(path)) {
                disk.put(path, Disk.Text.of(file, Node.Origin.BASE, list.location()));
            } else {
                others.add(LoadedFile.of(file, Node.Origin.BASE));
            }
        }
        reached.clear();
        Stream.concat(
                        listed.stream(),
                        setup.installer().placed().stream()
                                .map(Installer.Placed::path)
                                .filter(path -> path.startsWith(Setup.RULES_FOLDER)))
                .filter(path -> !others.isEmpty()
                        && isYaml(path)
                        && !path.equals(Setup.LOCAL_RULES)
                        && disk.file(path).isEmpty()
                        && (!listed.contains(path) || !path.startsWith(Setup.RULES_FOLDER)))
                .findFirst()
                .ifPresentOrElse(
                        path -> disk.put(path, new Disk.Text(others, list.location())), () -> order.addAll(others));
    }

    /** {@code mayLackFiles} says that fpub does not know all that was installed. */
    List<LoadedFile> load(boolean mayLackFiles) {
        boolean foundAny = false;
        for (Setting entry : list.oneOrMany()) {
            String path = Disk.normal(entry.text());
            Optional<Cause> unseen = disk.unseenAt(path);
            unseen.ifPresent(cause -> findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(
                    cause.location(),
                    "Falco may load rules that fpub cannot see, since " + cause.reason(),
                    "Give fpub the resources that have them too, or for a host its files, with --root DIR.")));
            hasUnseen |= unseen.isPresent();
            Optional<List<String>> files = disk.file(path).isPresent() ? Optional.of(List.of(path)) : disk.folder(path);
            files.ifPresent(paths -> paths.forEach(each -> add(each, entry)));
            foundAny |= files.isPresent();
            if (files.isEmpty()
                    && unseen.isEmpty()
                    && !mayLackFiles
                    && !List.of(Setup.LOCAL_RULES, Setup.RULES_FOLDER).contains(path)) {
                findings.accept(FindingId.FILE_MISSING.at(
                        entry.location(),
                        "rules_files names " + path + ", which is not there, so Falco skips it",
                        whereItComesFrom(path)));
            }
        }
        if (!foundAny && !hasUnseen && !mayLackFiles) {
            findings.accept(FindingId.CONFIG_REFUSED.at(
                    list.location(),
                    "Falco exits, since none of its rules files is there",
                    "Have rules installed, and name their files in rules_files."));
        }
        disk.placed().forEach(this::warnIfLeftOut);
        return order;
    }

    private String whereItComesFrom(String path) {
        String name = path.replaceFirst(".*/", "");
        return disk.placed().keySet().stream()
                .filter(other -> other.endsWith("/" + name))
                .findFirst()
                .map(other -> "The file is at " + other + ".")
                .or(() -> OfficialArtifact.installing(name)
                        .map(official -> "Install " + official.name() + ", or remove the entry."))
                .or(() -> Spelling.hint(path, disk.placed().keySet()))
                .orElse("Install the rules that have this file, or remove the entry.");
    }

    private void add(String path, Setting entry) {
        if (!(disk.file(path).orElseThrow() instanceof Disk.Text text)) {
            return;
        }
        boolean isNew = reached.add(path);
        if (!isYaml(path)) {
            if (isNew && !path.matches(".*/(\\..*|README.*)")) {
                findings.accept(FindingId.RULES_FILE_NAME.at(
                        text.location(),
                        "Falco does not load " + path + ", since its name does not end in .yaml or .yml, in lower case",
                        "Rename it."));
            }
            return;
        }
        if (!isNew) {
            findings.accept(FindingId.FILE_LOADED_TWICE.at(
                    entry.location(),
                    "Falco loads " + path + " a second time here, which undoes what other files have changed in it",
                    "Name either the file or its folder."));
        }
        isComplete &= !hasUnseen;
        order.addAll(text.loaded());
    }

    private void warnIfLeftOut(String path, Disk.Entry entry) {
        if (entry instanceof Disk.Text text
                && !reached.contains(path)
                && text.first().yaml().items().stream()
                        .anyMatch(item -> Outline.KINDS.stream().anyMatch(item.fields()::containsKey))) {
            boolean isCustom = path.startsWith(Setup.RULES_FOLDER + "/");
            findings.accept((isCustom ? FindingId.RULES_FILE_NAME : FindingId.FILE_NOT_LOADED)
                    .at(
                            text.location().line() > 0 ? text.location() : list.location(),
                            "Falco does not load " + path.replaceFirst(".*/", "")
                                    + ", since rules_files names neither it nor its folder",
                            "Add " + (isCustom ? Setup.RULES_FOLDER : path)
                                    + " to rules_files. A list in Helm's values replaces the chart's, so keep "
                                    + Setup.DEFAULT_RULES + " in it."));
        }
    }

    /** Falco compares the ending letter for letter. */
    private static boolean isYaml(String path) {
        return path.endsWith(".yaml") || path.endsWith(".yml");
    }
}
