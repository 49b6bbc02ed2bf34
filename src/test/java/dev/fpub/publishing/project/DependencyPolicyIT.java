package dev.fpub.publishing.project;

import static dev.fpub.support.Fpub.fpub;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.version.Dependency;
import dev.fpub.support.Loads;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DependencyPolicyIT {
    private static final String DECLARING = Samples.RULES
            + "- required_plugin_versions: [{name: demo, version: 1.0.0}, {name: json, version: 0.7.0}]\n";
    private static final String ON_CONTAINER =
            "- required_engine_version: 0.50.0\n- required_plugin_versions: [{name: container, version: 0.4.0}, {name: json, version: 0.7.0}]\n"
                    + Loads.rule("evt.type = open");

    @TempDir
    Path folder;

    private String dependencies(String reference) {
        return fpub("inspect --format json --layout out -C", folder, reference)
                .ok()
                .json()
                .get("dependencies")
                .items()
                .stream()
                .map(Dependency::of)
                .map(Dependency::toString)
                .collect(joining(" "));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            derived  |                                                      | demo-rules:1.2.0 | demo:1.2.0 json:0.7.0
            derived  | depends-on-plugin: false                             | demo-rules:1.2.0 | json:0.7.0
            derived  | depends-on-plugin: false, depends-on: [demo:1.1.0]   | demo-rules:1.2.0 | json:0.7.0 demo:1.1.0
            declared | depends-on: [other:2.0.0]                            | ''               | demo:1.0.0 json:0.7.0 other:2.0.0
            listed   | depends-on: [other:2.0.0]                            | ''               | other:2.0.0
            derived  | dependencies: listed                                 | demo-rules:1.2.0 | ''
            """)
    void aProjectPublishesWhatItsPolicySays(String policy, String keys, String ofPlugin, String ofRules) {
        Repo.guide(folder, "1.2.0")
                .write("rules/demo_rules.yaml", DECLARING)
                .write(
                        "fpub.yaml",
                        "registry: r.example\ndependencies: " + policy + "\nrulesfiles: [{"
                                + requireNonNullElse(keys, "") + "}]")
                .commit()
                .tag("1.2.0")
                .fpub("push --layout out --ignore dependency-missing")
                .ok();
        assertThat(dependencies("demo")).isEqualTo(ofPlugin);
        assertThat(dependencies("demo-rules")).isEqualTo(ofRules);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
                                                      | json:0.7.0                             | false
            --dependencies declared -d other:2.0.0    | container:0.4.0 json:0.7.0 other:2.0.0 | true
            --dependencies listed -d other:2.0.0      | other:2.0.0                            | false
            --dependencies listed                     | ''                                     | false
            """)
    void givenFilesTakeAFlagAndAShippedPluginWarns(String flags, String expected, boolean warns) {
        Run push = fpub(
                        "push r.example/a --type rulesfile --version 1.0.0 --layout out --format json -C",
                        folder,
                        Samples.write(folder.resolve("a.yaml"), ON_CONTAINER),
                        requireNonNullElse(flags, ""))
                .ok();
        assertThat(dependencies("r.example/a")).isEqualTo(expected);
        assertThat(push.findings()).isEqualTo(warns ? List.of("warning dependency-shipped") : List.of());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            depends-on: []                                  | `depends-on: []` removes no dependency
            requires: []                                    | `requires: []` removes no requirement
            dependencies: declared, depends-on-plugin: true | `depends-on-plugin` has no effect with `dependencies: declared`
            depends-on: [json:0.6.0]                        | a higher version is stated too
            """)
    void noSettingIsIgnoredInSilence(String keys, String notice) {
        Repo.guide(folder, "1.0.0")
                .write("rules/demo_rules.yaml", DECLARING)
                .write("fpub.yaml", "rulesfiles: [{" + keys + "}]")
                .fpub("check")
                .ok()
                .says("fpub.yaml:1: ", notice);
    }

    @Test
    void initLeavesAShippedPluginOutOfANewProject() {
        Repo repo = Repo.empty(folder).write("rules/a.yaml", ON_CONTAINER);
        repo.fpub("init --name a --registry r.example --layout out").ok();
        repo.commit().fpub("push --version 1.0.0 --layout out").ok();
        assertThat(dependencies("a")).isEqualTo("json:0.7.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--dependencies listed", "--dependencies listed -d other:1.0.0|another:2.0.0"})
    void initKeepsAPublishedConfigSoThatItsReleaseCanBeRunAgain(String flags) {
        Repo repo = Repo.empty(folder).write(".gitignore", "out\n").write("rules/a.yaml", ON_CONTAINER);
        repo.fpub(
                        "push r.example/ruleset/a rules/a.yaml --type rulesfile --version 1.0.0 --layout out --index index.yaml",
                        flags)
                .ok();
        repo.fpub("init --layout out").ok();
        assertThat(repo.commit()
                        .tag("1.0.0")
                        .fpub("push --layout out --format json")
                        .ok()
                        .each("changed"))
                .containsExactly("false");
    }
}
