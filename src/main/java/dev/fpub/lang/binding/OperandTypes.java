package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoRelease;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.falco.Releases;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.syntax.Flaw;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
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
    List<Typed> of(Operand operand, List<Flaw> flaws) {
        if (operand instanceof Operand.FieldUse use) {
            return fields.resolve(use, flaws);
        }
        if (operand instanceof Operand.Call call) {
            return ofCall(call, flaws);
        }
        Releases accepting = Trait.MODELLED;
        if (operand instanceof Operand.Group group) {
            for (Operand member : group.members()) {
                accepting = accepting.and(
                        of(member, flaws).stream().map(Typed::releases).reduce(Releases.NONE, Releases::or));
            }
        }
        return List.of(new Typed(
                operand.toString(), FieldType.CHARBUF, operand instanceof Operand.Group ? LIST : Set.of(), accepting));
    }

    private List<Typed> ofCall(Operand.Call call, List<Flaw> flaws) {
        List<List<Typed>> arguments = new ArrayList<>();
        for (Operand argument : call.arguments()) {
            arguments.add(of(argument, flaws));
        }
        Transformer transformer = call.transformer();
        if (transformer.takesSeveral() != (arguments.size() > 1)
                || (call.argument().isPresent() && transformer != Transformer.GETOPT)) {
            flaws.add(misused(call));
            return List.of();
        }
        List<Typed> types = new ArrayList<>();
        if (transformer.takesSeveral()) {
            for (FalcoRelease release : transformer.trait().having().list()) {
                ofSeveral(call, arguments, Releases.where(release::equals), flaws)
                        .ifPresent(types::add);
            }
        } else {
            arguments
                    .get(0)
                    .forEach(input -> transformed(
                                    input.on(transformer.trait().having()), transformer, call.span(), flaws)
                            .ifPresent(types::add));
        }
        return types;
    }

    /** The type that a transformer of one argument gives. */
    static Optional<Typed> transformed(Typed input, Transformer transformer, Span span, List<Flaw> flaws) {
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
            flaws.add(input.flaw(
                    Flaw.Kind.TYPE,
                    span,
                    "applies " + transformer + " to " + input.name() + ", which "
                            + (suits ? "takes no transformer" : "is " + input.description()),
                    "Leave the transformer out."));
            return Optional.empty();
        }
        String name = transformer + "(" + input.name() + ")";
        return Optional.of(
                transformer == Transformer.LEN
                        ? new Typed(
                                name,
                                FieldType.UINT64,
                                input.flags().stream()
                                        .filter(flag -> flag != Field.Flag.LIST)
                                        .collect(Collectors.toSet()),
                                input.releases())
                        : new Typed(name, input.type(), input.flags(), input.releases()));
    }

    private static Optional<Typed> ofSeveral(
            Operand.Call call, List<List<Typed>> arguments, Releases release, List<Flaw> flaws) {
        List<Typed> inputs = arguments.stream()
                .flatMap(
                        types -> types.stream().filter(typed -> typed.releases().overlaps(release)))
                .toList();
        if (inputs.size() < arguments.size()) {
            return Optional.empty();
        }
        boolean allText = inputs.stream().allMatch(input -> input.type() == FieldType.CHARBUF);
        List<Boolean> lists = inputs.stream().map(Typed::isList).toList();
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
            flaws.add(misused(call).on(release));
            return Optional.empty();
        }
        boolean givesList =
                call.transformer() == Transformer.GETOPT && call.argument().isEmpty();
        return Optional.of(
                new Typed(call.transformer() + "(…)", FieldType.CHARBUF, givesList ? LIST : Set.of(), release));
    }

    private static Flaw misused(Operand.Call call) {
        String usage =
                switch (call.transformer()) {
                    case JOIN -> "join(SEPARATOR, LIST)";
                    case GETOPT -> "getopt(LIST, OPTIONS), with at most one letter in [ ] after it";
                    case CONCAT -> "concat(TEXT, TEXT, …)";
                    default -> call.transformer() + "(FIELD)";
                };
        return Flaw.of(
                Flaw.Kind.TYPE,
                call.span(),
                "gives " + call.transformer() + " arguments that it does not take",
                "Write " + usage + ".");
    }
}
