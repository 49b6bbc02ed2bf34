package dev.fpub.lang.binding;

import dev.fpub.base.files.Limits;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Binds a rule's output to the fields of a source. Each % in it must start a field that Falco can print. */
public final class OutputBinder {
    private static final String CONTAINER_INFO = "container.info";

    private static final Set<FieldType> NOT_IN_JSON = EnumSet.of(
            FieldType.ERRNO,
            FieldType.CHARBUFARRAY,
            FieldType.DYN,
            FieldType.FDLIST,
            FieldType.PID32,
            FieldType.SIGSET,
            FieldType.SIGTYPE,
            FieldType.SOCKTUPLE,
            FieldType.SYSCALLID);

    private final Vocabulary vocabulary;
    private final FieldResolver fields;

    public OutputBinder(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.fields = new FieldResolver(vocabulary);
    }

    /** The output that a release prints: it replaces {@code %container.info} before it reads the rest. */
    public CheckedOutput bindFor(String output, FalcoVersion release) {
        String containerInfo = Feature.CONTAINER_PLUGIN.having().contains(release)
                ? ""
                : "container_id=%container.id container_name=%container.name";
        return bind(output.strip().replace("%" + CONTAINER_INFO, containerInfo));
    }

    public CheckedOutput bind(String output) {
        List<CheckedOutput.Placeholder> placeholders = new ArrayList<>();
        List<TextDiagnostic> diagnostics = new ArrayList<>();
        if (output.replace("%" + CONTAINER_INFO, "").isEmpty()) {
            diagnostics.add(Kind.OUTPUT_SYNTAX
                    .at(new Span(0, output.length()), "has an output that prints nothing", "Write a message.")
                    .on(output.isEmpty() ? Feature.MODELLED : Feature.CONTAINER_PLUGIN.having()));
        }
        for (int percent = output.indexOf('%'); percent >= 0; ) {
            percent = output.indexOf('%', token(output, percent, placeholders, diagnostics));
        }
        diagnostics.removeIf(diagnostic -> diagnostic.versions().isEmpty());
        return new CheckedOutput(output, List.copyOf(placeholders), List.copyOf(diagnostics));
    }

    /** Binds what follows one %, and returns where that ends. */
    private int token(
            String output,
            int percent,
            List<CheckedOutput.Placeholder> placeholders,
            List<TextDiagnostic> diagnostics) {
        int start = percent + 1;
        Cursor usual = new Cursor(output, start);
        String name = usual.fieldName();
        if (isPlain(name) && (usual.atEnd() || usual.sees(" ") || usual.sees(")"))) {
            Term term = FieldResolver.accept(
                    vocabulary.field(name).get(0),
                    new Operand.FieldUse(name, Optional.empty(), usual.since(start)),
                    diagnostics);
            placeholders.add(new CheckedOutput.Placeholder(percent, usual.position(), 0, term));
            return usual.position();
        }
        if (output.startsWith(CONTAINER_INFO, start)) {
            containerInfo(new Span(start, start + CONTAINER_INFO.length()), diagnostics);
            return start;
        }
        // A number after the % is the width to print the field in.
        int width = 0;
        while (start < output.length() && Cursor.isDigit(output.charAt(start))) {
            width = Math.min(Limits.YAML_LINE, width * 10 + output.charAt(start++) - '0');
        }
        Cursor cursor = new Cursor(output, start);
        if (cursor.identifier().isEmpty() || !(cursor.sees(".") || cursor.sees("("))) {
            TextDiagnostic stray = noField(new Span(percent, Math.max(percent + 1, cursor.position())));
            diagnostics.add(start == output.length() ? stray.as(Kind.OUTPUT_SYNTAX) : stray);
            return start;
        }
        OutputToken scanned =
                new ScannedOutput(output, fields).read(start, Feature.OUTPUT_PARSED_AS_OPERANDS.lacking());
        OutputToken parsed = new ParsedOutput(output, fields).read(start, Feature.OUTPUT_PARSED_AS_OPERANDS.having());
        for (OutputToken token : List.of(scanned, parsed)) {
            diagnostics.addAll(token.diagnostics());
            for (OutputToken.Reading reading : token.readings()) {
                placeholders.add(new CheckedOutput.Placeholder(percent, reading.end(), width, reading.term()));
                checkJsonForm(reading.term(), new Span(percent, reading.end()), diagnostics);
            }
        }
        return Math.max(start, Math.min(scanned.end(), parsed.end()));
    }

    private static void checkJsonForm(Term term, Span span, List<TextDiagnostic> diagnostics) {
        if (NOT_IN_JSON.contains(term.type()) && term.name().matches("evt\\.rawarg\\.\\D.*")) {
            diagnostics.add(Kind.CRASH
                    .at(
                            span,
                            "prints " + term.name()
                                    + ", whose type Falco cannot write as JSON, so with json_output it exits at the rule's first alert",
                            "Write %" + term.name().replace("rawarg", "arg") + " instead.")
                    .on(term.versions()));
        }
    }

    /** Falco used to put the container's id and name here, and now puts nothing. */
    private void containerInfo(Span span, List<TextDiagnostic> diagnostics) {
        if (!vocabulary.source().equals(BuiltIns.SYSCALL)) {
            diagnostics.add(Kind.UNKNOWN_OUTPUT
                    .at(span, "prints %container.info, which is for system calls", "Remove it.")
                    .on(Feature.CONTAINER_PLUGIN.lacking()));
        }
        diagnostics.add(Kind.DEPRECATED
                .at(
                        span,
                        "prints %container.info, which is deprecated and prints nothing",
                        "Remove it: the container plugin adds its fields to each output.")
                .about(CONTAINER_INFO)
                .on(Feature.CONTAINER_PLUGIN.having())
                .asWarning());
    }

    static TextDiagnostic noField(Span span) {
        return Kind.UNKNOWN_OUTPUT.at(
                span,
                "has a % in its output that no field follows",
                "Put a field right after it, as in %proc.name. Falco cannot print a % itself: write 'percent'.");
    }

    /**
     * Whether the name is one of Falco's fields that every release prints, with nothing to note. Most in an output are.
     */
    private boolean isPlain(String name) {
        List<Field> named = vocabulary.field(name);
        return named.size() == 1
                && named.get(0).plugin().isEmpty()
                && named.get(0).takes(Field.Form.BARE)
                && named.get(0).versions().covers(Feature.MODELLED)
                && !named.get(0).is(Field.Flag.DEPRECATED)
                && !named.get(0).is(Field.Flag.NOT_IN_OUTPUT);
    }
}
