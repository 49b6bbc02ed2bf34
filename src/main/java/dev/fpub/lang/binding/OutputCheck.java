package dev.fpub.lang.binding;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.Trait;
import dev.fpub.lang.syntax.Cursor;
import dev.fpub.lang.syntax.Flaw;
import dev.fpub.lang.syntax.Span;
import java.util.ArrayList;
import java.util.List;

/** Checks a rule's output: that each % in it starts a field which Falco can print. */
public final class OutputCheck {
    private static final String CONTAINER_INFO = "container.info";

    private final Vocabulary vocabulary;
    private final FieldResolver fields;

    public OutputCheck(Vocabulary vocabulary) {
        this.vocabulary = vocabulary;
        this.fields = new FieldResolver(vocabulary);
    }

    /** The flaws in the order in which Falco would meet them. */
    public List<Flaw> flaws(String output) {
        List<Flaw> flaws = new ArrayList<>();
        if (output.replace("%" + CONTAINER_INFO, "").isEmpty()) {
            flaws.add(Flaw.of(
                            Flaw.Kind.OUTPUT_SYNTAX,
                            new Span(0, output.length()),
                            "has an output that prints nothing",
                            "Write a message.")
                    .on(output.isEmpty() ? Trait.MODELLED : Trait.CONTAINER_PLUGIN.having()));
        }
        for (int percent = output.indexOf('%'); percent >= 0; ) {
            percent = output.indexOf('%', token(output, percent, flaws));
        }
        flaws.removeIf(flaw -> flaw.releases().isEmpty());
        return flaws;
    }

    /** Checks what follows one %, and returns where that ends. */
    private int token(String output, int percent, List<Flaw> flaws) {
        int start = percent + 1;
        Cursor usual = new Cursor(output, start);
        if (isPlain(usual.fieldName()) && (usual.atEnd() || usual.sees(" ") || usual.sees(")"))) {
            return usual.position();
        }
        if (output.startsWith(CONTAINER_INFO, start)) {
            containerInfo(new Span(start, start + CONTAINER_INFO.length()), flaws);
            return start;
        }
        // A number after the % is the width to print the field in.
        while (start < output.length() && Cursor.isDigit(output.charAt(start))) {
            start++;
        }
        Cursor cursor = new Cursor(output, start);
        if (cursor.identifier().isEmpty() || !(cursor.sees(".") || cursor.sees("("))) {
            Flaw stray = noField(new Span(percent, Math.max(percent + 1, cursor.position())));
            flaws.add(start == output.length() ? stray.as(Flaw.Kind.OUTPUT_SYNTAX) : stray);
            return start;
        }
        OutputToken scanned = new ScannedOutput(output, fields).read(start, Trait.OUTPUT_PARSED_AS_OPERANDS.lacking());
        OutputToken parsed = new ParsedOutput(output, fields).read(start, Trait.OUTPUT_PARSED_AS_OPERANDS.having());
        flaws.addAll(scanned.flaws());
        flaws.addAll(parsed.flaws());
        return Math.max(start, Math.min(scanned.end(), parsed.end()));
    }

    /** Falco used to put the container's id and name here, and now puts nothing. */
    private void containerInfo(Span span, List<Flaw> flaws) {
        if (!vocabulary.source().equals(BuiltIns.SYSCALL)) {
            flaws.add(Flaw.of(
                            Flaw.Kind.UNKNOWN_OUTPUT,
                            span,
                            "prints %container.info, which is for system calls",
                            "Remove it.")
                    .on(Trait.CONTAINER_PLUGIN.lacking()));
        }
        flaws.add(Flaw.of(
                        Flaw.Kind.DEPRECATED,
                        span,
                        "prints %container.info, which is deprecated and prints nothing",
                        "Remove it: the container plugin adds its fields to each output.")
                .about(CONTAINER_INFO)
                .on(Trait.CONTAINER_PLUGIN.having())
                .asWarning());
    }

    static Flaw noField(Span span) {
        return Flaw.of(
                Flaw.Kind.UNKNOWN_OUTPUT,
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
                && named.get(0).releases().covers(Trait.MODELLED)
                && !named.get(0).is(Field.Flag.DEPRECATED)
                && !named.get(0).is(Field.Flag.NOT_IN_OUTPUT);
    }
}
