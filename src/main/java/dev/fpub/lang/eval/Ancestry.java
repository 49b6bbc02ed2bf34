package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Value;
import dev.fpub.lang.falco.FieldGroups;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Works out the fields of a process's ancestors from each other. Index 0 is the process, and 1 is its parent. */
record Ancestry(String field, String own, List<String> keys) {
    /** The generations that are looked for. No process tree that a person describes is deeper. */
    private static final int GENERATIONS = 32;

    static void addTo(Map<String, Derivation> derivations) {
        FieldGroups.ANCESTORS.forEach((field, own) -> {
            Ancestry ancestry = new Ancestry(
                    field,
                    own,
                    IntStream.range(0, GENERATIONS)
                            .mapToObj(index -> field + "[" + index + "]")
                            .toList());
            derivations.put(field, ancestry::all);
            derivations.put(own, event -> ancestry.at(event, 0));
            derivations.put(ancestry.parent(), event -> ancestry.at(event, 1));
            IntStream.range(0, GENERATIONS)
                    .forEach(index -> derivations.put(ancestry.keys.get(index), event -> ancestry.at(event, index)));
        });
    }

    private String parent() {
        return field.replace(".a", ".p");
    }

    private FieldValue at(Event event, int index) {
        FieldValue given = given(event, index);
        FieldValue chain = event.given(field);
        if (!given.isUnknown() || index == 0) {
            return given;
        }
        if (!chain.isUnknown()) {
            return index <= chain.values().size() ? FieldValue.of(chain.values().get(index - 1)) : FieldValue.NONE;
        }
        for (int younger = 1; younger < index; younger++) {
            if (given(event, younger).isNone()) {
                return FieldValue.NONE;
            }
        }
        return given;
    }

    private FieldValue given(Event event, int index) {
        FieldValue indexed = event.given(keys.get(index));
        return indexed.isUnknown() && index < 2 ? event.given(index == 0 ? own : parent()) : indexed;
    }

    /** The chain is known once every generation is, up to one that has no value. */
    private FieldValue all(Event event) {
        List<Value> values = new ArrayList<>();
        boolean hasGap = false;
        for (int index = 1; index < GENERATIONS; index++) {
            FieldValue ancestor = given(event, index);
            if (ancestor.isNone() && !hasGap) {
                return values.isEmpty() ? FieldValue.NONE : FieldValue.of(values);
            }
            hasGap |= ancestor.isUnknown();
            values.addAll(ancestor.values());
        }
        return new FieldValue(FieldValue.State.UNKNOWN, values);
    }
}
