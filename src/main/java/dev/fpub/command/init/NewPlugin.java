package dev.fpub.command.init;

import dev.fpub.base.files.RealPath;
import dev.fpub.base.files.Resources;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.project.ArtifactNames;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.project.PluginSources;
import dev.fpub.publishing.project.ProjectFile;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

/** The sources of a small Go plugin, from the templates in {@code plugin/}. */
public record NewPlugin(String name, Path folder) {
    private static final String README = "README.md";

    /** Go's keywords, and the names that Go or Falco gives a meaning of its own. */
    private static final Set<String> RESERVED = Set.of(
            ("break case chan const continue default defer else fallthrough for func go goto if import interface map package range"
                            + " return select struct switch type var main vendor internal syscall plugins static")
                    .split(" "));

    /** Throws unless the name suits Falco, a registry, Go and YAML. */
    public NewPlugin {
        String source = name.replace('-', '_');
        if (!name.matches("[a-z][a-z0-9]*([-_][a-z0-9]+)*") || name.length() > 64) {
            throw Failure.usage(
                    "'" + name + "' cannot be a plugin's name",
                    "Start with a letter, and use lower-case letters and digits, with single - or _ between them, as in ssh-log.");
        }
        if (RESERVED.contains(name)
                || !YamlText.terse(name).equals(name)
                || name.endsWith(ArtifactNames.RULES_SUFFIX)
                || BuiltIns.hasOwnPrefix(source + ".x")
                || KnownPlugins.named(name).isPresent()) {
            throw Failure.usage(
                    "the name '" + name + "' is taken, by Falco, one of its registered plugins, Go or YAML",
                    "Choose another, such as my-" + name.replace(ArtifactNames.RULES_SUFFIX, "") + ".");
        }
    }

    private String source() {
        return name.replace('-', '_');
    }

    /** Each file's path, and its template. */
    private Map<String, String> templates() {
        Map<String, String> files = new LinkedHashMap<>();
        Stream.of("Makefile", "go.mod", "go.sum").forEach(file -> files.put(file, file));
        files.put("plugin/main.go", "main.go");
        Stream.of("plugin.go", "source.go", "fields.go")
                .forEach(file -> files.put("pkg/" + source() + "/" + file, file));
        files.put(Conventions.RULES + "/" + source() + "_rules.yaml", "rules.yaml");
        files.put(TestFiles.USUAL_FOLDER + "/" + source() + ".yaml", "test.yaml");
        files.put(TestFiles.USUAL_FOLDER + "/sample.jsonl", "sample.jsonl");
        files.put(README, README);
        return files;
    }

    /** The keys of fpub.yaml that the sources do not show. */
    public Map<String, Object> settings() {
        return Map.of(
                "plugins",
                List.of(YamlText.mapping(
                        Map.entry("name", name),
                        Map.entry("init-config", Map.of("follow", false)),
                        Map.entry("open-params", TestFiles.USUAL_FOLDER + "/sample.jsonl"))));
    }

    /** Writes nothing unless the folder is free for all of it. Only a README that is there already is no obstacle. */
    public List<Path> write(Map<String, String> environment, Log log) {
        if (!PluginSources.below(RealPath.of(folder)).isEmpty()
                || !Conventions.plugin(folder).isEmpty()) {
            throw Failure.usage(
                    "this folder already has a plugin",
                    "Run `fpub init` without --plugin to set that one up, or start in an empty folder.");
        }
        Stream.concat(Stream.of(ProjectFile.NAME), templates().keySet().stream().filter(file -> !file.equals(README)))
                .flatMap(file -> Stream.iterate(Path.of(file), Objects::nonNull, Path::getParent)
                        .filter(part -> part.toString().equals(file) || !Files.isDirectory(folder.resolve(part))))
                .map(folder::resolve)
                .filter(path -> Files.exists(path, LinkOption.NOFOLLOW_LINKS))
                .findFirst()
                .ifPresent(taken -> {
                    throw Failure.usage(
                            taken + " exists, and a new plugin needs that name",
                            "Start in an empty folder, or move that file away.");
                });
        if (Checkout.topAbove(folder).isEmpty()) {
            Checkout.create(folder, environment);
            log.notice("this folder is now a git repository, since a plugin's version is its git tag");
        }
        List<Path> written = new ArrayList<>();
        templates()
                .forEach((file, template) -> Scaffold.create(
                                folder.resolve(file),
                                Resources.text("plugin/" + template + ".template")
                                        .replace("@name@", name)
                                        .replace("@source@", source()),
                                log)
                        .ifPresent(written::add));
        GitIgnore.add(folder, "*.so").ifPresent(written::add);
        return written;
    }
}
