package dev.fpub.lang.lint;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.support.Loads;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The warnings for rules that load and cannot work, and the forms that must get none. */
class DeadRulesTest {
    private static final String START = """
            - required_engine_version: 0.62.0
            - {macro: never_true, condition: (evt.num=0)}
            - {macro: user_hook, condition: (never_true)}
            - {macro: is_curl, condition: proc.name = curl}
            - {list: nothing, items: []}
            """;

    private static List<Finding> findings(Deployment deployment, String... files) {
        return Loads.load(deployment, files).verdict().findings();
    }

    private static List<Finding> ofCondition(String condition) {
        return findings(Loads.ALONE, START + Loads.rule("evt.type = open and " + condition)).stream()
                .filter(finding -> finding.id() != FindingId.RULES_DEPRECATED)
                .toList();
    }

    private static String rule(String name, String condition) {
        return Loads.rule(condition).replace("Probe", name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            proc.name = kube-controller-manager                  | rules-suspect-value  | 'kube-controller'
            proc.aname[2] in (sh, containerd-shim-runc-v2)       | rules-suspect-value  | proc.aexepath
            proc.name = /usr/bin/curl                            | rules-suspect-value  | proc.exepath
            fd.name = /var/run/secrets/*                         | rules-suspect-value  | fd.name glob "/var/run/secrets/*"
            fd.name in (/etc/shadow, /root/*)                    | rules-suspect-value  | glob
            proc.name = “bash”                                   | rules-suspect-value  | "bash"
            proc.cmdline = "sh\u00A0-c"                          | rules-suspect-value  | "sh -c"
            proc.name = curl and proc.name = wget                | rules-never-true     | proc.name in (a, b)
            is_curl and proc.name in (wget, nc)                  | rules-never-true     | 'or'
            (fd.num = 1 or fd.num = 2) and not fd.num in (01, 2) | rules-never-true     | fd.num in
            is_curl and not is_curl                              | rules-never-true     | 'or'
            proc.name != a and not proc.name != a                | rules-never-true     | one of the two
            fd.name contains a and not fd.name contains a        | rules-never-true     | one of the two
            not proc.exepath startswith /                        | rules-never-true     | Exclude less
            not proc.name glob *                                 | rules-never-true     | Exclude less
            never_true                                           | rules-never-true     | enabled: false
            proc.name in (nothing)                               | rules-never-true     | its items
            evt.dir = >                                          | rules-never-true     | Remove
            fd.ip in (10.0.0.1, 10.0.0.2)                        | rules-never-true     | fd.sip in
            fd.snet = anyof (10.0.0.0/8)                         | rules-never-true     | fd.snet in
            tolower(fd.types) intersects (file)                  | rules-never-true     | no transformer
            fd.net in (10.0.0.0/8, 172.16.0.0/12)                | rules-values-ignored | fd.snet in
            proc.aname = anyof (a, b)                            | rules-values-ignored | proc.aname in
            fd.port exists                                       | rules-values-ignored | fd.sport exists
            concat(proc.name, "a") = val(proc.pname)             | rules-crash          | on the left
            """)
    void warnsOnceAndGivesTheRightForm(String condition, String id, String fix) {
        assertThat(ofCondition(condition)).singleElement().satisfies(finding -> {
            assertThat(finding.id().label()).isEqualTo(id);
            assertThat(finding.fix()).contains(fix);
        });
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "proc.name in (kube-controller, kube-controller-manager)",
                "proc.name = kworker/0:1",
                "proc.name = /usr/sbin/spamd",
                "proc.cmdline contains \"rm *\"",
                "fd.name glob /root/*",
                "not user_hook",
                "user_hook",
                "not proc.name in (nothing)",
                "(never_true or is_curl)",
                "proc.aname = a and proc.aname = b",
                "fd.port = 22 and fd.port = 80",
                "fd.snet = 10.0.0.0/8 and fd.snet = 10.1.0.0/16",
                "fd.sport = ssh and fd.sport = 22",
                "not proc.name != curl and not is_curl",
                "fd.net in (10.0.0.0/8)",
                "evt.dir = <"
            })
    void leavesAlone(String condition) {
        assertThat(ofCondition(condition)).isEmpty();
    }

    @Test
    void aRuleThatIsNeverTrueIsNotCalledOneForEveryEvent() {
        assertThat(findings(Loads.ALONE, START + Loads.rule("is_curl and never_true")))
                .extracting(Finding::id)
                .containsExactly(FindingId.RULES_NEVER_TRUE);
    }

    @Test
    void aLaterFileCanFillAnEmptyList() {
        assertThat(findings(
                        Loads.ALONE,
                        START + Loads.rule("evt.type = open and proc.name in (nothing)"),
                        "- {list: nothing, items: [sh], override: {items: append}}"))
                .isEmpty();
    }

    @Test
    void aRuleOfTheBaseThatIsNarrowedToNothingIsReportedAtTheOverride() {
        Deployment base = Loads.after(Base.of(
                Loads.rules(List.of(START + Loads.rule("evt.type = open"))).files()));
        assertThat(findings(base, "\n- {rule: Probe, condition: and never_true, override: {condition: append}}"))
                .singleElement()
                .satisfies(finding -> assertThat(finding.sentence()).contains("1.yaml:2", "can never fire"));
    }

    @Test
    void aRuleThatAddsToAnEarlierOneIsHiddenUnlessThatIsDisabledOrHasAnException() {
        String narrow = rule("Narrow", "fd.num > 2 and proc.name == \"curl\" and evt.type = open");
        String wide = rule("Wide", "evt.type = open and is_curl");
        assertThat(findings(Loads.ALONE, START + wide + narrow))
                .singleElement()
                .satisfies(finding ->
                        assertThat(finding.sentence()).contains("'Narrow' never alerts", "'Wide'", "rules-hidden"));
        assertThat(Stream.of(
                        narrow + wide,
                        wide + "  enabled: false\n" + narrow,
                        wide + "  exceptions: [{name: e, fields: fd.name, values: [/a]}]\n" + narrow))
                .allSatisfy(rules ->
                        assertThat(findings(Loads.ALONE, START + rules)).isEmpty());
    }

    @Test
    void aPriorityMustBeInCapitalsForFalcosSchema() {
        assertThat(findings(Loads.ALONE, START + Loads.rule("evt.type = open").replace("NOTICE", "Notice")))
                .singleElement()
                .satisfies(finding -> assertThat(finding.fix()).contains("'NOTICE'"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "condition: and not container, override: {condition: append}",
                "exceptions: [{name: all, fields: [proc.exepath], comps: [startswith], values: [[/]]}], override: {exceptions: append}"
            })
    void aChangeThatKillsARuleOfTheBaseIsFoundAndIsAMajorStep(String change) {
        Base base = Base.of(Loads.rules(List.of("- {macro: container, condition: (container.id != host)}\n"
                        + Loads.rule("evt.type = execve and container")))
                .files());
        String ours = "- {rule: Probe, " + change + "}";
        assertThat(findings(Loads.after(base), ours)).map(Finding::id).containsExactly(FindingId.RULES_NEVER_TRUE);
        assertThat(RulesDiff.between(Loads.load(Loads.after(base), "[]"), Loads.load(Loads.after(base), ours))
                        .bump())
                .isEqualTo(Bump.MAJOR);
    }

    @ParameterizedTest
    @CsvSource({"(fd.num = 1) or (fd.num = 2), 1", "((fd.num = 1) or (fd.num = 2)), 0", "fd.name = \"a or b\", 0"})
    void anAppendedAndBindsToTheLastBranchOutsideBrackets(String condition, int warnings) {
        assertThat(findings(
                        Loads.ALONE,
                        START + "- macro: m\n  condition: " + condition,
                        "- {macro: m, condition: and not user.name = builder, override: {condition: append}}"))
                .filteredOn(finding -> finding.id() == FindingId.RULES_APPEND_BINDS_LAST)
                .hasSize(warnings);
    }
}
