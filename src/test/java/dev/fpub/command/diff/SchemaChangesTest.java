package dev.fpub.command.diff;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.fpub.base.yaml.Json;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SchemaChangesTest {
    private static List<Change> between(String before, String after) {
        return SchemaChanges.between(
                Json.parse(before.replace('\'', '"')).orElseThrow(),
                Json.parse(after.replace('\'', '"')).orElseThrow());
    }

    private static String withPort(String keywords) {
        return "{'properties': {'port': {" + keywords + "}}}";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
        'type': 'integer' | 'type': 'string'              | MAJOR
        'type': 'integer' | 'type': ['integer', 'string'] | MINOR
        'enum': [1, 2]    | 'enum': [1]                   | MAJOR
        'enum': [1]       | 'enum': [1, 2]                | MINOR
        'maximum': 9      | 'maximum': 8                  | MAJOR
        'maximum': 8      | 'maximum': 9                  | MINOR
        'minimum': 1      | 'minimum': 2                  | MAJOR
        'minimum': 2      | 'minimum': 1                  | MINOR
        'title': 'Port'   | 'pattern': 'x'                | MAJOR
        'pattern': 'x'    | 'title': 'Port'               | MINOR
        'default': 80     | 'default': 443                | MINOR
        """)
    void aConstraintIsMajorUnlessItAdmitsAllThatItDid(String before, String after, Bump bump) {
        assertThat(between(withPort(before), withPort(after)))
                .extracting(Change::name, Change::bump)
                .containsExactly(tuple("init_config.port", bump));
    }

    @Test
    void aNewSettingBreaksUsersOnlyIfItIsRequired() {
        assertThat(between("{}", withPort(""))).extracting(Change::bump).containsExactly(Bump.MINOR);
        assertThat(between("{}", "{'properties': {'port': {}}, 'required': ['port']}"))
                .extracting(Change::bump)
                .containsExactly(Bump.MAJOR);
    }

    @Test
    void aRemovedSettingIsNamedWithoutItsParts() {
        assertThat(between(withPort("'properties': {'number': {}}"), "{}"))
                .extracting(Change::name, Change::bump)
                .containsExactly(tuple("init_config.port", Bump.MAJOR));
    }

    @Test
    void movingASettingBehindAReferenceChangesNothing() {
        assertThat(between(
                        withPort("'type': 'integer'"),
                        "{'properties': {'port': {'$ref': '#/$defs/p'}}, '$defs': {'p': {'type': 'integer'}}}"))
                .isEmpty();
    }

    @Test
    void aSchemaMayContainItself() {
        assertThat(between(withPort("'$ref': '#'"), "{'title': 'New', 'properties': {'port': {'$ref': '#'}}}"))
                .isEmpty();
    }
}
