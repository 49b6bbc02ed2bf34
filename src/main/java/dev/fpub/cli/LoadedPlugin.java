package dev.fpub.cli;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Payload;
import dev.fpub.contents.ContentReader;
import dev.fpub.contents.Contents;
import dev.fpub.oci.Platform;
import dev.fpub.plugin.PluginInfo;
import dev.fpub.problem.Failure;
import dev.fpub.project.Component;
import dev.fpub.project.Project;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The one plugin that {@code fields} and {@code register} are about: a given file, or the project's. */
record LoadedPlugin(Contents contents, PluginInfo info, Optional<Component> component) {
    static LoadedPlugin find(@Nullable Path file, Project project, ProjectOptions options, Console console) {
        if (file != null) {
            Payload payload = Payload.read(
                    ArtifactType.PLUGIN, List.of(options.directory().resolve(file)), console);
            return of(
                    options.reading(true, any -> {}, console)
                            .plugin(List.of(new ContentReader.Input(payload, Optional.empty()))),
                    Optional.empty());
        }
        List<Component> plugins = project.plugins().isEmpty()
                ? List.of()
                : project.select(options.only()).stream()
                        .filter(component -> component.type() == ArtifactType.PLUGIN)
                        .toList();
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
}
