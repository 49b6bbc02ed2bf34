package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Binds an operand to its fields, and works out its type on each release through any transformers. */
record OperandBinder(FieldResolver fields) {
    private static final Set<Field.Flag> LIST = Set.of(Field.Flag.LIST);

    /** The operand on each range of releases that accepts it. For the other releases, a diagnostic is added. */
    List<Term> of(Operand operand, List<TextDiagnostic> diagnostics) {
        if (operand instanceof Operand.FieldUse use) {
            return fields.resolve(use, diagnostics);
        }
        if (operand instanceof Operand.Call call) {
            return ofCall(call, diagnostics);
        }
        if (operand instanceof Operand.Group group) {
            List<List<Term>> members = group.members().stream()
                    .map(member -> of(member, diagnostics))
                    .toList();
            return Feature.MODELLED.list().stream()
                    .flatMap(release -> allOn(release, members)
                            .map(terms -> new Term(
                                    group.toString(),
                                    FieldType.CHARBUF,
                                    LIST,
                                    FalcoVersions.of(release),
                                    new Term.FromMembers(terms)))
                            .stream())
                    .toList();
        }
        return List.of(new Term(
                operand.toString(),
                FieldType.CHARBUF,
                Set.of(),
                Feature.MODELLED,
                new Term.FromText(((Operand.Value) operand).text())));
    }

    /** Empty unless the release accepts each of the operands. */
    private static Optional<List<Term>> allOn(FalcoVersion release, List<List<Term>> operands) {
        List<Term> terms = operands.stream()
                .flatMap(each -> each.stream().filter(term -> term.versions().contains(release)))
                .toList();
        return terms.size() < operands.size() ? Optional.empty() : Optional.of(terms);
    }

    private List<Term> ofCall(Operand.Call call, List<TextDiagnostic> diagnostics) {
        List<List<Term>> arguments = new ArrayList<>();
        for (Operand argument : call.arguments()) {
            arguments.add(of(argument, diagnostics));
        }
        Transformer transformer = call.transformer();
        if (transformer.takesSeveral() != (arguments.size() > 1)
                || (call.argument().isPresent() && transformer != Transformer.GETOPT)) {
            diagnostics.add(misused(call));
            return List.of();
        }
        List<Term> types = new ArrayList<>();
        if (transformer.takesSeveral()) {
            for (FalcoVersion release : transformer.feature().having().list()) {
                allOn(release, arguments)
                        .flatMap(inputs -> ofSeveral(call, inputs, release, diagnostics))
                        .ifPresent(types::add);
            }
        } else {
            arguments
                    .get(0)
                    .forEach(input -> transformed(
                                    input.on(transformer.feature().having()), transformer, call.span(), diagnostics)
                            .ifPresent(types::add));
        }
        return types;
    }

    /** The type that a transformer of one argument gives. */
    static Optional<Term> transformed(
            Term input, Transformer transformer, Span span, List<TextDiagnostic> diagnostics) {
        if (transformer == Transformer.VAL) {
            return Optional.of(input);
        }
        FieldType.Family family = input.type().family();
        boolean suits =
                switch (transformer) {
                    case B64 -> input.type() == FieldType.CHARBUF || family == FieldType.Family.BYTES;
                    case LEN -> input.isList() || family == FieldType.Family.TEXT || family == FieldType.Family.BYTES;
                    default -> family == FieldType.Family.TEXT;
                };
        if (!suits || input.is(Field.Flag.NO_TRANSFORMER)) {
            diagnostics.add(input.diagnostic(
                    Kind.TYPE,
                    span,
                    "applies " + transformer + " to " + input.name() + ", which "
                            + (suits ? "takes no transformer" : "is " + input.description()),
                    "Leave the transformer out."));
            return Optional.empty();
        }
        String name = transformer + "(" + input.name() + ")";
        Term.Extraction call = new Term.FromCall(transformer, List.of(input), Optional.empty());
        return Optional.of(
                transformer == Transformer.LEN
                        ? new Term(
                                name,
                                FieldType.UINT64,
                                input.flags().stream()
                                        .filter(flag -> flag != Field.Flag.LIST)
                                        .collect(Collectors.toSet()),
                                input.versions(),
                                call)
                        : new Term(name, input.type(), input.flags(), input.versions(), call));
    }

    private static Optional<Term> ofSeveral(
            Operand.Call call, List<Term> inputs, FalcoVersion release, List<TextDiagnostic> diagnostics) {
        boolean allText = inputs.stream().allMatch(input -> input.type() == FieldType.CHARBUF);
        List<Boolean> lists = inputs.stream().map(Term::isList).toList();
        boolean suits =
                switch (call.transformer()) {
                    case JOIN -> lists.equals(List.of(false, true));
                    case GETOPT ->
                        allText
                                && lists.equals(List.of(true, false))
                                && call.argument()
                                        .filter(option -> option.length() != 1)
                                        .isEmpty();
                    default -> allText && !lists.contains(true);
                };
        // Falco forgets that getopt gives a list when it checks the arguments of join or getopt.
        if (!suits || inputs.stream().anyMatch(input -> input.isList() && input.isMadeBy(Transformer.GETOPT::equals))) {
            diagnostics.add(misused(call).on(FalcoVersions.of(release)));
            return Optional.empty();
        }
        boolean givesList =
                call.transformer() == Transformer.GETOPT && call.argument().isEmpty();
        return Optional.of(new Term(
                call.transformer() + "(…)",
                FieldType.CHARBUF,
                givesList ? LIST : Set.of(),
                FalcoVersions.of(release),
                new Term.FromCall(call.transformer(), inputs, call.argument())));
    }

    private static TextDiagnostic misused(Operand.Call call) {
        String usage =
                switch (call.transformer()) {
                    case JOIN -> "join(SEPARATOR, LIST), where LIST is a field or values in brackets";
                    case GETOPT -> "getopt(LIST, OPTIONS), with at most one letter in [ ] after it";
                    case CONCAT -> "concat(TEXT, TEXT, …)";
                    default -> call.transformer() + "(FIELD)";
                };
        return Kind.TYPE.at(
                call.span(),
                "gives " + call.transformer() + " arguments that it does not take",
                "Write " + usage + ".");
    }
}
