package dev.fpub.command.init;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.RulesName;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.remote.Documents;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Installer;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import dev.fpub.publishing.startup.References;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What a deployment loads before its own rules, as keys of fpub.yaml. */
record DeployedBase(Setup setup, Log log) {
    Map<String, Object> settings() {
        Map<String, Object> settings = new LinkedHashMap<>();
        Setting config = setup.disk()
                .file(Setup.CONFIG_FILE)
                .flatMap(Disk::settings)
                .orElse(Setting.ofData(Map.of(), setup.location()));
        List<String> base = base(config);
        if (!base.isEmpty()) {
            settings.put("base", base);
        }
        List<String> indexes = setup.installer().falcoctl().stream()
                .flatMap(falcoctl -> falcoctl.config().get("indexes").items().stream())
                .map(index -> index.get("url").text())
                .filter(url -> Documents.isUrl(url) && !url.equals(OfficialArtifact.INDEX_URL))
                .toList();
        if (!indexes.isEmpty()) {
            settings.put("dependency-indexes", indexes);
        }
        if (config.get("rule_matching").text().equalsIgnoreCase("all")) {
            settings.put("rule-matching", "all");
        }
        return settings;
    }

    /** The rules that are installed, in the order in which Falco loads their files. */
    private List<String> base(Setting config) {
        List<String> plugins = config.get("plugins").items().stream()
                .map(plugin -> plugin.get("name").text())
                .toList();
        List<String> listed = Stream.of("rules_files", "rules_file")
                .flatMap(key -> config.get(key).texts().stream())
                .map(path -> path.replaceFirst(".*/", ""))
                .toList();
        Stream<Setting> references = Stream.concat(
                setup.installer().placed().stream()
                        .filter(placed -> placed.path().startsWith(Setup.FOLDER))
                        .sorted(Comparator.comparing(Installer.Placed::path))
                        .map(Installer.Placed::reference),
                setup.installer().falcoctl().stream()
                        .flatMap(falcoctl ->
                                falcoctl.installed().map(Setting::oneOrMany).orElse(falcoctl.followed()).stream()));
        Map<String, Integer> positions = new LinkedHashMap<>();
        for (Setting reference : references.toList()) {
            RulesName name = References.parse(reference.text())
                    .orElseThrow(() -> Failure.usage(
                            reference.location(),
                            "'" + reference.text() + "' is no reference of falcoctl's",
                            "Correct it, or render the values first."));
            Optional<OfficialArtifact> official = OfficialArtifact.of(name);
            if (official.map(known -> known.type() != ArtifactType.RULESFILE)
                    .orElseGet(() -> name.name().contains("/plugin/")
                            || plugins.contains(name.name().replaceFirst(".*/", "")))) {
                continue;
            }
            int position = official.map(known -> listed.indexOf(known.file())).orElse(-1);
            official.filter(known ->
                            position < 0 && setup.installer().falcoctl().isPresent())
                    .ifPresent(known -> log.notice(
                            name + " is in the base, but Falco loads it only if falco.rules_files names /etc/falco/"
                                    + known.file()));
            positions.put(name.toString(), position < 0 ? listed.size() : position);
        }
        return positions.entrySet().stream()
                .sorted(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .toList();
    }
}
