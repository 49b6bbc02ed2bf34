package dev.fpub.app.report;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.eval.FieldValue;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What {@code eval --fields} prints of an event. */
record ExtractedFields(List<Term.FromField> fields, Event event) {
    /** A line for each field that has a value, and one for each reason why others have none. */
    List<String> lines() {
        List<String> lines = new ArrayList<>();
        Map<String, List<String>> lacking = new LinkedHashMap<>();
        for (Term.FromField field : fields) {
            FieldValue value = event.given(field.key());
            if (value.isKnown()) {
                lines.add("  " + field.key() + " = " + YamlText.flow(data(field)));
            } else {
                String why = (value.isNone() ? "no value" : "not known")
                        + Optional.ofNullable(event.notes().get(field.key()))
                                .map(note -> " (" + note + ")")
                                .orElse("");
                lacking.computeIfAbsent(why, any -> new ArrayList<>()).add(field.key());
            }
        }
        lacking.forEach((why, keys) -> lines.add("  " + why + ": " + String.join(", ", keys)));
        return lines;
    }

    /** A field that has no value is null, and one that is not known is left out. */
    JsonObject toJson() {
        JsonObject json = new JsonObject();
        fields.stream()
                .filter(field -> !event.given(field.key()).isUnknown())
                .forEach(field -> json.put(field.key(), data(field)));
        return json;
    }

    private Object data(Term.FromField field) {
        FieldType type = field.field().type();
        List<Object> values = event.given(field.key()).values().stream()
                .<Object>map(value -> !(value instanceof Value.Whole whole)
                        ? value.toString()
                        : type == FieldType.BOOL
                                ? (Object) (whole.number() != 0)
                                : new BigInteger(Long.toUnsignedString(whole.number())))
                .toList();
        return values.isEmpty() ? Yaml.Null.VALUE : field.field().is(Field.Flag.LIST) ? values : values.get(0);
    }
}
