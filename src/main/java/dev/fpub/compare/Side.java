package dev.fpub.compare;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Version;
import dev.fpub.contents.RulesLocator;
import dev.fpub.diff.RulesDiff;
import dev.fpub.plugin.Binary;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.rules.Rules;
import java.util.List;
import java.util.Optional;

/** One side of a comparison: rules or a plugin's answers, and the version if they are a release. */
record Side(String label, Optional<Version> version, Optional<Rules> rules, Optional<PluginInfo> plugin) {

    static Side of(String label, Optional<Version> version, Rules rules) {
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
