package dev.fpub.publishing.setup;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.ConfigKeys;
import dev.fpub.lang.source.ChartKeys;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds the values on which Helm stops, and those that it passes over. */
record ValuesCheck(Setting values, Chart chart, Consumer<Finding> findings) {
    /** The chart's templates read keys below each of these. */
    private static final List<String> NEEDED_MAPS = List.of(
            "image",
            "serviceAccount",
            "rbac",
            "scc",
            "healthChecks",
            "controller",
            "mounts",
            "driver",
            "collectors",
            "collectors.kubernetes",
            "extra",
            "certs",
            "falco",
            "falco.webserver",
            "falcoctl",
            "falcoctl.artifact",
            "falcoctl.artifact.install",
            "falcoctl.artifact.follow",
            "falcoctl.config",
            "falcoctl.config.artifact");

    private static final List<String> GONE_IN_9 =
            List.of("driver.ebpf", "driver.gvisor", "falco.grpc", "falco.grpc_output");

    /** Returns whether the chart's templates can read the values at all. */
    boolean run() {
        values.fields().forEach(this::checkTopKey);
        checkMisplaced();
        checkDriver();
        checkCustomRules();
        Setting kind = values.get("controller.kind");
        if (values.get("controller").isPresent()
                && !List.of("daemonset", "deployment").contains(kind.text())) {
            refuse(
                    kind,
                    "the chart makes no pod for controller.kind '" + kind.text() + "'",
                    "Write daemonset or deployment, in lower case.");
        }
        if (values.get("extra.args").is(Setting.Shape.TEXT)) {
            needsList("extra.args");
        }
        List<String> broken = Stream.concat(
                        NEEDED_MAPS.stream(),
                        chart.isAtLeast("9.0.0")
                                ? Stream.of("metrics", "grafana", "serviceMonitor")
                                : Stream.of("falco.grpc"))
                .filter(path -> !values.get(path).is(Setting.Shape.MAP)
                        && !values.get(path).is(Setting.Shape.ABSENT))
                .toList();
        broken.forEach(path -> refuse(
                values.get(path),
                "Helm stops, since " + path + " has no keys, and so removes the chart's own",
                "Remove the line, or write `{}` after it."));
        return broken.isEmpty();
    }

    /** For a list that the chart appends to. */
    void needsList(String path) {
        if (!values.get(path).is(Setting.Shape.LIST)) {
            refuse(
                    values.get(path),
                    "Helm stops, since " + path + " is not a list",
                    "Write a list, such as `[]`, or remove the key.");
        }
    }

    private void checkTopKey(String key, Setting value) {
        if (ChartKeys.ALL.contains(key)) {
            return;
        }
        Optional<String> fix = ConfigKeys.having(key).isEmpty()
                ? ChartKeys.ALL.stream()
                        .filter(known -> Spelling.isWithin(known.length() < 8 ? 1 : 2, key, known))
                        .findFirst()
                        .map(known -> "Did you mean '" + known + "'?")
                : Optional.of("It is a key of falco.yaml, so move it under `falco`.");
        fix.ifPresent(advice -> ignore(value, "the chart has no key '" + key + "', so Helm passes over it", advice));
    }

    private void checkMisplaced() {
        values.get("falco").fields().forEach((key, value) -> {
            if (isMisplaced(key)) {
                ignore(
                        value,
                        "'" + key + "' is under `falco`, where it becomes a key of falco.yaml that has no effect",
                        "Move it to the top of the values, beside `falco`.");
            }
        });
        for (String verb : List.of("install", "follow")) {
            Setting references = values.get("falcoctl.artifact." + verb + ".refs");
            if (references.isPresent()) {
                ignore(
                        references,
                        "the chart has no falcoctl.artifact." + verb + ".refs, so falcoctl never gets these",
                        "Move them to falcoctl.config.artifact." + verb + ".refs.");
            }
        }
    }

    /** Whether a key under {@code falco} is one of the chart's own. The chart does read podHostname there. */
    static boolean isMisplaced(String key) {
        return ChartKeys.ALL.contains(key) && ConfigKeys.having(key).isEmpty() && !key.equals("podHostname");
    }

    private void checkDriver() {
        boolean isNine = chart.isAtLeast("9.0.0");
        GONE_IN_9.stream()
                .filter(path -> isNine && !values.get(path).is(Setting.Shape.ABSENT))
                .forEach(path -> refuse(
                        values.get(path),
                        "the chart " + chart + " refuses " + path + ", which Falco 0.44 has dropped",
                        "Remove the key."));
        Setting kind = values.get("driver.kind");
        boolean isDropped = List.of("ebpf", "gvisor").contains(kind.text());
        boolean isKnown =
                List.of("auto", "modern_ebpf", "modern-bpf", "kmod", "module").contains(kind.text());
        if (isDropped ? isNine : !isKnown && values.get("driver.enabled").isTruthy()) {
            refuse(
                    kind,
                    "the chart " + chart + " refuses driver.kind '" + kind.text() + "'",
                    "Write auto, modern_ebpf or kmod.");
        }
    }

    private void checkCustomRules() {
        Setting rules = values.get(ChartKeys.CUSTOM_RULES);
        if (rules.isTruthy() && !rules.is(Setting.Shape.MAP)) {
            refuse(
                    rules,
                    "customRules does not give each file a name, so Falco gets none of it",
                    "Write a file's name, such as `team.yaml: |-`, and its rules below that.");
        }
        rules.fields().forEach((name, text) -> {
            if (text.node().filter(node -> node.yaml().data() instanceof String).isEmpty()) {
                findings.accept(FindingId.RULES_INVALID_YAML.at(
                        text.location(),
                        "the chart takes the rules of " + name + " only as text, so Helm stops",
                        text.isPresent()
                                ? "Write '|-' after the colon."
                                : "Remove the key. To empty a file that other values give, write ''."));
            } else if (!name.matches("[\\w.-]+")) {
                refuse(
                        text,
                        "Kubernetes refuses '" + name + "' as the name of a ConfigMap's file",
                        "Use only letters, digits, '-', '_' and '.'.");
            }
        });
    }

    void refuse(Setting value, String message, String fix) {
        findings.accept(FindingId.HELM_REFUSES.at(value.location(), message, fix));
    }

    private void ignore(Setting value, String message, String fix) {
        findings.accept(FindingId.VALUES_IGNORED.at(value.location(), message, fix));
    }
}
