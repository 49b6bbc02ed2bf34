package dev.fpub.command.diff;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.lang.diff.Change;
import dev.fpub.publishing.plugin.PluginInfo;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PluginChangesTest {
    private static final String FIELDS =
            "[{'name':'a.b','type':'string','desc':'d'},{'name':'a.c','type':'uint64','desc':'e','arg':{'isKey':true}}]";
    private static final String SCHEMA =
            "{'$ref':'#/definitions/C','definitions':{'C':{'required':['url'],'properties':{'url':{'type':'string','title':'t'},"
                    + "'mode':{'enum':['x','y']},'size':{'maximum':10,'default':1},'more':{'items':{'$ref':'#/definitions/C'}}}}}}";

    private static PluginInfo plugin(UnaryOperator<String> edit) {
        return new PluginInfo(Map.of(
                "get_name",
                "a",
                "get_event_source",
                edit.apply("events"),
                "get_required_api_version",
                edit.apply("3.2.0"),
                "get_fields",
                edit.apply(FIELDS).replace('\'', '"'),
                PluginInfo.INIT_SCHEMA,
                edit.apply(SCHEMA).replace('\'', '"')));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "a.b | a.x | major a.b, minor a.x",
                "uint64 | bool | major a.c",
                "'desc':'d' | 'desc':'d','isList':true | major a.b",
                "'isKey':true | 'isKey':true,'isRequired':true | major a.c",
                "'isKey':true | 'isKey':true,'isIndex':true | minor a.c",
                "'desc':'d' | 'desc':'x' | patch a.b",
                "events | other | major a",
                "3.2.0 | 3.3.0 | minor a",
                "3.2.0 | 3.1.0 | patch a",
                "'mode' | 'kind' | major init_config.mode, minor init_config.kind",
                "['url'] | ['url','mode'] | major init_config.mode",
                "['url'] | [] | patch init_config.url",
                "'string','title' | 'integer','title' | major init_config.url",
                "['x','y'] | ['x'] | major init_config.mode",
                "['x','y'] | ['x','y','z'] | minor init_config.mode",
                ":10 | :5 | major init_config.size",
                ":10 | :50 | minor init_config.size",
                "'default':1 | 'default':2 | minor init_config.size",
                "'title':'t' | 'title':'u' | ``",
                "definitions | $defs | ``"
            })
    void whatCanBreakUsersIsMajor(String from, String to, String expected) {
        List<Change> changes = PluginChanges.between(plugin(text -> text), plugin(text -> text.replace(from, to)));

        assertThat(changes.stream()
                        .map(change -> change.bump() + " " + change.name())
                        .collect(joining(", ")))
                .isEqualTo(expected);
    }
}
