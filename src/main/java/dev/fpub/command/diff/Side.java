package dev.fpub.command.diff;

import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.publishing.remote.RulesLocator;
import java.util.List;
import java.util.Optional;

/**
 * One side of a comparison: rules or a plugin's answers, and the version if they are a release.
 *
 * @param relations empty for files, which say nothing of that
 * @param commit the one that it is of, which has its tests
 */
record Side(
        String label,
        Optional<Version> version,
        Optional<RulesFiles> rules,
        Optional<PluginInfo> plugin,
        Optional<Relations> relations,
        Optional<Revision> commit) {

    /**
     * What a release is installed with.
     *
     * @param base empty if it is not known
     * @param recordsFiles whether the base would have the files that it names, which an artifact's never does
     */
    record Relations(Optional<List<BaseRules>> base, boolean recordsFiles, List<Dependency> dependencies) {}

    Side with(Relations known) {
        return new Side(label, version, rules, plugin, Optional.of(known), commit);
    }

    Side at(Optional<Revision> known) {
        return new Side(label, version, rules, plugin, relations, known);
    }

    static Side of(String label, Optional<Version> version, RulesFiles rules) {
        RulesDiff.refuseTooLarge(
                rules.files().stream().mapToLong(file -> file.text().length()).sum());
        return new Side(
                label,
                version,
                Optional.of(RulesLocator.readable(rules)),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }

    static Side at(RulesAtRevision then, Optional<Version> version, Component rules) {
        return of(then.revision().toString(), version, then.of(rules))
                .with(new Relations(Optional.of(then.base(rules)), /* recordsFiles= */ true, then.dependsOn(rules)))
                .at(Optional.of(then.revision()));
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
                                .findFirst()),
                Optional.empty(),
                Optional.empty());
    }

    ArtifactType type() {
        return rules.isPresent() ? ArtifactType.RULESFILE : ArtifactType.PLUGIN;
    }
}
