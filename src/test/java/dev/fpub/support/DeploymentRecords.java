package dev.fpub.support;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.tasks.Lazy;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.YamlText;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** What the real helm, falcoctl and Falco did with some values, and a layout with the artifacts that their registry held. */
public final class DeploymentRecords {
    private static final Lazy<Path> LAYOUT = new Lazy<>(DeploymentRecords::publish);

    /** {@code enabled} is sorted, and empty if Falco did not start. */
    public record Case(
            String name,
            List<String> values,
            boolean starts,
            String stoppedBy,
            boolean passesSchema,
            List<String> enabled) {
        /** Writes the values, and returns their files in order. */
        public List<Path> write(Path folder) {
            return IntStream.range(0, values.size())
                    .mapToObj(i -> Samples.write(folder.resolve("values-" + i + ".yaml"), values.get(i)))
                    .toList();
        }

        @Override
        public String toString() {
            return name;
        }
    }

    private DeploymentRecords() {}

    public static List<Case> all() {
        return Samples.text(Samples.shared("FPUB_FALCO_CASES").resolve("deployments.jsonl"))
                .lines()
                .map(line -> Json.parse(line).orElseThrow())
                .map(json -> new Case(
                        json.get("name").text(),
                        Run.texts(json.get("values")),
                        json.get("starts").isTrue(),
                        json.get("stopped by").text(),
                        json.get("schema").isTrue(),
                        Run.texts(json.get("enabled"))))
                .toList();
    }

    public static Path layout() {
        Samples.shared("FPUB_CORPUS");
        return LAYOUT.get();
    }

    /** The names of the rules that {@code fpub rules} calls enabled, sorted. */
    public static List<String> enabled(Run listing) {
        return listing.ok().json().get("rules").items().stream()
                .filter(rule -> rule.get("enabled").isTrue())
                .map(rule -> rule.get("name").text())
                .sorted()
                .toList();
    }

    private static Path publish() {
        Path layout = Shell.SCRATCH.resolve("official-layout");
        Path corpus = Samples.shared("FPUB_CORPUS").resolve("rules");
        for (String version : List.of("3.2.0", "4.0.0", "5.0.0", "5.1.0")) {
            push(
                    layout,
                    "rules/falco-rules",
                    corpus.resolve("official/falco-rules/" + version + "/falco_rules.yaml"),
                    version,
                    "--dependencies listed");
        }
        push(layout, "rules/falco-incubating-rules", incubating(), "6.0.1", "");
        push(
                layout,
                "plugins/ruleset/k8saudit",
                corpus.resolve("official-plugins/k8saudit/k8s_audit_rules.yaml"),
                "0.18.0",
                "--name k8saudit-rules");
        return layout;
    }

    /** The corpus lacks the incubating rules, so these stand in: a rule for each name that installing them added. */
    private static Path incubating() {
        Map<String, List<String>> enabled = all().stream().collect(Collectors.toMap(Case::name, Case::enabled));
        List<String> names = new ArrayList<>(enabled.get("incubating rules, installed and loaded"));
        names.removeAll(enabled.get("the chart's defaults"));
        names.add("Launch Privileged Container");
        return Samples.write(
                Shell.SCRATCH.resolve("incubating/falco-incubating_rules.yaml"),
                names.stream()
                        .map(name -> "- {rule: " + YamlText.flow(name)
                                + ", desc: d, condition: evt.type = open and fd.num = " + names.indexOf(name)
                                + ", output: o, priority: NOTICE}\n")
                        .collect(joining()));
    }

    private static void push(Path layout, String path, Path file, String version, String more) {
        Fpub.fpub(
                        "push ghcr.io/falcosecurity/" + path,
                        file,
                        "--type rulesfile --version",
                        version,
                        "--layout",
                        layout,
                        more)
                .ok();
    }
}
