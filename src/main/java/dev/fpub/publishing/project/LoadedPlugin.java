package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.PluginCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The one plugin that {@code fields} and {@code register} are about: a given file, or the project's. */
public record LoadedPlugin(Contents contents, PluginInfo info, Optional<Component> component) {
    public static LoadedPlugin ofFile(Path file, ContentReader reader) {
        return of(reader.plugin(file), Optional.empty());
    }

    public static LoadedPlugin ofProject(Project project, List<String> only) {
        List<Component> plugins = project.select(only, ArtifactType.PLUGIN);
        if (plugins.size() != 1) {
            throw Failure.usage(
                    "one plugin is needed, but the project has " + plugins.size(),
                    "Build it, give its file, or choose one with --only NAME.");
        }
        return of(plugins.get(0).contents(), Optional.of(plugins.get(0)));
    }

    private static LoadedPlugin of(Contents contents, Optional<Component> component) {
        PluginInfo info = contents.info()
                .orElseThrow(() -> contents.binaries().stream()
                        .flatMap(binary -> binary.loadFindings().stream())
                        .findFirst()
                        .map(Failure::of)
                        .orElseGet(() -> Failure.refused(
                                contents.location().prefix() + "the plugin must be loaded for this, and was not",
                                "Give a build for " + Platform.host()
                                        + " that exports the plugin_* symbols, without --no-load.")));
        return new LoadedPlugin(contents, info, component);
    }

    /** The plugin's faults on its own, apart from any release. */
    public List<Finding> findings() {
        return new PluginCheck(contents, PluginClaims.NONE).findings();
    }

    /** Throws if the plugin's list of fields cannot be read. */
    public List<PluginInfo.Field> fields() {
        findings().stream()
                .filter(finding -> finding.id() == FindingId.PLUGIN_BAD_FIELDS)
                .findFirst()
                .ifPresent(finding -> {
                    throw Failure.of(finding);
                });
        return info.fields();
    }
}
