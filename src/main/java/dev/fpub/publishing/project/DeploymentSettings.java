package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.publishing.plugin.InitConfig;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Which Falco rules are for, and what is loaded with them, as flags or fpub.yaml say.
 *
 * @param base files, folders and references; an empty list says that the rules stand alone
 * @param matchesAll whether Falco is run with {@code rule_matching: all}
 */
public record DeploymentSettings(
        FalcoChoice falco, Optional<List<String>> base, List<PluginFile> pluginFiles, boolean matchesAll) {
    /** Another plugin's library, and what it is started with. */
    public record PluginFile(String path, Optional<InitConfig> initConfig) {}

    public static final DeploymentSettings NONE =
            new DeploymentSettings(FalcoChoice.NONE, Optional.empty(), List.of(), /* matchesAll= */ false);

    static final List<String> KEYS = List.of("falco", "base", "plugin-files");

    static DeploymentSettings read(Section section) {
        return new DeploymentSettings(
                FalcoChoice.all(section.values("falco", FalcoChoice::parse)),
                Optional.of(section.values("base", Function.identity()))
                        .filter(names -> section.node().get("base").isPresent()),
                section.node().get("plugin-files").oneOrMany().stream()
                        .map(item -> pluginFile(item, section))
                        .toList(),
                section.value("rule-matching", DeploymentSettings::isAll).orElse(false));
    }

    private static PluginFile pluginFile(Yaml item, Section parent) {
        if (!(item instanceof Yaml.Mapping)) {
            return new PluginFile(parent.scalar("plugin-files", item, Function.identity()), Optional.empty());
        }
        Section section = Section.of(item, parent.file(), List.of("file", "init-config"));
        return new PluginFile(
                section.text("file")
                        .orElseThrow(() -> Failure.usage(
                                section.location(), "this item of plugin-files names no file", "Add `file: PATH`.")),
                section.initConfig());
    }

    private static boolean isAll(String matching) {
        if (!matching.equals("first") && !matching.equals("all")) {
            throw Failure.usage(
                    "rule-matching is '" + matching + "'",
                    "Write first or all, as rule_matching has it in your falco.yaml.");
        }
        return matching.equals("all");
    }

    /** These settings, and the fallback's where these say nothing. Plugins add up. */
    public DeploymentSettings or(DeploymentSettings fallback) {
        return new DeploymentSettings(
                falco.or(fallback.falco),
                base.or(fallback::base),
                Stream.concat(pluginFiles.stream(), fallback.pluginFiles.stream())
                        .distinct()
                        .toList(),
                matchesAll || fallback.matchesAll);
    }
}
