package dev.fpub.publishing.project;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Version;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * An item of {@code deployments} in fpub.yaml.
 *
 * @param values the files that describe it, in the order in which Helm gets them
 * @param root the folder that stands for {@code /}, if it is a host
 */
public record DeploymentSpec(
        String name, List<String> values, Optional<String> chart, Optional<String> root, Location location) {
    static final List<String> KEYS = List.of("name", "values", "chart", "root");

    static List<DeploymentSpec> read(Section top) {
        List<DeploymentSpec> specs = new ArrayList<>();
        for (Section item : top.sections("deployments", KEYS)) {
            DeploymentSpec spec = new DeploymentSpec(
                    item.text("name").orElse(""),
                    item.values("values", Function.identity()),
                    item.value("chart", DeploymentSpec::checkedChart),
                    item.text("root"),
                    item.location());
            if (!spec.name.matches("\\w[\\w.-]*") || spec.values.isEmpty()) {
                throw Failure.usage(
                        item.location(),
                        "a deployment needs a name of letters, digits and '-', and its files",
                        "Write it as in `- {name: prod, values: [deploy/prod.yaml]}`.");
            }
            if (specs.stream().anyMatch(other -> other.name.equals(spec.name))) {
                throw Failure.usage(item.location(), "two deployments are named " + spec.name, "Rename one.");
            }
            specs.add(spec);
        }
        return specs;
    }

    public static String checkedChart(String text) {
        if (Version.tolerant(text.replaceFirst("(\\.[x*])+$", "")).isEmpty()) {
            throw Failure.usage(
                    "'" + text + "' is no version of Falco's chart",
                    "Write one such as 8.0.5, as `helm list` shows it.");
        }
        return text;
    }
}
