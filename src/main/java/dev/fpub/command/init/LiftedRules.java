package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.WrappedRules;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.project.Conventions;
import dev.fpub.publishing.remote.RulesLocator;
import dev.fpub.publishing.setup.Chart;
import dev.fpub.publishing.setup.Setup;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Takes the rules out of Helm values or Kubernetes resources, as files for {@code rules/}. */
public record LiftedRules(Map<Path, String> files, Map<String, Object> settings) {
    /** For a project that has its rules already. */
    public static final LiftedRules NONE = new LiftedRules(Map.of(), Map.of());

    /** Throws if the file is neither a deployment nor holds rules, or if one of the project's would be overwritten. */
    public static LiftedRules from(String name, Setups setups, Log log) {
        Path root = setups.tree().directory();
        RulesFile file = name.equals(RulesLocator.STANDARD_INPUT)
                ? setups.deployments().bases().locator().local(name).get(0)
                : RulesFile.parse(PackedFile.of(root.resolve(name)));
        String origin = file.yaml().name();
        List<WrappedRules> parts = WrappedRules.in(file);
        List<Setup> described =
                setups.among(List.of(setups.tree().source(file))).setups();
        if (!parts.isEmpty() || described.isEmpty()) {
            RulesLocator.readable(RulesFiles.of(WrappedRules.unwrap(file)));
        }
        if (parts.isEmpty() && described.isEmpty()) {
            throw Failure.usage(
                    Location.of(origin), "this is a rules file already", "Copy it into rules/, and run `fpub init`.");
        }
        file.decoded().rewritable(origin);
        List<String> names = parts.stream().map(LiftedRules::name).toList();
        // The files of rules/ are loaded by name, so they get numbers if that is not the order that Falco had.
        boolean isNumbered = !names.equals(names.stream().distinct().sorted().toList());
        Map<Path, String> files = new LinkedHashMap<>();
        for (int i = 0; i < parts.size(); i++) {
            Path path = root.resolve(Conventions.RULES)
                    .resolve((isNumbered ? String.format(Locale.ROOT, "%03d-", i + 1) : "") + names.get(i));
            String text = text(parts.get(i));
            if (SharedFile.read(path)
                    .filter(bytes -> !Arrays.equals(bytes, text.getBytes(UTF_8)))
                    .isPresent()) {
                throw Failure.refused(
                        path + " exists, and has other rules than " + origin,
                        "Move it away, or run `fpub init` without --from. Nothing was written.");
            }
            files.put(path, text);
        }
        parts.stream()
                .filter(WrappedRules::isLeftOut)
                .forEach(part -> log.notice(part.file().installedName()
                        + " is lifted too, though falco.rules_files did not have Falco load it"));
        Map<String, Object> settings = new LinkedHashMap<>();
        if (parts.isEmpty() && !Conventions.hasRules(root)) {
            settings.put("rulesfiles", List.of());
        } else {
            described.stream().findFirst().ifPresent(setup -> settings.putAll(new DeployedBase(setup, log).settings()));
            if (!settings.containsKey("base")) {
                log.notice("the file does not say which rules are loaded first; if Falco's own are, add `base: ["
                        + Chart.newest().rules() + "]` to fpub.yaml");
            }
        }
        if (described.size() == 1 && !name.equals(RulesLocator.STANDARD_INPUT)) {
            settings.put(
                    "deployments",
                    List.of(YamlText.mapping(
                            Map.entry("name", deploymentName(file)), Map.entry("values", List.of(name)))));
        } else if (!described.isEmpty()) {
            log.notice(
                    "to have the other settings guard your releases, save each Falco's in a file, and name that under `deployments` in fpub.yaml");
        }
        return new LiftedRules(files, settings);
    }

    /** Such as "prod" for values-prod.yaml. */
    private static String deploymentName(RulesFile file) {
        String stem = file.installedName()
                .replaceAll("(?i)\\.ya?ml$|values|falco|helmrelease", "")
                .replaceAll("\\W+", "-")
                .replaceAll("^-|-$", "");
        return stem.isEmpty() ? "main" : stem;
    }

    /** Returns the files that were not there yet. */
    public List<Path> write() {
        return files.keySet().stream()
                .filter(path -> AtomicFile.create(path, Content.of(requireNonNull(files.get(path)))))
                .toList();
    }

    private static String name(WrappedRules part) {
        return part.file()
                        .installedName()
                        .replaceFirst("(?i)\\.ya?ml$", "")
                        .replaceAll("[^\\w.-]|\\.(?=\\.|$)|^\\.", "_")
                + (part.file().installedName().endsWith(".yml") ? ".yml" : ".yaml");
    }

    /** The rules as they are written, below the comments that stand above their key. */
    private static String text(WrappedRules part) {
        List<String> outer = part.wrapper().file().text().lines().toList();
        Yaml.Field entry = part.entry();
        int first = entry.line() - 1;
        while (first > 0 && outer.get(first - 1).matches(" {0," + entry.column() + "}#.*")) {
            first--;
        }
        String comments = outer.subList(first, entry.line() - 1).stream()
                .map(line -> line.strip() + "\n")
                .collect(joining());
        if (entry.value() instanceof Yaml.Scalar) {
            return comments + part.file().yaml().endedByNewline(part.file().text());
        }
        // A list keeps its lines too, unless they read otherwise on their own, as with an alias.
        String lines =
                String.join("\n", outer.subList(entry.line(), entry.lastLine())).stripIndent() + "\n";
        boolean readsAlike = RulesFile.parse(new PackedFile("", "", Content.of(lines))).yaml().documents().stream()
                .map(Yaml::data)
                .toList()
                .equals(List.of(entry.value().data()));
        return comments + (readsAlike ? lines : new String(part.file().content().readDocument(), UTF_8));
    }
}
