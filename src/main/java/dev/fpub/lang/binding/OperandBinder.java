package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.Transformer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Works out the type of an operand on each release, through any transformers. */
record OperandTypes(FieldResolver fields) {
    private static final Set<Field.Flag> LIST = Set.of(Field.Flag.LIST);

    /** The operand's types on the releases that accept it. For the others, a flaw is added. */
    List<TypedTerm> of(Operand operand, List<TextDiagnostic> diagnostics) {
        if (operand instanceof Operand.FieldUse use) {
            return fields.resolve(use, diagnostics);
        }
        if (operand instanceof Operand.Call call) {
            return ofCall(call, diagnostics);
        }
        FalcoVersions accepting = Feature.MODELLED;
        if (operand instanceof Operand.Group group) {
            for (Operand member : group.members()) {
                accepting = accepting.and(of(member, diagnostics).stream()
                        .map(TypedTerm::versions)
                        .reduce(FalcoVersions.NONE, FalcoVersions::or));
            }
        }
        return List.of(new TypedTerm(
                operand.toString(), FieldType.CHARBUF, operand instanceof Operand.Group ? LIST : Set.of(), accepting));
    }

    private List<TypedTerm> ofCall(Operand.Call call, List<TextDiagnostic> diagnostics) {
        List<List<TypedTerm>> arguments = new ArrayList<>();
        for (Operand argument : call.arguments()) {
            arguments.add(of(argument, diagnostics));
        }
        Transformer transformer = call.transformer();
        if (transformer.takesSeveral() != (arguments.size() > 1)
                || (call.argument().isPresent() && transformer != Transformer.GETOPT)) {
            diagnostics.add(misused(call));
            return List.of();
        }
        List<TypedTerm> types = new ArrayList<>();
        if (transformer.takesSeveral()) {
            for (FalcoVersion release : transformer.feature().having().list()) {
                ofSeveral(call, arguments, FalcoVersions.where(release::equals), diagnostics)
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
    static Optional<TypedTerm> transformed(
            TypedTerm input, Transformer transformer, Span span, List<TextDiagnostic> diagnostics) {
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
                    TextDiagnostic.Kind.TYPE,
                    span,
                    "applies " + transformer + " to " + input.name() + ", which "
                            + (suits ? "takes no transformer" : "is " + input.description()),
                    "Leave the transformer out."));
            return Optional.empty();
        }
        String name = transformer + "(" + input.name() + ")";
        return Optional.of(
                transformer == Transformer.LEN
                        ? new TypedTerm(
                                name,
                                FieldType.UINT64,
                                input.flags().stream()
                                        .filter(flag -> flag != Field.Flag.LIST)
                                        .collect(Collectors.toSet()),
                                input.versions())
                        : new TypedTerm(name, input.type(), input.flags(), input.versions()));
    }

    private static Optional<TypedTerm> ofSeveral(
            Operand.Call call,
            List<List<TypedTerm>> arguments,
            FalcoVersions release,
            List<TextDiagnostic> diagnostics) {
        List<TypedTerm> inputs = arguments.stream()
                .flatMap(
                        types -> types.stream().filter(typed -> typed.versions().overlaps(release)))
                .toList();
        if (inputs.size() < arguments.size()) {
            return Optional.empty();
        }
        boolean allText = inputs.stream().allMatch(input -> input.type() == FieldType.CHARBUF);
        List<Boolean> lists = inputs.stream().map(TypedTerm::isList).toList();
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
        if (!suits) {
            diagnostics.add(misused(call).on(release));
            return Optional.empty();
        }
        boolean givesList =
                call.transformer() == Transformer.GETOPT && call.argument().isEmpty();
        return Optional.of(
                new TypedTerm(call.transformer() + "(…)", FieldType.CHARBUF, givesList ? LIST : Set.of(), release));
    }

    private static TextDiagnostic misused(Operand.Call call) {
        String usage =
                switch (call.transformer()) {
                    case JOIN -> "join(SEPARATOR, LIST)";
                    case GETOPT -> "getopt(LIST, OPTIONS), with at most one letter in [ ] after it";
                    case CONCAT -> "concat(TEXT, TEXT, …)";
                    default -> call.transformer() + "(FIELD)";
                };
        return TextDiagnostic.of(
                TextDiagnostic.Kind.TYPE,
                call.span(),
                "gives " + call.transformer() + " arguments that it does not take",
                "Write " + usage + ".");
    }
}
