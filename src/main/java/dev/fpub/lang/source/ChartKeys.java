package dev.fpub.lang.source;

import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.ConfigKeys;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Tells the values of Falco's Helm chart from other YAML, by their keys. */
public final class ChartKeys {
    public static final String CUSTOM_RULES = "customRules";

    /** Other charts seldom have these at the top. */
    private static final List<String> TELLING =
            List.of(CUSTOM_RULES, "falcoctl", "driver", "collectors", "tty", "controller", "extra", "mounts");

    public static final List<String> ALL = Stream.concat(
                    TELLING.stream(),
                    Stream.of(
                            "affinity",
                            "certs",
                            "containerSecurityContext",
                            "falco",
                            "falco-talon",
                            "falcoHostnameEnv",
                            "falcosidekick",
                            "falcotalon",
                            "fullnameOverride",
                            "global",
                            "grafana",
                            "healthChecks",
                            "image",
                            "imagePullSecrets",
                            "k8s-metacollector",
                            "metrics",
                            "nameOverride",
                            "namespaceOverride",
                            "nodeSelector",
                            "podAnnotations",
                            "podHostname",
                            "podLabels",
                            "podPriorityClassName",
                            "podSecurityContext",
                            "rbac",
                            "resources",
                            "responseActions",
                            "scc",
                            "serviceAccount",
                            "serviceMonitor",
                            "services",
                            "tolerations"))
            .toList();

    private ChartKeys() {}

    public static boolean areValues(Yaml document) {
        return subchart(document).isPresent()
                || document.fields().keySet().stream()
                        .anyMatch(key -> isOfChart(key) || Spelling.isWithin(2, key, CUSTOM_RULES));
    }

    /** In a chart that has Falco's as a dependency, the values are under that one's name or alias, which this gives. */
    public static Optional<String> subchart(Yaml values) {
        if (TELLING.stream().anyMatch(values.fields()::containsKey)) {
            return Optional.empty();
        }
        return values.fields().values().stream()
                .filter(field -> {
                    Set<String> keys = field.value().fields().keySet();
                    return field.key().equals("falco")
                            ? keys.stream().anyMatch(ChartKeys::isOfChart)
                                    && keys.stream()
                                            .allMatch(key -> ALL.contains(key)
                                                    || ConfigKeys.having(key).isEmpty())
                            : !ALL.contains(field.key())
                                    && Stream.of(CUSTOM_RULES, "falcoctl", "falco")
                                            .anyMatch(keys::contains);
                })
                .map(Yaml.Field::key)
                .findFirst();
    }

    /** falco.yaml has {@code metrics} too. */
    private static boolean isOfChart(String key) {
        return ALL.contains(key) && ConfigKeys.having(key).isEmpty();
    }
}
