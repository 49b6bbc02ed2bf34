package dev.fpub.lang.rules;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.WrappedRules;
import java.nio.file.Path;
import java.util.List;

/** A file as it would be after an edit, for trying that edit out before it is written. */
public record EditedFile(Path path, Content content) {
    /** The file itself, unless it is this one or stands inside this one. */
    public RulesFile insteadOf(RulesFile file) {
        if (!file.yaml().name().endsWith(String.valueOf(path.getFileName()))
                || !RealPath.of(Path.of(file.yaml().name())).equals(RealPath.of(path))) {
            return file;
        }
        RulesFile edited =
                RulesFile.parse(new PackedFile(file.installedName(), file.yaml().name(), content));
        return file.embedding().isEmpty()
                ? edited
                : WrappedRules.unwrap(edited).stream()
                        .filter(part -> part.installedName().equals(file.installedName()))
                        .findFirst()
                        .orElse(edited);
    }

    public RulesFiles insteadOf(RulesFiles rules) {
        RulesFiles each =
                RulesFiles.of(rules.files().stream().map(this::insteadOf).toList());
        List<String> names =
                each.files().stream().map(file -> file.yaml().name()).toList();
        return new RulesFiles(
                each.files(),
                each.requirements(),
                each.dependencies(),
                each.unreadable(),
                rules.joined().map(whole -> JoinedRules.of(whole.file().name(), each.files(), names)));
    }
}
