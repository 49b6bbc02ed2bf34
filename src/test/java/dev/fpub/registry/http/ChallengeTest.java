package dev.fpub.registry.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChallengeTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "Bearer realm=\"https://a.example/t\",service=\"s\"",
                "bearer Service=s, REALM=\"https://a.example/t\"",
                "Bearer realm=https://a.example/t , service = \"s\"",
                "Basic realm=\"x, y\", Bearer realm=\"https://a.example/t\",service=\"s\"",
                "Bearer realm=\"https://a.example/t\",service=\"s\",realm=\"https://second.example\""
            })
    void findsTheBearerChallengeHoweverItIsWritten(String header) {
        assertThat(Challenge.preferred(header))
                .contains(new Challenge("bearer", Map.of("realm", "https://a.example/t", "service", "s")));
    }

    @Test
    void aQuotedValueKeepsItsCommasAndEscapes() {
        assertThat(Challenge.parse("Bearer scope=\"repository:a:pull,push\",error=\"a \\\"b\\\"\"")
                        .get(0)
                        .parameters())
                .isEqualTo(Map.of("scope", "repository:a:pull,push", "error", "a \"b\""));
    }

    @Test
    void fallsBackToBasicAndAnswersNoOtherScheme() {
        assertThat(Challenge.preferred("Negotiate, Basic realm=r").map(Challenge::scheme))
                .contains("basic");
        assertThat(Challenge.preferred("Negotiate")).isEmpty();
    }
}
