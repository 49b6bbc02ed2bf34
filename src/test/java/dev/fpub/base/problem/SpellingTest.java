package dev.fpub.base.problem;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SpellingTest {
    private static final List<String> KNOWN = List.of(
            "push",
            "pull",
            "init",
            "tags",
            "diff",
            "fields",
            "register",
            "maintainers",
            "--help",
            "--dry-run",
            "-v",
            "-C",
            "path");

    @ParameterizedTest
    @CsvSource({
        "pusj,push",
        "psuh,push",
        "PULL,pull",
        "regsitr,register",
        "mastertainers,maintainers",
        "--dryrun,--dry-run",
        "-dry-run,--dry-run",
        "-c,-C"
    })
    void suggestsTheNearWord(String typed, String meant) {
        assertThat(Spelling.nearest(typed, KNOWN)).contains(meant);
    }

    @ParameterizedTest
    @ValueSource(strings = {"list", "lint", "info", "files", "auth", "publish", "--home", "-x", "ls", ""})
    void suggestsNothingFarFetched(String typed) {
        assertThat(Spelling.nearest(typed, KNOWN)).isEmpty();
    }
}
