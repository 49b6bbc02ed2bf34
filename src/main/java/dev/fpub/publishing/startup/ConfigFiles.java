package dev.fpub.publishing.startup;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.plugin.Variables;
import dev.fpub.publishing.setup.Disk;
import dev.fpub.publishing.setup.Setting;
import dev.fpub.publishing.setup.Setup;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Puts Falco's configuration together: its main file, then {@code config_files}, and then each {@code -o}. */
final class ConfigFiles {
    /** The keys whose values decide whether Falco starts, and which rules it runs. */
    private static final List<String> DECISIVE = List.of(
            "config_files",
            "rules_files",
            "rules_file",
            "priority",
            "rules",
            "rule_matching",
            "append_output",
            "base_syscalls",
            "load_plugins");

    private final Disk disk;
    private final Variables variables;
    private final Consumer<Finding> findings;
    private boolean isWhole = true;

    ConfigFiles(Disk disk, Variables variables, Consumer<Finding> findings) {
        this.disk = disk;
        this.variables = variables;
        this.findings = findings;
    }

    /** Whether fpub has seen all of the configuration. */
    boolean isWhole() {
        return isWhole;
    }

    Setting read(Arguments arguments, Location location) {
        Setting main = arguments.of("c").stream()
                .reduce((earlier, later) -> later)
                .orElse(Setting.ofData(Setup.CONFIG_FILE, location));
        Setting config = disk.file(main.text()).map(this::settings).orElseGet(() -> {
            unseen(new Cause(main.location(), "the files do not have " + main.text()));
            return Setting.ofData(
                    Map.of(
                            "rules_files",
                            List.of(Setup.DEFAULT_RULES, Setup.RULES_FOLDER),
                            "stdout_output",
                            Map.of("enabled", true)),
                    location);
        });
        Map<Boolean, List<Setting>> options = arguments.of("o").stream()
                .collect(Collectors.partitioningBy(option -> option.text().startsWith("config_files")));
        config = with(config, requireNonNull(options.get(true)));
        for (Setting entry : config.get("config_files").oneOrMany()) {
            String path = entry.get("path").textOr(entry.text());
            disk.unseenAt(path).ifPresent(this::unseen);
            for (String file : disk.folder(path).orElse(List.of(path))) {
                Optional<Setting> included = disk.file(file).map(this::settings);
                if (included.isPresent()) {
                    config =
                            merged(config, included.get(), entry.get("strategy").text());
                }
            }
        }
        return with(config, requireNonNull(options.get(false)));
    }

    private void unseen(Cause cause) {
        isWhole = false;
        findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(
                cause.location(),
                "fpub cannot see all of Falco's configuration, since " + cause.reason(),
                "Give fpub the ConfigMap that has it, or for a host its files, with --root DIR."));
    }

    private Setting settings(Disk.Entry entry) {
        if (entry instanceof Disk.Text text) {
            RulesFile file = text.first();
            file.syntaxError()
                    .ifPresent(error -> findings.accept(FindingId.CONFIG_REFUSED.at(
                            file.location(error.location().line()), error.message(), error.fix())));
        }
        return Disk.settings(entry).map(this::expanded).orElse(Setting.ofData(Map.of(), entry.location()));
    }

    /** A decisive value with a variable that fpub does not know is left out, and reported. Any other keeps its text. */
    private Setting expanded(Setting file) {
        Setting config = file;
        for (String key : DECISIVE) {
            Setting value = file.field(key);
            if (value.is(Setting.Shape.LIST)) {
                config = config.withField(
                        key,
                        value.withItems(value.items().stream()
                                .filter(item -> isKnown(key, item))
                                .toList()));
            } else if (!isKnown(key, value)) {
                config = config.withField(key, value.field(""));
            }
        }
        return config.replacing(text -> variables.unknownIn(text).isEmpty() ? variables.replacedIn(text) : text);
    }

    private boolean isKnown(String key, Setting value) {
        List<String> unknown = value.all()
                .flatMap(part -> variables.unknownIn(part.text()).stream())
                .distinct()
                .toList();
        if (!unknown.isEmpty()) {
            isWhole = false;
            findings.accept(FindingId.DEPLOYMENT_UNCHECKED.at(
                    value.location(),
                    "`" + key + "` uses the variable " + Words.list(unknown) + ", whose value fpub does not know",
                    "Write the value itself, or give the variable a plain value in Falco's environment."));
        }
        return unknown.isEmpty();
    }

    private Setting merged(Setting earlier, Setting included, String strategy) {
        Setting config = earlier;
        for (Map.Entry<String, Setting> field : included.fields().entrySet()) {
            Setting old = earlier.field(field.getKey());
            Setting value = field.getValue();
            if (field.getKey().equals("config_files")) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        value.location(),
                        "Falco exits, since only its main file may have config_files",
                        "Move the entries there."));
            } else if (!strategy.equals("add-only") || old.is(Setting.Shape.ABSENT)) {
                boolean appends = !strategy.equals("override") && value.is(Setting.Shape.LIST);
                config = config.withField(
                        field.getKey(),
                        appends ? value.withItems(old.plus(value.items()).items()) : value);
            }
        }
        return config;
    }

    private Setting with(Setting earlier, List<Setting> options) {
        Setting config = earlier;
        for (Setting option : options) {
            String[] parts = option.text().split("=", 2);
            if (parts.length < 2) {
                findings.accept(FindingId.CONFIG_REFUSED.at(
                        option.location(),
                        "Falco exits, since the option '" + option.text() + "' has no value",
                        "Write it as KEY=VALUE."));
            } else if (parts[0].matches("\\s.*")) {
                findings.accept(FindingId.CONFIG_IGNORED.at(
                        option.location(),
                        "Falco takes the space for a part of the key, so '"
                                + option.text().strip() + "' has no effect",
                        "Make -o and its option two items of the list."));
            } else if (parts[1].matches(".*\\$\\(\\w+\\).*")) {
                // Kubernetes puts a variable's value in place of $(NAME).
                config = withExpanded(
                        config, parts[0], option.saying(parts[1].replaceAll("\\$\\((\\w+)\\)", "\\${$1}")));
            } else {
                config = config.with(parts[0], value(option.saying(parts[1])));
            }
        }
        return config;
    }

    private Setting withExpanded(Setting config, String path, Setting value) {
        String key = path.replaceFirst("[.\\[].*", "");
        if (variables.unknownIn(value.text()).isEmpty()) {
            return config.with(path, value(value.replacing(variables::replacedIn)));
        }
        return DECISIVE.contains(key) && !isKnown(key, value) ? config : config.with(path, value);
    }

    /** Text in braces is a map. */
    private Setting value(Setting text) {
        if (!text.text().startsWith("{") || !text.text().endsWith("}")) {
            return text;
        }
        RulesFile parsed = RulesFile.parse(new PackedFile("", "", Content.of(text.text())));
        parsed.syntaxError()
                .ifPresent(error -> findings.accept(FindingId.CONFIG_REFUSED.at(
                        text.location(), "Falco exits on this option: " + error.message(), error.fix())));
        return Setting.of(parsed, parsed.yaml().mapping()).writtenAt(text);
    }
}
