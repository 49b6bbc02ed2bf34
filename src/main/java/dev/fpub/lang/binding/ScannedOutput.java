package dev.fpub.lang.binding;

import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;

/**
 * Reads what follows a % as older releases do: any transformers, and then the longest field that the text starts with.
 */
record ScannedOutput(String output, FieldResolver fields) {
    OutputToken read(int start, FalcoVersions versions) {
        List<TextDiagnostic> diagnostics = new ArrayList<>(0);
        Deque<Transformer> transformers = new ArrayDeque<>(0);
        Cursor cursor = new Cursor(output, start);
        FalcoVersions open = versions;
        int at = start;
        for (String word = cursor.identifier(); cursor.take("("); word = cursor.identifier()) {
            Span span = new Span(at, cursor.position() - 1);
            Optional<Transformer> named = Transformer.named(word).filter(transformer -> transformer != Transformer.VAL);
            if (named.isEmpty()) {
                diagnostics.add(Kind.UNKNOWN_OUTPUT
                        .at(
                                span,
                                "prints '" + word + "(', which is no transformer",
                                Spelling.hint(word, Transformer.words()).orElse("Put a field after the %."))
                        .on(open));
                return new OutputToken(start, List.of(), diagnostics);
            }
            diagnostics.add(
                    TextDiagnostic.without(named.get().feature(), span, "the transformer " + word, "Do without it.")
                            .as(Kind.UNKNOWN_OUTPUT)
                            .on(open));
            open = open.and(named.get().feature().having());
            transformers.push(named.get());
            at = cursor.position();
        }
        cursor.moveTo(at);
        String word = cursor.fieldName();
        int end = cursor.position();
        List<OutputToken.Reading> readings = new ArrayList<>(1);
        for (int length = Math.min(word.length(), OutputToken.LONGEST_NAME); length > 0 && !open.isEmpty(); length--) {
            for (Field field : fields.vocabulary().field(word.substring(0, length))) {
                if (field.versions().overlaps(open)) {
                    OutputToken token = field(field, at, transformers, open);
                    end = token.end();
                    readings.addAll(token.readings());
                    for (TextDiagnostic diagnostic : token.diagnostics()) {
                        diagnostics.add(diagnostic.on(open.and(field.versions())));
                    }
                    open = open.without(field.versions());
                }
            }
        }
        if (!open.isEmpty()) {
            diagnostics.add(
                    word.isEmpty()
                            ? OutputBinder.noField(new Span(start, at)).on(open)
                            : fields.unknown(word, cursor.since(at)).on(open));
        }
        return new OutputToken(end, readings, diagnostics);
    }

    private OutputToken field(Field field, int start, Deque<Transformer> transformers, FalcoVersions versions) {
        List<TextDiagnostic> diagnostics = new ArrayList<>(0);
        Operand.FieldUse use = use(field, start, diagnostics);
        List<Term> types = fields.resolve(use, diagnostics);
        if (field.is(Field.Flag.NOT_IN_OUTPUT)) {
            diagnostics.add(Kind.TYPE.at(
                    use.span(),
                    "prints " + field.name() + ", which before Falco "
                            + Feature.OUTPUT_PARSED_AS_OPERANDS.having().list().get(0) + " only conditions can use",
                    "Print a field with one value, such as fd.sip or fd.sport."));
        }
        if (!transformers.isEmpty() && use.toString().equals("proc.args")) {
            diagnostics.add(Kind.OUTPUT_SYNTAX
                    .at(
                            use.span(),
                            "prints a transformer of proc.args, where Falco misses the ')'",
                            "Use proc.cmdline.")
                    .on(Feature.PROC_ARGS_UNCLOSED_IN_OUTPUT.having()));
        }
        int end = use.span().end();
        for (Transformer transformer : transformers) {
            if (!output.startsWith(")", end++)) {
                diagnostics.add(Kind.OUTPUT_SYNTAX.at(
                        use.span(),
                        "has no ')' right after the field that " + transformer + " is given",
                        "Write %" + transformer + "(FIELD), with no space."));
                return new OutputToken(use.span().end(), List.of(), diagnostics);
            }
            types = types.stream()
                    .flatMap(type -> OperandBinder.transformed(type, transformer, use.span(), diagnostics).stream())
                    .toList();
        }
        OutputToken.leftover(output, use.span(), Feature.MODELLED, fields).ifPresent(diagnostics::add);
        return new OutputToken(end, OutputToken.readings(types, versions.and(field.versions()), end), diagnostics);
    }

    /** The field with as much of what follows it as Falco takes for its argument. */
    private Operand.FieldUse use(Field field, int start, List<TextDiagnostic> diagnostics) {
        int end = start + field.name().length();
        Operand.FieldUse bare = new Operand.FieldUse(field.name(), Optional.empty(), new Span(start, end));
        if (field.takes(Field.Form.DOTTED) && output.startsWith(".", end)) {
            String name = dotted(field, new Cursor(output, start).fieldName());
            return new Operand.FieldUse(name, Optional.empty(), new Span(start, start + name.length()));
        }
        boolean ofPlugin = !field.plugin().isEmpty();
        int wordEnd = ofPlugin && output.indexOf(' ', end) >= 0 ? output.indexOf(' ', end) : output.length();
        if (!output.startsWith("[", end)) {
            int bracket = ofPlugin ? output.substring(end, wordEnd).indexOf('[') : -1;
            if (bracket >= 0) {
                diagnostics.add(FieldResolver.accept(field, bare, diagnostics)
                        .diagnostic(
                                Kind.ARGUMENT,
                                new Span(end + bracket, end + bracket + 1),
                                "has a '[' in the same word as " + field.name()
                                        + ", which Falco takes for its argument",
                                "Put a space after the field."));
            }
            return bare;
        }
        int closing = output.indexOf(']', end);
        boolean takesArgument = field.takes(Field.Form.INDEX) || field.takes(Field.Form.KEY);
        if (!ofPlugin && (!takesArgument || (closing < 0 && field.takes(Field.Form.BARE)))) {
            return bare;
        }
        if (closing < 0 || closing > wordEnd) {
            diagnostics.add(FieldResolver.accept(field, bare, diagnostics)
                    .diagnostic(
                            Kind.ARGUMENT,
                            new Span(end, end + 1),
                            "has a '[' after " + field.name() + " that is not closed",
                            "Add the ']'. A plugin's argument can have no space."));
            return bare;
        }
        Operand.FieldUse use = new Operand.FieldUse(
                field.name(), Optional.of(output.substring(end + 1, closing)), new Span(start, closing + 1));
        boolean leftAsText = FieldResolver.misuse(field, use, FieldResolver.accept(field, use, new ArrayList<>()))
                .filter(diagnostic -> diagnostic.kind() == Kind.UNKNOWN_FORM)
                .isPresent();
        return leftAsText ? bare : use;
    }

    /** An event's argument is the longest known one that the word starts with. */
    private static String dotted(Field field, String word) {
        int first = field.name().length() + 1;
        for (int end = Math.min(word.length(), OutputToken.LONGEST_NAME);
                end > first && FieldResolver.EVENT_ARGUMENTS.contains(field.name());
                end--) {
            if (!BuiltIns.eventArgument(word.substring(first, end)).isEmpty()) {
                return word.substring(0, end);
            }
        }
        return word;
    }
}
