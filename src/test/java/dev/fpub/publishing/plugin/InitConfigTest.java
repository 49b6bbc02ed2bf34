package dev.fpub.publishing.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.YamlFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class InitConfigTest {
    private static InitConfig of(String yaml) {
        return InitConfig.of(
                YamlFile.parse("fpub.yaml", yaml, Failure.Kind.USAGE)
                        .documents()
                        .get(0),
                Location.NOWHERE);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        {port: 80}          | {"port":80}
        {port: "80"}        | {"port":80}
        {mask: "0x10"}      | {"mask":16}
        {size: 4294967296}  | {"size":4294967296.0}
        {async: "yes"}      | {"async":true}
        {host: localhost}   | {"host":"localhost"}
        {b: [], a: {}}      | {"a":null,"b":null}
        {list: [1, x]}      | {"list":[1,"x"]}
        {}                  | null
        '{"port": "80"}'    | {"port": "80"}
        """)
    void thePluginGetsTheTextThatFalcoWouldGiveIt(String yaml, String text) {
        assertThat(of(yaml).text()).isEqualTo(text);
    }

    @Test
    void aListIsRefused() {
        assertThatThrownBy(() -> of("[a]")).isInstanceOf(Failure.class).hasMessageContaining("is a list");
    }

    @Test
    void replacingTextLeavesTheKeysAlone() {
        assertThat(of("{a: [a, {a: a}]}").mapped(text -> text.replace('a', 'b')).text())
                .isEqualTo("{\"a\":[\"b\",{\"a\":\"b\"}]}");
    }
}
