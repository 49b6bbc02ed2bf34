package dev.fpub.lang.loader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compares the tables and the loader with the real Falco that FALCO or the PATH leads to. */
class AgainstFalcoIT {
    private static final String SOUND = """
            - list: names
              items: [sh, '"a b"']
            - macro: opens
              condition: evt.type in (open, openat) and not fd.name startswith "/tmp/" and fd.num >= 0
            - rule: Probe
              desc: A probe.
              condition: opens and (tolower(proc.exe) in (names) or fd.snet = "10.0.0.0/8" or proc.name = val(proc.pname))
              output: Opened %fd.name by %toupper(proc.name) (flags=%evt.arg.flags parent=%proc.aname[1])
              priority: NOTICE
              exceptions:
                - name: known
                  fields: [proc.name, fd.sport]
                  comps: [in, =]
                  values:
                    - [[a, b], 22]
            - rule: Probe
              condition: and proc.pid != 1
              override:
                condition: append
            """;

    private RealFalco falco;
    private FalcoVersions release;

    @BeforeEach
    void findTheRelease(@TempDir Path folder) {
        falco = new RealFalco(Peers.find("falco"), folder);
        release = FalcoChoice.parse(falco.release()).known().and(Feature.MODELLED);
        assertThat(release.names())
                .as("Falco %s in releases.tsv; scripts/add-falco adds it", falco.release())
                .hasSize(1);
    }

    private boolean loads(String rules) {
        return Loads.load(Loads.ALONE, rules).loading().covers(release);
    }

    @Test
    void theTablesHaveEveryFieldThatFalcoLists() {
        assertThat(falco.run("--list -N").ok().out().lines().filter(name -> name.contains(".")))
                .hasSizeGreaterThan(100)
                .allSatisfy(name -> assertThat(BuiltIns.field(name))
                        .as(name)
                        .anyMatch(field -> field.versions().covers(release)));
    }

    @Test
    void eachRowOfTheTablesLoadsWhereItSays() {
        Stream<String> fields = BuiltIns.fieldNames().stream()
                .filter(name -> BuiltIns.field(name).stream()
                        .allMatch(field -> field.plugin().isEmpty()))
                .map(name -> name + (BuiltIns.field(name).get(0).takes(Field.Form.BARE) ? "" : "[1]") + " exists");
        Map<Boolean, List<String>> byVerdict = Stream.of(
                        fields,
                        BuiltIns.eventTypes().stream()
                                .filter(name -> !name.startsWith("container"))
                                .map(name -> "evt.type = " + name),
                        BuiltIns.eventArguments().stream().map(name -> "evt.arg." + name + " exists"))
                .flatMap(Function.identity())
                .collect(Collectors.partitioningBy(test -> loads(Loads.rule(test))));
        falco.validate(Loads.rule(String.join(" or\n", byVerdict.get(true)))).ok();
        assertThat(byVerdict.get(false))
                .isNotEmpty()
                .noneMatch(test -> falco.validate(Loads.rule(test)).exitCode() == 0);
    }

    @Test
    void eachFieldPrintsWhereItDoesInFalco() {
        Map<Boolean, List<String>> byVerdict = BuiltIns.fieldNames().stream()
                .sorted()
                .filter(name -> BuiltIns.field(name).stream()
                        .anyMatch(field ->
                                field.plugin().isEmpty() && field.versions().covers(release)))
                .map(name -> "%" + name
                        + (BuiltIns.field(name).get(0).takes(Field.Form.BARE)
                                ? ""
                                : BuiltIns.field(name).get(0).takes(Field.Form.INDEX) ? "[1]" : ".open"))
                .collect(Collectors.partitioningBy(token -> loads(printing(token))));
        assertThat(byVerdict.get(true)).contains("%fd.rip", "%fd.lip");
        falco.validate(printing(String.join(" ", byVerdict.get(true)))).ok();
        assertThat(byVerdict.get(false)).noneMatch(token -> falco.loads(printing(token)));
    }

    private static String printing(String tokens) {
        return Loads.rule("evt.type = open", "seen " + tokens + " here");
    }

    @ParameterizedTest
    @MethodSource("dev.fpub.lang.loader.SavedForms#all")
    void eachWayOfSavingAFileHasItsRecordedVerdict(SavedForms.Form form) {
        falco.validate(form.bytes()).exits(form.loads() ? 0 : 1);
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("dev.fpub.lang.syntax.ConditionCasesTest#cases")
    void eachConditionOfTheTableGetsFalcosVerdict(String condition, String expected) {
        assumeFalse(condition.startsWith("k8s."), "this Falco has no container plugin");
        assertThat(loads(Loads.rule(condition))).as(expected).isEqualTo(falco.loads(Loads.rule(condition)));
    }

    /** FPUB_FALCO_RULES is a folder with the rules that this Falco shipped with. */
    @Test
    void falcosOwnRulesLoad() {
        assertThat(Samples.filesIn(Samples.shared("FPUB_FALCO_RULES")))
                .filteredOn(file -> file.toString().endsWith("_rules.yaml"))
                .isNotEmpty()
                .allSatisfy(file -> {
                    LoadedRules load = Loads.load(Loads.ALONE, Samples.text(file));
                    assertThat(load.loading().covers(release))
                            .as("%s: %s", file, load.verdict().findings())
                            .isTrue();
                });
    }

    @Test
    void smallSlipsGetFalcosVerdict() {
        falco.validate(SOUND).ok();
        Random random = new Random(12);
        List<String> words = Pattern.compile("\\w+|\\W")
                .matcher(SOUND)
                .results()
                .map(MatchResult::group)
                .toList();
        List<Integer> visible = IntStream.range(0, words.size())
                .filter(at -> !words.get(at).isBlank())
                .boxed()
                .toList();
        Set<Boolean> verdicts = new HashSet<>();
        for (int i = 0; i < 250; i++) {
            List<String> slipped = new ArrayList<>(words);
            slipped.set(
                    visible.get(random.nextInt(visible.size())),
                    random.nextBoolean() ? "" : words.get(visible.get(random.nextInt(visible.size()))));
            String rules = String.join("", slipped);
            // Falco's parser reads some malformed YAML, which is a listed difference.
            if (Loads.rules(List.of(rules)).files().get(0).syntaxError().isEmpty()) {
                Run real = falco.validate(rules);
                assertThat(loads(rules)).as(rules + real.out() + real.err()).isEqualTo(real.exitCode() == 0);
                verdicts.add(real.exitCode() == 0);
            }
        }
        assertThat(verdicts).hasSize(2);
    }
}
