package dev.fpub.command.diff;

import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.contents.RulesLocator;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;
import java.util.Optional;

/** One side of a comparison: rules or a plugin's answers, and the version if they are a release. */
record Side(String label, Optional<Version> version, Optional<RulesFiles> rules, Optional<PluginInfo> plugin) {

    static Side of(String label, Optional<Version> version, RulesFiles rules) {
        RulesDiff.refuseTooLarge(
                rules.files().stream().mapToLong(file -> file.text().length()).sum());
        return new Side(label, version, Optional.of(RulesLocator.readable(rules)), Optional.empty());
    }

    /** Its answers are empty if the plugin cannot be loaded here and they are not constants. */
    static Side of(String label, Optional<Version> version, List<Binary> builds) {
        return new Side(
                label,
                version,
                Optional.empty(),
                Binary.infoOf(builds)
                        .or(() -> builds.stream()
                                .flatMap(build -> build.answers(PluginInfo.GETTERS).stream())
                                .findFirst()));
    }

    ArtifactType type() {
        return rules.isPresent() ? ArtifactType.RULESFILE : ArtifactType.PLUGIN;
    }
}
