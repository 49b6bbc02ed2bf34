package dev.fpub.command.tune;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Limits;
import dev.fpub.base.yaml.Json;
import dev.fpub.support.Alerts;
import dev.fpub.support.Fpub;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class TuneCommandTest {
    private static final String OWN = "# Ours.\r\n- required_engine_version: 0.31.0";

    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void makeProject() {
        repo = Repo.empty(folder)
                .write("fpub.yaml", "registry: r.example\nbase: [base.yaml]\nrulesfiles: [{name: own}]\n")
                .write("base.yaml", Alerts.RULES)
                .write("rules/own.yaml", OWN)
                .commit();
        log(
                IntStream.range(0, 100)
                        .mapToObj(i -> Alerts.json(
                                "container.id",
                                "c" + i,
                                "k8s.pod.name",
                                "backup-" + i,
                                "proc.cmdline",
                                "tar --token=hunter" + i)),
                Alerts.json("fd.name", "/keys/a"),
                Alerts.json("fd.name", "/keys/a"),
                Alerts.json("proc.exepath", "/tmp/tar"));
    }

    private void log(Stream<String> loud, String... rare) {
        repo.write("falco.log", Stream.concat(Stream.of(rare), loud).collect(joining("\n")));
    }

    private List<Json> groups(Object... flags) {
        return repo.fpub("tune falco.log --format json", Shell.words(flags))
                .ok()
                .json()
                .get("groups")
                .items();
    }

    private Run accept(int rank, Object... flags) {
        return repo.fpub(
                "tune falco.log --accept",
                groups(flags).get(rank).get("id").text(),
                "--reason",
                Shell.word("The backup\n- rule: x"),
                Shell.words(flags));
    }

    private void assertNothingWritten() {
        assertThat(repo.git("status --porcelain")).doesNotContain("rules/", "tests/");
    }

    @Test
    void groupsComeLoudestFirstWithTheirException() {
        assertThat(groups()).extracting(group -> group.get("count").number(0)).containsExactly(100L, 2L, 1L);
        repo.fpub("tune falco.log")
                .ok()
                .prints(
                        "100 alerts (97.1%) of 'Read'",
                        "from 2026-01-01T10:00:00",
                        "exception: container.image.repository = acme/backup and proc.exepath = /bin/tar and fd.name = /etc/shadow");
        assertNothingWritten();
    }

    @Test
    void acceptingWritesTheExceptionAndATestThatPinsEachFieldDown() {
        accept(0).ok().prints("4 cases: 4 passed", "Alerts that go: 100; that stay: 3");
        accept(0).ok().prints("Alerts that go: 2");

        assertThat(repo.read("rules/own.yaml"))
                .startsWith(OWN + "\r\n")
                .containsOnlyOnce("fields:")
                .doesNotContainPattern("[^\r]\n")
                .contains("# The backup - rule: x\r\n        - [acme/backup, /bin/tar, /keys/a]");
        assertThat(Samples.filesIn(folder.resolve("tests")))
                .hasSize(2)
                .noneMatch(file -> Samples.text(file).contains("hunter"));
        assertThat(groups())
                .singleElement()
                .satisfies(group -> assertThat(
                                group.get("fields").get("proc.exepath").text())
                        .isEqualTo("/tmp/tar"));
        repo.fpub("check --strict").ok();
        repo.fpub("test --min-coverage 100").ok();
        String tuned = repo.read("rules/own.yaml");
        for (String wider :
                List.of("startswith, \"=\", \"=\"", "\"=\", startswith, \"=\"", "\"=\", \"=\", startswith")) {
            repo.write("rules/own.yaml", tuned.replace("\"=\", \"=\", \"=\"", wider))
                    .fpub("test")
                    .exits(1);
        }
    }

    @Test
    void aFewAlertsWithAnotherParentStandApartAndKeepTheirId() {
        log(Stream.generate(Alerts::json).limit(40), Alerts.json("proc.pname", "bash"));
        Json rare = groups().get(1).get("id");

        accept(0).ok().prints("and proc.pname = cron", "that stay: 1");
        assertThat(groups()).extracting(group -> group.get("id")).containsExactly(rare);
    }

    @Test
    void whatAProcessCanChooseIsNoException() {
        repo.write(
                "falco.log",
                "{\"rule\":\"Read\",\"output_fields\":{\"proc.name\":\"tar\",\"proc.cmdline\":\"tar x\"}}");
        accept(0)
                .exits(1)
                .says("only by proc.name and proc.cmdline", "would have to print proc.exepath", "append_output");
        log(Stream.of(Alerts.json("container.image.repository", null)));
        accept(0).exits(1).says("container.image.repository has no value");
        log(Stream.of(Alerts.json("fd.name", "/keys/a\uFFFDb")));
        accept(0).exits(1).says("bytes that the alerts do not print");
        assertNothingWritten();
    }

    @Test
    void nothingIsWrittenIfATestOrAnotherGroupWouldLoseAnAlert() {
        repo.write("tests/a.yaml", "- {rule: Read, fires: {attack: {alerts: a.json}}}")
                .write("tests/a.json", Alerts.json())
                .commit();
        accept(0).exits(1).says("in the case 'attack'", "nothing was written");

        log(
                Stream.of(Alerts.json(), Alerts.json()),
                Alerts.json().replace("\"container.image.repository\"", "\"container.image.id\""));
        accept(1).exits(1).says("falco.log:2: the exception would also silence this alert");
        repo.fpub("tune falco.log --accept 000 --reason x").exits(2).says("no group");
        repo.fpub("tune falco.log --accept 000").exits(2).says("--reason");
        assertNothingWritten();
    }

    static Stream<String> values() {
        String rules = "- required_engine_version: 0.31.0\n";
        return Stream.of(
                "tty: true # stays",
                "customRules: {} # none\ntty: true\n",
                "customRules:\n  a.yaml: |-\n" + rules.indent(4) + "\n# stays\ntty: true\n",
                "customRules:\n    a.yaml: '[]'\ntty: true\n",
                "kind: HelmRelease\nspec:\n  values:\n    falco:\n      priority: notice\n  chart: {spec: {chart: falco}}\n",
                "kind: Application\nspec:\n  source:\n    helm:\n      values: |\n        customRules:\n          a.yaml: |\n"
                        + rules.indent(12) + "    chart: falco\n");
    }

    @ParameterizedTest
    @MethodSource("values")
    void theExceptionGoesIntoCustomRules(String values) {
        String log = repo.read("falco.log");
        repo = Repo.empty(folder.resolve("cluster"))
                .write("values.yaml", values)
                .write("falco.log", log)
                .commit();
        String flags = "--values values.yaml --base ../base.yaml";

        accept(0, flags).ok().prints("Alerts that go: 100");
        accept(0, flags).ok().prints("Alerts that go: 2");

        assertThat(repo.read("values.yaml").lines())
                .containsSubsequence(values.replace(" {} #", " #").lines().toList());
        assertThat(repo.read("values.yaml")).containsOnlyOnce("override:");
        repo.fpub("test", flags).ok().prints("8 passed");
    }

    @Test
    void anExceptionInOneDeploymentsValuesIsTestedOnlyThere() {
        String values = "customRules:\n  a.yaml: |\n    - required_engine_version: 0.31.0\n";
        repo.write(
                        "fpub.yaml",
                        "rulesfiles: []\ndeployments: [{name: prod, values: prod.yaml}, {name: edge, values: edge.yaml}]")
                .write("prod.yaml", values)
                .write("edge.yaml", values);

        accept(0, "--deployment edge --base base.yaml").ok();

        repo.fpub("test --base base.yaml").ok().prints("edge: 4 cases", "prod: 0 cases");
    }

    @Test
    void aLogOnStandardInputServesTooAndEveryAlertMayDiffer() {
        String log = IntStream.range(0, Limits.ALERT_GROUPS + 100)
                .mapToObj(i -> Alerts.text("fd.name", i % 500 == 7 ? "/etc/shadow" : "/keys/" + i) + "\n")
                .collect(joining());
        Json result = Fpub.PLAIN
                .reading(log)
                .run("tune - --format json -C", folder)
                .ok()
                .json();
        List<Json> groups = result.get("groups").items();

        assertThat(groups).hasSizeLessThanOrEqualTo(Limits.ALERT_GROUPS);
        assertThat(groups.stream()
                                .mapToLong(group -> group.get("count").number(0))
                                .sum()
                        + result.get("ungrouped").number(0))
                .isEqualTo(Limits.ALERT_GROUPS + 100);
        Fpub.PLAIN
                .reading(log)
                .run(
                        "tune - --reason r -C",
                        folder,
                        "--accept",
                        groups.get(0).get("id").text())
                .ok()
                .prints("Alerts that go: 21");
    }

    @Test
    void aReviewSeesAnAttackThatIsExcusedTogetherWithItsCase() {
        String test = "- {rule: Read, fires: {attack: {alerts: a.json}}}";
        repo.write("tests/a.yaml", test)
                .write("tests/a.json", Alerts.json("proc.exepath", "/tmp/tar"))
                .commit();
        String diff = "diff HEAD --fail-on lost-alert";

        accept(0).ok();
        repo.fpub(diff).ok().prints("review: a new or wider exception");

        repo.commit()
                .write("rules/more.yaml", Alerts.excusing("proc.exepath", "/tmp/tar"))
                .write("tests/a.yaml", test.replace("fires", "silent"));
        repo.fpub(diff)
                .exits(1)
                .prints("the case 'attack' of 'Read' moved from fires to silent")
                .says("vanishes in the case 'attack' (HEAD:tests/a.yaml:1)");
        repo.git("rm -qf tests/a.yaml tests/a.json");
        repo.fpub(diff, "--format json").exits(1).prints("\"change\":\"removed\",\"case\":\"attack\"", "\"lost\":true");
        repo.write("tests/a.yaml", "- {rule: Read, fires: {a: {proc.nmae: x}}}")
                .fpub(diff)
                .exits(1)
                .says("were not compared");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "fields: [proc.exepath], values: [[/bin/tar], [/bin/cat]]",
                "fields: proc.exepath, values: [/bin/tar, /bin/cat]"
            })
    void coverageCountsEachValueOfAnException(String exception) {
        repo.write(
                        "rules/own.yaml",
                        "- {rule: Read, override: {exceptions: append}, exceptions: [{name: e, " + exception + "}]}")
                .write(
                        "tests/a.yaml",
                        "- {rule: Read, alert: {proc.exepath: /bin/tar}, silent: {a: {}}, fires: {b: {proc.exepath: /x}}}");

        assertThat(repo.fpub("test --min-coverage 100")
                        .exits(1)
                        .prints("/bin/cat", "3 of 4")
                        .out())
                .doesNotContain("/bin/tar");
    }
}
