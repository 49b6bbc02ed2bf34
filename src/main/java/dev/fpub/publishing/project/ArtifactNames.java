package dev.fpub.publishing.project;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.version.Dependency;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Names the artifacts that fpub.yaml does not name. */
public record ArtifactNames(Project project) {
    public static final String RULES_SUFFIX = "-rules";
    private static final String INIT = "Run `fpub init`, or name it in fpub.yaml.";
    private static final Pattern LIBRARY = Pattern.compile("(?:.*/)?lib([a-z][a-z0-9_-]*)\\.so");

    /** The name to publish under. Throws if it cannot be known, as for a plugin that is not built. */
    String of(Component component) {
        if (component.type() == ArtifactType.RULESFILE) {
            return project.pluginOf(component)
                    .map(plugin -> plugin.name() + RULES_SUFFIX)
                    .orElseGet(() -> rulesInIndex(component));
        }
        return listed(component).orElseGet(() -> reported(component.contents()));
    }

    /** The name, or for want of a build the best guess. It serves to sort artifacts, and is never published. */
    String likely(Component component) {
        if (component.type() == ArtifactType.RULESFILE) {
            return project.pluginOf(component)
                    .map(plugin -> plugin.likelyName() + RULES_SUFFIX)
                    .orElseGet(component::name);
        }
        return component.isBuilt()
                ? component.name()
                : listed(component)
                        .or(() -> hinted(component.spec()))
                        .orElseGet(() -> project.plugins().size() == 1
                                ? PluginSources.likelyName(RealPath.of(project.root()
                                        .resolve(Build.of(component, project).folder())))
                                : "plugin-" + (project.plugins().indexOf(component) + 1));
    }

    /** The index's name for a plugin that is not built: the one that its files suggest, or the only one. */
    private Optional<String> listed(Component plugin) {
        if (plugin.isBuilt()) {
            return Optional.empty();
        }
        List<String> names =
                project.entries(ArtifactType.PLUGIN).stream().map(Entry::name).toList();
        return hinted(plugin.spec())
                .filter(names::contains)
                .or(() -> names.stream()
                        .findFirst()
                        .filter(only -> names.size() == 1 && project.plugins().size() == 1));
    }

    private static Optional<String> hinted(ArtifactSpec spec) {
        return Stream.concat(
                        spec.inputs().installAs().stream(),
                        spec.inputs().files().stream().map(ArtifactSpec.Source::glob))
                .map(LIBRARY::matcher)
                .filter(Matcher::matches)
                .map(library -> library.group(1))
                .findFirst();
    }

    /** If the plugin reports a name that cannot be used, the file's name stands in, and its check reports the fault. */
    private static String reported(Contents contents) {
        return contents.info().map(PluginInfo::name).filter(Dependency::isName).orElseGet(() -> {
            String stem = contents.binaries()
                    .get(0)
                    .file()
                    .name()
                    .replaceFirst("^lib", "")
                    .replaceFirst("([-_.]linux)?([-_.](amd64|arm64|x86_64|aarch64))?\\.so$", "");
            if (!Dependency.isName(stem)) {
                throw Failure.refused(
                        contents.location().prefix() + "neither the plugin nor its file gives a valid name",
                        "Use lower-case letters, digits, '-' and '_'. " + INIT);
            }
            return stem;
        });
    }

    private String rulesInIndex(Component rules) {
        List<Entry> entries = project.entries(ArtifactType.RULESFILE);
        if (entries.size() != 1) {
            throw Failure.usage(
                    rules.spec().location(),
                    "the rules have no name: there is no single plugin to name them after, and " + project.indexFile()
                            + " has " + entries.size() + " rulesfiles",
                    "Build the plugin if there is one. " + INIT);
        }
        return entries.get(0).name();
    }
}
