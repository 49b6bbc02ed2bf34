package dev.fpub.lang.eval;

import dev.fpub.lang.binding.Term;
import dev.fpub.lang.binding.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Reads a term's value from an event: a field, and then any transformers. */
@FunctionalInterface
interface Extractor {

    FieldValue from(Evaluation event);

    static Extractor of(Term term) {
        if (term.extraction() instanceof Term.FromField field) {
            // A map finds the very string that it holds without comparing bytes.
            String key = field.key().intern();
            return event -> event.field(key);
        }
        if (term.extraction() instanceof Term.FromText text) {
            FieldValue constant = FieldValue.of(Value.Text.of(text.text()));
            return event -> constant;
        }
        if (term.extraction() instanceof Term.FromMembers list) {
            return applying(
                    list.members(),
                    members -> FieldValue.of(members.stream()
                            .flatMap(member -> member.values().stream())
                            .toList()));
        }
        Term.FromCall call = (Term.FromCall) term.extraction();
        return applying(call.arguments(), arguments -> Transformers.apply(call, arguments));
    }

    /** If one argument has no value, the result has none, whatever the others are. */
    private static Extractor applying(List<Term> terms, Function<List<FieldValue>, FieldValue> function) {
        List<Extractor> extractors = terms.stream().map(Extractor::of).toList();
        return event -> {
            List<FieldValue> arguments = new ArrayList<>(extractors.size());
            boolean isUnknown = false;
            for (Extractor extractor : extractors) {
                FieldValue argument = extractor.from(event);
                if (argument.isNone()) {
                    return argument;
                }
                isUnknown |= argument.isUnknown();
                arguments.add(argument);
            }
            return isUnknown ? FieldValue.UNKNOWN : function.apply(arguments);
        };
    }
}
