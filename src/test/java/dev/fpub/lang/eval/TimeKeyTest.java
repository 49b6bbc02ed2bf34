package dev.fpub.lang.eval;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fpub.base.problem.Failure;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimeKeyTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"2026-01-07T10:00:05.5Z\"",
                "\"2026-01-07T11:00:05.500+0100\"",
                "1767780005.5",
                "1767780005500",
                "\"1767780005500000\"",
                "1767780005500000000"
            })
    void readsTheUsualWaysToWriteATime(String value) {
        assertThat(new TimeKey("/a/b").in("{\"a\": {\"b\": " + value + "}}")).isEqualTo("2026-01-07T10:00:05.500Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-01-07T10:00:05", "1969-01-01T00:00:00Z", "-5", "9999-01-01T00:00:00Z", ""})
    void refusesWhatHasNoZoneOrCannotBeAnEventsTime(String text) {
        assertThatThrownBy(() -> TimeKey.parse(text))
                .isInstanceOf(Failure.class)
                .hasMessageContaining("is not a time");
    }
}
