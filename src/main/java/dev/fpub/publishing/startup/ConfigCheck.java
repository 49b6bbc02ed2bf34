package dev.fpub.publishing.startup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.ConfigKeys;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.publishing.setup.Setting;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Finds the keys of falco.yaml that a release lacks, and the values that it exits on though they are not about rules. */
record ConfigCheck(Setting config, FalcoVersion release, Consumer<Finding> findings) {
    private static final List<String> OUTPUTS =
            List.of("stdout_output", "syslog_output", "file_output", "http_output", "program_output", "grpc_output");
    private static final Map<String, String> TARGETS =
            new TreeMap<>(Map.of("file_output", "filename", "http_output", "url", "program_output", "program"));
    private static final List<String> LOG_LEVELS =
            List.of("emergency", "alert", "critical", "error", "warning", "notice", "info", "debug");

    void run() {
        checkKeys(config, "");
        Setting level = config.get("log_level");
        if (level.isPresent() && !LOG_LEVELS.contains(level.text())) {
            refuse(level, "it has no log level '" + level.text() + "'", Spelling.hintOrList(level.text(), LOG_LEVELS));
        }
        if (OUTPUTS.stream().noneMatch(output -> has(output) && mayBeOn(config.get(output + ".enabled")))) {
            refuse(
                    config.get("stdout_output"),
                    "no output is enabled",
                    "Enable one, as in `stdout_output: {enabled: true}`.");
        }
        TARGETS.forEach((output, target) -> {
            if (config.get(output + ".enabled").isTrue()
                    && config.get(output + "." + target).text().isEmpty()) {
                refuse(config.get(output), output + " is enabled and has no " + target, "Give it one, or disable it.");
            }
        });
        Setting engine = config.get("engine.kind");
        if (engine.isPresent()
                && !engine.text().matches("nodriver|.*\\$\\{.*")
                && !ConfigKeys.isSection("engine." + engine.text(), release)) {
            refuse(engine, "it has no engine '" + engine.text() + "'", "Write modern_ebpf, kmod or nodriver.");
        }
    }

    private static boolean mayBeOn(Setting enabled) {
        return enabled.isTrue() || enabled.text().contains("${");
    }

    private boolean has(String key) {
        return ConfigKeys.having(key).contains(release);
    }

    private void checkKeys(Setting section, String prefix) {
        section.fields().forEach((name, value) -> {
            String key = prefix + name;
            if (ConfigKeys.isSection(key, release)) {
                checkKeys(value, key + ".");
            } else if (!has(key) && value.isWritten()) {
                findings.accept(FindingId.CONFIG_IGNORED.at(
                        value.location(),
                        "Falco " + release + " has no key '" + key + "', so this has no effect",
                        fix(key)));
            } else if (key.equals("rules_file")
                    && value.isWritten()
                    && !config.get("rules_files").isPresent()
                    && Feature.RULES_SCHEMA.having().contains(release)) {
                findings.accept(FindingId.RULES_DEPRECATED.at(
                        value.location(),
                        "rules_file still works, but is deprecated, and makes falco.yaml fail its schema",
                        "Rename it to rules_files."));
            }
        });
    }

    private String fix(String key) {
        List<FalcoVersion> having = ConfigKeys.having(key).list();
        if (!having.isEmpty()) {
            return having.get(0).position() > release.position()
                    ? "It came with Falco " + having.get(0) + ". Run that or a later one, or remove the key."
                    : "Remove it: Falco " + having.get(having.size() - 1) + " was the last to have it.";
        }
        return ConfigKeys.meant(key, release)
                .map(meant -> "Write '" + meant + "'.")
                .orElse("Remove it.");
    }

    private void refuse(Setting value, String reason, String fix) {
        findings.accept(FindingId.CONFIG_REFUSED.at(value.location(), "Falco exits, since " + reason, fix));
    }
}
