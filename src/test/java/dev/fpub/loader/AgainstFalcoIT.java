package dev.fpub.loader;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.falco.BuiltIns;
import dev.fpub.falco.Field;
import dev.fpub.falco.Releases;
import dev.fpub.falco.Trait;
import dev.fpub.support.Loads;
import dev.fpub.support.Peers;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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

    private final Path falco = Peers.find("falco");

    @TempDir
    Path folder;

    private Path configuration;
    private Releases release;

    @BeforeEach
    void findTheRelease() {
        configuration = Samples.write(
                folder.resolve("falco.yaml"), "{stdout_output: {enabled: true}, engine: {kind: nodriver}}");
        Matcher engine = Pattern.compile("Engine:\\s+(\\S+)")
                .matcher(falco("--version").ok().out());
        assertThat(engine.find()).isTrue();
        release = Releases.where(known -> known.engine().toString().equals(engine.group(1)))
                .and(Trait.MODELLED);
        assertThat(release.names())
                .as("the release in releases.tsv with the engine " + engine.group(1))
                .hasSize(1);
    }

    private Run falco(Object... arguments) {
        return Shell.in(folder).run(falco, "-c", configuration, Shell.words(arguments));
    }

    private Run validate(String rules) {
        return falco("-V", Samples.write(folder.resolve("rules.yaml"), rules));
    }

    private boolean loads(String rules) {
        return Loads.load(Loads.ALONE, rules).loaded().loading().covers(release);
    }

    @Test
    void theTablesHaveEveryFieldThatFalcoLists() {
        assertThat(falco("--list -N").ok().out().lines().filter(name -> name.contains(".")))
                .hasSizeGreaterThan(100)
                .allSatisfy(name -> assertThat(BuiltIns.field(name))
                        .as(name)
                        .anyMatch(field -> field.releases().covers(release)));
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
        validate(Loads.rule(String.join(" or\n", byVerdict.get(true)))).ok();
        assertThat(byVerdict.get(false))
                .isNotEmpty()
                .noneMatch(test -> validate(Loads.rule(test)).exitCode() == 0);
    }

    @Test
    void smallSlipsGetFalcosVerdict() {
        validate(SOUND).ok();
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
            if (Loads.rules(List.of(rules)).files().get(0).fault().isEmpty()) {
                Run real = validate(rules);
                assertThat(loads(rules)).as(rules + real.out() + real.err()).isEqualTo(real.exitCode() == 0);
                verdicts.add(real.exitCode() == 0);
            }
        }
        assertThat(verdicts).hasSize(2);
    }
}
