package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.base.tasks.Program;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** Finds the programs that no package registry has. A test that needs one is skipped without it. */
public final class Peers {
    private Peers() {}

    /**
     * Through the variable of its name in capitals, or the PATH. If FPUB_TEST_REQUIRE names it, its absence is a
     * failure.
     */
    public static Path find(String name) {
        String variable = name.toUpperCase(Locale.ROOT);
        Optional<Path> found = Optional.ofNullable(System.getenv(variable))
                .map(Path::of)
                .or(() -> Program.find(name, System.getenv()));
        String absence = name + " is neither in " + variable + " nor on the PATH";
        if (Shell.words(System.getenv().getOrDefault("FPUB_TEST_REQUIRE", "")).contains(name)) {
            assertThat(found).as(absence).isPresent();
        }
        assumeTrue(found.isPresent(), absence);
        return found.orElseThrow();
    }
}
