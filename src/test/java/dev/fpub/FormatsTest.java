package dev.fpub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.app.cli.Commands;
import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.support.PemKeys;
import dev.fpub.support.RecordedProject;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import picocli.CommandLine.Model.CommandSpec;

/** Whether today's fpub reads all that each format version wrote, and offers all that it offered. */
class FormatsTest {
    private static final List<Integer> FORMATS = List.of(1, 2, 3);

    /** Members that hold sentences, which a release may reword. */
    private static final Set<String> PROSE = Set.of("message", "fix", "reason", "description", "byHand");

    /** Lists to which a release may add. */
    private static final Set<String> GROWING = Set.of("findings", "enum", "anyOf");

    @TempDir
    Path folder;

    private static List<String> lines(int format, String record) {
        return Samples.text(RecordedProject.records(format).resolve(record))
                .lines()
                .toList();
    }

    static Stream<Arguments> commands() {
        return FORMATS.stream()
                .flatMap(format -> lines(format, "commands.jsonl").stream()
                        // A snippet follows X.Y of a plugin and its rules, where it followed X.
                        .map(line -> line.replaceAll("(demo(-rules)?:1)(?=\\\\n)", "$1.1")
                                .replace("echo-rules:1 ", "echo-rules:1.0 "))
                        .map(line -> Json.parseOrEmpty(line.getBytes(UTF_8)))
                        .map(json -> Arguments.of(
                                format, json.get("run").text(), json.get("exit").number(-1), json.get("json"))));
    }

    @ParameterizedTest(name = "format {0}: {1}")
    @MethodSource("commands")
    void eachCommandKeepsItsExitCodeItsDigestsAndItsJson(int format, String command, long exitCode, Json recorded) {
        Run run = RecordedProject.copyTo(folder, format)
                .run(command + upgradeStep(format, command) + " --format json")
                .exits((int) exitCode);
        assertThat(losses("", recorded, run.json())).as(run.out()).isEmpty();
    }

    /** The plugin of formats 1 and 2 aborts when it is started. Only its published release goes through without the waiver. */
    private static String upgradeStep(int format, String command) {
        return format < 3 && command.matches("(check|build) -C DIR.*|push -C DIR --layout fresh.*")
                ? " --ignore plugin-crash"
                : "";
    }

    /** What the recorded value has and today's lacks or contradicts. */
    private static List<String> losses(String path, Json recorded, Json today) {
        String key = path.replaceFirst(".*/(\\D[^/]*)(/\\d+)?$", "$1");
        if (recorded.isObject()) {
            return recorded.members().entrySet().stream()
                    .flatMap(member -> today.members().containsKey(member.getKey())
                            ? losses(path + "/" + member.getKey(), member.getValue(), today.get(member.getKey()))
                                    .stream()
                            : Stream.of(path + "/" + member.getKey() + " is gone"))
                    .toList();
        }
        if (recorded.isList() && today.isList() && (GROWING.contains(key) || path.equals("/files"))) {
            return recorded.items().stream()
                    .filter(old -> today.items().stream()
                            .noneMatch(item -> losses(path + "/item", old, item).isEmpty()))
                    .map(old -> path + " lacks " + old.value())
                    .toList();
        }
        if (recorded.isList()
                && today.isList()
                && recorded.items().size() == today.items().size()) {
            return IntStream.range(0, recorded.items().size())
                    .boxed()
                    .flatMap(i -> losses(
                            path + "/" + i,
                            recorded.items().get(i),
                            today.items().get(i))
                            .stream())
                    .toList();
        }
        // A snippet may gain settings, and must keep those that it had. A schema may take more types.
        boolean kept = recorded.equals(today)
                || (path.equals("/text") && today.text().startsWith(recorded.text()))
                || (path.endsWith("/type") && today.items().contains(recorded))
                || (PROSE.contains(key) && !today.text().isEmpty());
        return kept ? List.of() : List.of(path + " was " + recorded.value() + " and is " + today.value());
    }

    @Test
    void theProjectGivesTheSameIndexAndItsLayoutUnpacksToTheSameFiles() {
        RecordedProject project = RecordedProject.copyTo(folder);
        project.run("push -C DIR --layout fresh --index fresh.yaml --ignore plugin-crash")
                .ok();
        assertThat(folder.resolve("fresh.yaml")).hasSameBinaryContentAs(folder.resolve("site/index.yaml"));
        Map.of(
                        "falco-demo --platform linux/arm64", List.of("libdemo.so", "build/arm64/plugin.so"),
                        "falco-demo-rules", List.of("demo.yaml", "rules/demo_rules.yaml"),
                        "falco-demo-data", List.of("users.csv", "data/accounts.csv"))
                .forEach((artifact, files) -> {
                    project.run("pull -o DIR/pulled --layout DIR/published registry.example/falco/" + artifact)
                            .ok();
                    assertThat(folder.resolve("pulled/" + files.get(0)))
                            .hasSameBinaryContentAs(folder.resolve(files.get(1)));
                });
    }

    @Test
    void theLayoutsSignaturesVerifyWithItsKeyAndNoOther() {
        RecordedProject project = RecordedProject.copyTo(folder);
        String verify = "verify -C DIR --layout published --format json";
        assertThat(project.run(verify).ok().findings()).isEmpty();
        Samples.write(folder.resolve("cosign.pub"), PemKeys.generate().publicKey());
        assertThat(project.run(verify).exits(1).findings()).containsOnly("error signature-invalid");
    }

    @Test
    void everyCommandFlagFindingIdAndActionInputAndOutputIsStillOffered() {
        List<String> offered = new ArrayList<>();
        for (String command : Commands.names()) {
            offered.add("command " + command);
            CommandSpec spec = Commands.spec(command);
            Stream.concat(spec.optionsMap().keySet().stream(), spec.negatedOptionsMap().keySet().stream())
                    .forEach(flag -> offered.add("flag " + command + " " + flag));
        }
        Stream.of(FindingId.values()).forEach(id -> offered.add("finding " + id.label()));
        Yaml action = YamlFile.read("action.yml", Content.of(Path.of("action.yml")), Failure.Kind.USAGE)
                .mapping();
        for (String kind : List.of("input", "output")) {
            action.get(kind + "s").fields().keySet().forEach(name -> offered.add(kind + " " + name));
        }
        FORMATS.forEach(format -> assertThat(offered).containsAll(lines(format, "interface.txt")));
    }

    @Test
    void theJoinedRulesOfFormatTwoKeepTheirText() {
        RecordedProject project = RecordedProject.copyTo(folder, 2);
        project.run("push -C DIR --layout fresh --index fresh.yaml --ignore plugin-crash")
                .ok();
        assertThat(folder.resolve("fresh.yaml")).hasSameBinaryContentAs(folder.resolve("site/index.yaml"));
        project.run("pull -o DIR/pulled --layout DIR/published registry.example/falco/ruleset/demo:stable")
                .ok();
        assertThat(Samples.text(folder.resolve("pulled/demo_rules.yaml")))
                .contains("[root,\t\"/srv/données\"]", "\n- rule: Admin Login\n");
    }
}
