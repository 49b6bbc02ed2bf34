package dev.fpub.base.version;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fpub.base.problem.Failure;
import dev.fpub.support.Shell;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DependencyTest {
    private static List<Dependency> parse(String text) {
        return Shell.words(text).stream().map(Dependency::parse).toList();
    }

    @Test
    void flagsAreSortedAndTheLastOfANameWins() {
        assertThat(Dependency.sorted(parse("z:2.0.0|b:1.0.0 a:1.0.0 z:1.0.0|a:1.0.0")))
                .hasToString("[a:1.0.0, z:1.0.0|a:1.0.0|b:1.0.0]");
    }

    @Test
    void filesKeepTheirOrderAndTheHighestOfANameWins() {
        assertThat(Dependency.highest(parse("z:1.10.0|b:1.0.0 a:1.0.0 z:1.9.0|b:1.1.0")))
                .hasToString("[z:1.10.0|b:1.1.0, a:1.0.0]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"json", "json:", "Json:1.0.0", "json:1.0", "json:1.0.0|", "a:1.0.0:b"})
    void whatFalcoctlCouldNotResolveIsRefused(String text) {
        assertThatThrownBy(() -> Dependency.parse(text)).isInstanceOf(Failure.class);
    }
}
