package dev.fpub.lang.syntax;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.lang.binding.Binder;
import dev.fpub.lang.binding.Vocabulary;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the parser and the type checks to the table in {@code conditions.txt}. */
public class ConditionCasesTest {
    private static final Vocabulary SYSTEM_CALLS =
            new Vocabulary(BuiltIns.SYSCALL, List.of(), Set.of(), /* isClosed= */ false);

    public static Stream<Arguments> cases() {
        return Samples.text(Path.of("src/test/resources/conditions.txt"))
                .lines()
                .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                .map(line -> line.split(" {2}=> {2}"))
                .map(cells -> Arguments.of(cells[0], cells[1]));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("cases")
    void eachConditionGivesItsTreeOrItsDiagnostic(String text, String expected) {
        ParsedCondition parsed = ConditionParser.parse(text);
        List<TextDiagnostic> diagnostics = new ArrayList<>(parsed.diagnostics());
        for (Condition leaf : parsed.tree().map(Condition::leaves).orElse(List.of())) {
            diagnostics.addAll(
                    new Binder(SYSTEM_CALLS).bind((Condition.Comparison) leaf).diagnostics());
        }
        assertThat(diagnostics.stream()
                        .filter(diagnostic -> !diagnostic.versions().isEmpty())
                        .findFirst()
                        .map(diagnostic -> describe(diagnostic, diagnostics, text))
                        .orElseGet(() -> "tree " + parsed.tree().orElseThrow()))
                .isEqualTo(expected);
    }

    private static String describe(TextDiagnostic diagnostic, List<TextDiagnostic> all, String text) {
        FalcoVersions holding = all.stream()
                .filter(other ->
                        other.kind() == diagnostic.kind() && other.span().equals(diagnostic.span()))
                .map(TextDiagnostic::versions)
                .reduce(FalcoVersions.NONE, FalcoVersions::or);
        return diagnostic.kind().name().toLowerCase(Locale.ROOT).replace('_', '-') + " `"
                + text.substring(diagnostic.span().start(), diagnostic.span().end()) + "`"
                + (holding.covers(Feature.MODELLED) ? "" : " on " + holding);
    }
}
