package dev.fpub.registry.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LinkHeaderTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "</n?a=b,c>; rel=\"next\"",
                "</n?a=b,c>;rel=NEXT",
                "</p>; rel=prev, </n?a=b,c>; title=\"x;y\"; rel=\"last next\""
            })
    void findsTheNextPage(String header) {
        assertThat(LinkHeader.next(header)).contains("/n?a=b,c");
    }

    @Test
    void aMalformedHeaderIsNotTakenForTheLastPage() {
        assertThat(LinkHeader.next("</p>; rel=prev")).isEmpty();
        assertThatThrownBy(() -> LinkHeader.next("/n; rel=next")).hasMessageContaining("may be incomplete");
    }
}
