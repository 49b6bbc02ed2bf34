package dev.fpub.release;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.PackedFile;
import dev.fpub.artifact.Payload;
import dev.fpub.artifact.Version;
import dev.fpub.check.PluginCheck;
import dev.fpub.check.RulesCheck;
import dev.fpub.contents.ContentReader;
import dev.fpub.contents.Contents;
import dev.fpub.files.SharedFile;
import dev.fpub.files.TextFile;
import dev.fpub.index.Index;
import dev.fpub.oci.Platform;
import dev.fpub.plugin.Binary;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.Location;
import dev.fpub.project.ProjectFile;
import dev.fpub.rules.Rules;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Checks loose files, telling from its content what each one is. Rules are checked against a plugin among them. */
public record FileCheck(ContentReader reader) {
    public List<Finding> findings(List<Path> paths) {
        List<Finding> findings = new ArrayList<>();
        Map<String, List<ContentReader.Input>> builds = new LinkedHashMap<>();
        List<PackedFile> rulesFiles = new ArrayList<>();
        for (Path path : paths) {
            try {
                sort(path, builds, rulesFiles, findings);
            } catch (Failure failure) {
                findings.add(failure.findingOrThrow());
            }
        }
        Rules rules = Rules.read(rulesFiles);
        if (!rulesFiles.isEmpty()) {
            findings.addAll(
                    RulesCheck.alone(rules, Location.of(rulesFiles.get(0).origin())));
        }
        for (List<ContentReader.Input> inputs : builds.values()) {
            Contents plugin = reader.plugin(inputs);
            findings.addAll(PluginCheck.ALONE.findings(plugin));
            findings.addAll(RulesCheck.against(rules, plugin));
            plugin.info()
                    .ifPresent(info -> Version.tolerant(info.version())
                            .ifPresent(version -> findings.addAll(RulesCheck.needs(rules, info.name(), version))));
        }
        return findings;
    }

    private void sort(
            Path path,
            Map<String, List<ContentReader.Input>> builds,
            List<PackedFile> rulesFiles,
            List<Finding> findings) {
        if (Files.isDirectory(path)) {
            rulesFiles.addAll(Payload.read(ArtifactType.RULESFILE, List.of(path), reader.log())
                    .files());
            return;
        }
        Payload payload = Payload.read(ArtifactType.PLUGIN, List.of(path), reader.log());
        Binary binary = Binary.read(payload);
        PackedFile file = binary.file();
        if (binary.platform().isPresent() || file.name().endsWith(".so")) {
            builds.put(
                    path.toString(),
                    List.of(new ContentReader.Input(
                            payload, binary.platform().or(() -> Optional.of(Platform.host())))));
        } else if (payload.archive() != null) {
            payload.files().stream().filter(PackedFile::isYaml).forEach(rulesFiles::add);
        } else if (file.name().equals(ProjectFile.NAME)) {
            ProjectFile.parse(file.origin(), SharedFile.read(path).orElseThrow());
        } else if (isIndex(file)) {
            findings.addAll(Index.read(path).findings());
        } else {
            rulesFiles.add(file);
        }
    }

    private static boolean isIndex(PackedFile file) {
        String opening = TextFile.decode(file.content().read(0, 1 << 16)).text();
        return file.name().matches("index\\.ya?ml")
                || Pattern.compile("(?m)^[ -]{0,6}repository:").matcher(opening).find();
    }
}
