package dev.fpub.lang.loader;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.version.Need;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.support.Loads;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RuleLoaderTest {
    private static final String OPENS = "evt.type = open and ";
    private static final Deployment UNKNOWN = Loads.after(Base.UNKNOWN);

    /** Each finding as "severity id file:line", and the releases if it holds on only some. */
    private static List<String> findings(LoadedRules load) {
        return load.verdict().findings().stream()
                .map(finding ->
                        finding.severity().label() + " " + finding.id().label().replace("rules-", "") + " "
                                + finding.location() + (finding.falco().isEmpty() ? "" : " " + finding.falco()))
                .toList();
    }

    private static LoadedRules on(String falco, String text) {
        return Loads.load(Loads.ALONE.on(FalcoChoice.parse(falco)), text);
    }

    @Test
    void everyErrorIsOnTheLineWhereItWasWritten() {
        LoadedRules load = Loads.load(Loads.ALONE, """
                - list: ports
                  items:
                    - 22
                    - twenty
                - macro: opens
                  condition: >
                    evt.type in (open,
                      opne)
                - rule: One
                  desc: d
                  condition: "opens and fd.sport in (ports)
                    and proc.name = \\"a\\" and proc.nmae = a
                    and absent"
                  output: >
                    Opened
                    (file=%fd.nme)
                  priority: INFO
                  exceptions:
                    - name: e
                      fields: [proc.pid]
                      values:
                        - [1]
                        - [one]
                """, """
                - rule: One
                  override: {condition: append}
                  condition: |
                    and proc.pname = b
                    and fd.num contains 1
                """);
        assertThat(findings(load))
                .containsExactly(
                        "error bad-comparison 1.yaml:4",
                        "error unknown-event 1.yaml:8",
                        "error unknown-field 1.yaml:12",
                        "error undefined-macro 1.yaml:13",
                        "error unknown-field 1.yaml:16",
                        "error bad-comparison 1.yaml:23",
                        "error bad-comparison 2.yaml:5");
        assertThat(load.verdict().findings().stream()
                        .map(finding -> finding.excerpt().orElseThrow())
                        .map(excerpt -> excerpt.text().substring(excerpt.start(), excerpt.start() + excerpt.length())))
                .containsExactly("twenty", "opne", "proc.nmae", "absent", "fd.nme", "one", "contains");
        assertThat(load.verdict().sentence()).isEqualTo("does not load on Falco 0.38 to 0.44");
    }

    @Test
    void aFaultOnSomeReleasesWarnsUnlessOneOfThemIsAskedFor() {
        String regex = Loads.rule(OPENS + "len(proc.name) > 3");
        LoadedRules open = Loads.load(Loads.ALONE, regex);
        assertThat(findings(open)).containsExactly("warning bad-condition 1.yaml:4 [0.38, 0.39]");
        assertThat(open.verdict().findings().get(0).fix()).contains("required_engine_version: 0.46.0");
        assertThat(open.verdict().sentence()).isEqualTo("loads on Falco 0.40 to 0.44");
        assertThat(findings(Loads.load(Loads.ALONE, regex + "- required_engine_version: 0.46.0")))
                .isEmpty();
        assertThat(findings(on("0.39", regex))).containsExactly("error bad-condition 1.yaml:4");
        assertThat(findings(on("0.38", "- required_engine_version: 0.46.0")))
                .containsExactly("error engine-unmet 1.yaml:1");
    }

    @Test
    void faultsThatTogetherStopEveryReleaseAreErrors() {
        LoadedRules load = Loads.load(Loads.ALONE, Loads.rule(OPENS + "span.id = 1 and proc.name = oneof (a)"));
        assertThat(load.verdict().findings())
                .filteredOn(Finding::isError)
                .extracting(Finding::message)
                .hasSize(2)
                .anyMatch(message -> message.contains("Falco 0.42 dropped"));
    }

    @Test
    void aNewerEngineGetsOnlyWhatHoldsEverywhere() {
        String newer = "- required_engine_version: 0.99.0\n";
        assertThat(findings(Loads.load(Loads.ALONE, Loads.rule(OPENS + "proc.future = 1") + newer)))
                .containsExactly(
                        "unchecked unknown-field 1.yaml:4",
                        "error engine-unknown 1.yaml:8",
                        "unchecked falco-unchecked ");
        assertThat(findings(on("0.50", Loads.rule(OPENS + "proc.future = 1") + newer)))
                .containsExactly("unchecked unknown-field 1.yaml:4", "unchecked falco-unchecked ");
        assertThat(findings(Loads.load(Loads.ALONE, Loads.rule(OPENS + "(proc.name = a") + newer)))
                .contains("error bad-condition 1.yaml:4");
        assertThat(findings(on("0.50", Loads.rule(OPENS + "absent"))))
                .containsExactly("error undefined-macro 1.yaml:4", "unchecked falco-unchecked ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0.44", "0.45", "0.37"})
    void namingAFalcoThatFpubDoesNotKnowWeakensNoCheck(String falco) {
        assertThat(findings(on(falco, Loads.rule(OPENS + "proc.nmae = a")))).contains("error unknown-field 1.yaml:4");
    }

    @Test
    void aHexEscapeNeedsALaterEngine() {
        String rule = Loads.rule(OPENS + "proc.name = \"a\\x41\"");
        assertThat(findings(Loads.load(Loads.ALONE, rule))).containsExactly("error bad-condition 1.yaml:4");
        assertThat(findings(Loads.load(Loads.ALONE, rule + "- required_engine_version: 0.63.0")))
                .containsExactly("error engine-unknown 1.yaml:8", "unchecked falco-unchecked ");
        assertThat(findings(on("0.45", rule))).containsExactly("unchecked falco-unchecked ");
        assertThat(findings(on("0.45", rule.replace("41", "4")))).contains("error bad-condition 1.yaml:4");
    }

    @ParameterizedTest
    @CsvSource({"acme, proc.nmae", "k8smeta, fd.nmae"})
    void aDependencyExcusesOnlyTheFieldsThatItCouldAdd(String dependency, String field) {
        Deployment needing = Loads.after(Base.UNKNOWN)
                .with(new Plugins(List.of(), Map.of(), List.of(new Need(dependency, "5.1.0"))));
        assertThat(findings(Loads.load(needing, Loads.rule(OPENS + field + " = a"))))
                .containsExactly("error unknown-field 1.yaml:4");
    }

    @Test
    void theVerdictIsLoadsOrDoesNotLoadOrNotConfirmedAndWhatWouldConfirmIt() {
        Function<String, String> verdict =
                text -> Loads.load(UNKNOWN, text).verdict().sentence();
        String all = "Falco " + Feature.MODELLED;
        assertThat(verdict.apply(Loads.rule("spawned_process")))
                .isEqualTo("loads on " + all + ", after its default rules");
        assertThat(verdict.apply(Loads.rule("("))).isEqualTo("does not load on " + all);
        assertThat(verdict.apply(Loads.rule("absent")))
                .startsWith("not confirmed on " + all)
                .contains("--base");
        assertThat(verdict.apply(Loads.rule("ka.vreb = a")
                        + "  source: k8s_audit\n- required_plugin_versions: [{name: k8saudit, version: 0.1.0}]"))
                .startsWith("not confirmed")
                .contains("--plugin");
        assertThat(verdict.apply(Loads.rule(OPENS + "json.obj = a")))
                .startsWith("not confirmed")
                .contains("required_plugin_versions");
        assertThat(on("0.99", Loads.rule("evt.type = open")).verdict().sentence())
                .isEqualTo("not confirmed on Falco 0.99 (to confirm it, give such a Falco with --falco-program)");
    }

    @Test
    void aListThatTooManyRulesShareIsRefusedOnce() {
        String list = IntStream.range(0, 25_000)
                .mapToObj(i -> "item_" + i)
                .collect(joining(", ", "- {list: big, items: [", "]}\n"));
        String rules = IntStream.range(0, 2_001)
                .mapToObj(i -> Loads.rule(OPENS + "proc.name in (big)").replace("rule: Probe", "rule: R" + i))
                .collect(joining());
        assertThat(Loads.load(Loads.ALONE, list + rules).verdict().findings())
                .singleElement()
                .matches(finding -> finding.id() == FindingId.RULES_TOO_LARGE
                        && finding.message().contains("'R2000'"));
    }

    @Test
    void anUnknownBaseExcusesOnlyTheNamesOfTheDefaultRules() {
        String defaults = Loads.rule("spawned_process and fd.snet in (rfc_1918_addresses)")
                + "- {rule: Terminal shell in container, condition: and proc.name = a, override: {condition: append}}\n";
        assertThat(findings(Loads.load(UNKNOWN, defaults))).isEmpty();
        assertThat(Loads.load(Loads.ALONE, defaults).verdict().findings())
                .filteredOn(Finding::isError)
                .hasSize(3);
        assertThat(Loads.load(UNKNOWN, Loads.rule("spawned_proces")).verdict().findings())
                .singleElement()
                .satisfies(finding -> {
                    assertThat(finding.id()).isEqualTo(FindingId.RULES_OUTSIDE_NAME);
                    assertThat(finding.fix()).startsWith("Did you mean 'spawned_process'?");
                });
        assertThat(findings(Loads.load(UNKNOWN, defaults.replace("and proc.name = a", "and proc.nmae = a"))))
                .containsExactly("error unknown-field 1.yaml:8");
    }

    @Test
    void aBaseGetsNoWarningsAndItsListsAreBlamedWhereTheyAreUsed() {
        RulesFiles base = RulesFiles.read(List.of(new PackedFile(
                "base.yaml",
                "base.yaml",
                Content.of("- {list: words, items: [a], colour: red}\n- {macro: opens, condition: evt.type = open}"
                        .getBytes(UTF_8)))));
        assertThat(findings(
                        Loads.load(Loads.after(Base.of(base.files())), Loads.rule("opens and\nproc.pid in (words)"))))
                .containsExactly("error bad-comparison 1.yaml:5");
    }

    @Test
    void aLaterFileIsCheckedWhereItChangesAnEarlierOne() {
        String first = "- {list: pids, items: [1]}\n- {macro: known, condition: proc.pid in (pids)}\n"
                + Loads.rule(OPENS + "known");
        assertThat(findings(Loads.load(Loads.ALONE, first, "- {list: pids, items: [two], override: {items: append}}")))
                .containsExactly("error bad-comparison 2.yaml:1");
        assertThat(findings(Loads.load(
                        Loads.ALONE, Loads.rule(OPENS + "later"), "- {macro: later, condition: proc.pid = 1}")))
                .containsExactly("error undefined-macro 1.yaml:4");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            emptyValue = "",
            quoteCharacter = '`',
            value = {
                "k8saudit | k8s_audit | ka.verb = get | ``",
                "k8saudit | k8s_audit | ka.vreb = get | warning unknown-field",
                "k8saudit | k8s_audit | proc.name = a | error unknown-field",
                "k8saudit | syscall | evt.type = open and ka.verb = get | error unknown-field",
                "k8saudit | k8s_audit | json.value[/a] = b | warning undeclared-plugin",
                "json | k8s_audit | ka.verb = get | warning undeclared-plugin",
                "json | syscall | evt.type = open and proc.nmae = a | error unknown-field",
                "json | k8s_adit | ka.verb = get | warning unknown-source",
                "acme | acme | acme.user = a and acme.host = b | unchecked unchecked",
                "acme | acme | (acme.user = a | error bad-condition"
            })
    void aPluginsFieldIsJudgedByWhatIsKnownOfThePlugin(
            String required, String source, String condition, String expected) {
        LoadedRules load = Loads.load(
                Loads.ALONE,
                Loads.rule(condition) + "  source: " + source + "\n- required_plugin_versions: [{name: " + required
                        + ", version: 0.1.0}]");
        assertThat(findings(load).stream().map(finding -> finding.replaceFirst(" 1.yaml.*", "")))
                .containsExactlyInAnyOrderElementsOf(expected.isEmpty() ? List.of() : List.of(expected.split(", ")));
    }

    @Test
    void aValueIsNearlyAListOnlyWhereItWasLikelyMeantAsOne() {
        String lists =
                "- {list: shell_names, items: [sh, shell_name]}\n- {list: inner, items: [a]}\n- {list: middle, items: [inner]}\n- {list: outer, items: [middle]}\n";
        assertThat(findings(Loads.load(
                        Loads.ALONE,
                        lists + Loads.rule(OPENS + "proc.name in (shell_names, \"shell_nmaes\", diner, middle)"))))
                .isEmpty();
        assertThat(
                        findings(
                                Loads.load(
                                        Loads.ALONE,
                                        lists
                                                + Loads.rule(
                                                        OPENS
                                                                + "proc.name in (Shell_nmaes) and\nproc.pname in (outer) and proc.exe in (shell_binaries)"))))
                .containsExactly(
                        "warning nearly-a-list 1.yaml:3",
                        "warning nearly-a-list 1.yaml:8",
                        "warning nearly-a-list 1.yaml:9");
    }

    @Test
    void whatGrowsWithoutEndIsRefusedOnce() {
        String macros = IntStream.range(0, 40)
                .mapToObj(i -> "- {macro: m" + (i + 1) + ", condition: m" + i + " or m" + i + "}\n")
                .collect(joining("", "- {macro: m0, condition: evt.type = open}\n", Loads.rule("m40")));
        String lists = IntStream.range(0, 40)
                .mapToObj(i -> "- {list: l" + i + ", items: [l" + (i + 1) + ", l" + (i + 1) + "]}\n")
                .collect(joining("", "", Loads.rule(OPENS + "proc.name in (l0)")));
        for (String text : List.of(
                macros,
                lists,
                Loads.rule("(".repeat(10_000) + "evt.type = open" + ")".repeat(10_000)),
                Loads.rule("tolower(".repeat(10_000) + "proc.name" + ")".repeat(10_000) + " = a"))) {
            assertThat(Loads.load(Loads.ALONE, text).verdict().findings())
                    .extracting(Finding::id)
                    .containsExactly(FindingId.RULES_TOO_LARGE);
        }
    }

    @Test
    void whatIsMerelyLongOrDeepLoads() {
        String chain = IntStream.range(0, 20_000)
                .mapToObj(i -> "- {macro: m" + (i + 1) + ", condition: m" + i + "}\n")
                .collect(joining("", "- {macro: m0, condition: evt.type = open}\n", Loads.rule("m20000")));
        int depth = Limits.CONDITION_DEPTH - 1;
        for (String text : List.of(
                chain, Loads.rule("evt.type = open and not (".repeat(depth) + "proc.name = a" + ")".repeat(depth)))) {
            assertThat(Loads.load(Loads.ALONE, text).verdict().findings()).isEmpty();
        }
    }

    @Test
    void findingsAreCappedAndTheCapIsTold() {
        List<Finding> findings = Loads.load(
                        Loads.ALONE, Loads.rule(OPENS + "proc.pid in (" + "a,".repeat(3_000) + "a)"))
                .verdict()
                .findings();
        assertThat(findings)
                .hasSize(Limits.RULES_FINDINGS + 1)
                .filteredOn(finding -> !finding.isError())
                .singleElement()
                .extracting(Finding::id)
                .isEqualTo(FindingId.RULES_UNCHECKED);
    }
}
