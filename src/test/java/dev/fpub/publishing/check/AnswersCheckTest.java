package dev.fpub.publishing.check;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.DynamicSymbols;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.SharedLibraries;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswersCheckTest {
    private static final String SOUND = "\"type\": \"string\", \"name\": \"a.b\", \"desc\": \"d\"";

    private static List<String> messages(Map<String, String> changes) {
        Map<String, String> answers = new HashMap<>(Map.of(
                "get_version",
                "1.0.0-rc1",
                "get_required_api_version",
                "3.0.0",
                "get_fields",
                "[{" + SOUND + "}]",
                PluginInfo.INIT_SCHEMA_TYPE,
                "1"));
        answers.putAll(changes);
        Binary binary = new Binary(
                new PackedFile("p", "p", Content.of(new byte[0])),
                Optional.empty(),
                Optional.of(new DynamicSymbols(
                        Set.of("get_fields", "extract_fields"),
                        Optional.empty(),
                        new SharedLibraries(List.of(), List.of()))),
                Optional.empty(),
                List.of());
        return new AnswersCheck(binary, new PluginInfo(answers))
                .findings().stream().map(Finding::message).toList();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "get_version | v0.1.0 | version is 'v0.1.0'",
                "get_version | 0.1 | version is '0.1'",
                "get_required_api_version | 3 | API version is '3'",
                "get_fields | [] | offers no field",
                "get_fields | [{'type': 'string', 'name': 'a.b'}] | a.b has no desc",
                "get_fields | [{'type': 'string', 'desc': 'd'}] | number 1 has no name",
                "get_fields | [{'type': 'int', 'name': 'a.b', 'desc': 'd'}] | unknown type 'int'",
                "get_fields | [{SOUND, 'isList': 'true'}] | isList that is not a boolean",
                "get_fields | [{SOUND, 'addOutput': 1}] | addOutput that is not a boolean",
                "get_fields | [{SOUND, 'arg': {'isKey': 0}}] | arg.isKey that is not a boolean",
                "get_fields | [{SOUND, 'arg': {'isRequired': true}}] | neither a key nor an index",
                "get_fields | [{SOUND, 'properties': 'info'}] | not a list of strings",
                "get_extract_event_sources | syscall | not return a JSON list of strings",
                "get_init_schema | [] | not a JSON object",
                "get_init_schema | {'type': | not a JSON object"
            })
    void refusesWhatFalcoRefuses(String getter, String answer, String message) {
        assertThat(messages(Map.of(getter, answer.replace('\'', '"').replace("SOUND", SOUND))))
                .singleElement()
                .asString()
                .contains(message);
    }

    @Test
    void acceptsWhatFalcosLenientReaderDoes() {
        assertThat(messages(Map.of(
                        "get_fields",
                        "[{" + SOUND + ", \"properties\": null, \"arg\": null}] // fields",
                        PluginInfo.INIT_SCHEMA,
                        "/* c */ {\"maximum\": 18446744073709551615, \"title\": \"two\nlines\"}")))
                .isEmpty();
        assertThat(messages(Map.of(PluginInfo.INIT_SCHEMA, "ignored", PluginInfo.INIT_SCHEMA_TYPE, "0")))
                .isEmpty();
    }
}
