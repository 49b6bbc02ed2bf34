package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldGroups;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * An operand as it is on some releases: its type, and how its value is found.
 *
 * @param name how messages refer to it
 */
public record Term(String name, FieldType type, Set<Field.Flag> flags, FalcoVersions versions, Extraction extraction) {

    /** Where a term's value comes from. */
    public sealed interface Extraction {}

    /** A field of the event. The argument is what stands in its brackets, or after its last dot. */
    public record FromField(Field field, Optional<String> argument) implements Extraction {
        /** The fields that can be read with no argument. */
        public static List<FromField> bare(Collection<Field> fields) {
            return fields.stream()
                    .filter(field -> field.takes(Field.Form.BARE))
                    .map(field -> new FromField(field, Optional.empty()))
                    .toList();
        }

        /** The same for every way to write the field, such as {@code k8s.pod.label[app]} and {@code k8s.pod.label.app}. */
        public String key() {
            return field.name() + argument.map(text -> "[" + text + "]").orElse("");
        }
    }

    /** How many values a term has, and how a comparison treats them. */
    public enum Shape {
        SINGLE,
        LIST,
        /** One for each ancestor of the process. A comparison holds if it holds for any. */
        ANCESTORS,
        /** One for the client and one for the server. */
        BOTH_ENDS
    }

    /** A transformer's result. The option is what stands in the brackets after {@code getopt(…)}. */
    public record FromCall(Transformer transformer, List<Term> arguments, Optional<String> option)
            implements Extraction {}

    /** Text that a transformer is given. */
    public record FromText(String text) implements Extraction {}

    /** A list in round brackets that a transformer is given. */
    public record FromMembers(List<Term> members) implements Extraction {}

    /** The term with its argument, as a condition or a test writes it. */
    public String written() {
        return extraction instanceof FromField from && name.equals(from.field().name()) ? from.key() : name;
    }

    public boolean is(Field.Flag flag) {
        return flags.contains(flag);
    }

    public boolean isList() {
        return is(Field.Flag.LIST);
    }

    public Shape shape() {
        if (extraction instanceof FromField from && from.argument().isEmpty()) {
            if (FieldGroups.ANCESTORS.containsKey(from.field().name())) {
                return Shape.ANCESTORS;
            }
            if (FieldGroups.BOTH_ENDS.contains(from.field().name())) {
                return Shape.BOTH_ENDS;
            }
        }
        return isList() ? Shape.LIST : Shape.SINGLE;
    }

    /** Whether the term is a field that is read as it is, with no transformer. */
    public boolean isField(Predicate<String> name) {
        return extraction instanceof FromField from && name.test(from.field().name());
    }

    /** Whether Falco keeps a NUL after the term's text, and counts it when it looks the text up in a set. */
    public boolean isTerminated() {
        return extraction instanceof FromCall call
                && !call.transformer().takesSeveral()
                && call.transformer() != Transformer.LEN;
    }

    /** Whether such a transformer gives the term's value, directly or through others. */
    boolean isMadeBy(Predicate<Transformer> transformer) {
        return extraction instanceof FromCall call
                && (transformer.test(call.transformer())
                        || call.arguments().get(0).isMadeBy(transformer));
    }

    /** The fields that the term reads. */
    public List<Term> fields() {
        List<Term> parts = extraction instanceof FromCall call
                ? call.arguments()
                : extraction instanceof FromMembers list ? list.members() : List.of();
        return extraction instanceof FromField
                ? List.of(this)
                : parts.stream().flatMap(part -> part.fields().stream()).toList();
    }

    public String description() {
        return isList() ? "a list" : type.family().toString();
    }

    /** A mistake in the use of this term. It only warns if all that fpub knows of the field is from a README. */
    TextDiagnostic diagnostic(Kind kind, Span span, String complaint, String fix) {
        TextDiagnostic diagnostic = kind.at(span, complaint, fix).on(versions);
        return is(Field.Flag.DOCUMENTED_ONLY) ? diagnostic.asWarning() : diagnostic;
    }

    Term on(FalcoVersions only) {
        return new Term(name, type, flags, versions.and(only), extraction);
    }
}
