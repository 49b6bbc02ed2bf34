package dev.fpub.lang.source;

import dev.fpub.base.problem.Excerpt;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.NoBreakSpaces;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.syntax.Span;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A stretch of a node's text, which can be traced to the line that its author wrote it on. */
public record Place(Node node, Span span) {
    /** How far an escape, such as that of a Unicode character, can move a character from where it is expected. */
    private static final int LONGEST_ESCAPE = 12;

    private static final Pattern ESCAPED_BREAK = Pattern.compile("(?:\\s|\\\\[\\sr])*+\\\\n");

    public Diagnostic diagnostic(FindingId id, String complaint, String fix) {
        return new Diagnostic(
                id,
                id.severity(),
                this,
                node.owner() + " " + complaint,
                fix,
                Feature.MODELLED,
                Diagnostic.Outlook.FIRM,
                "");
    }

    /** Equal for two places that start at the same character. */
    public String key() {
        return node.file().yaml().name()
                + node.file()
                        .embedding()
                        .map(outer -> outer.text().place().key())
                        .orElse("") + ":" + node.yaml().line() + ":"
                + (node.yaml() instanceof Yaml.Scalar scalar ? scalar.column() : 0) + ":" + span.start();
    }

    public Location location(TextLines lines) {
        Optional<Embedding> outer = node.file().embedding();
        if (outer.isPresent()) {
            return in(outer.get(), lines).location(outer.get().lines());
        }
        return new Location(
                node.file().yaml().name(), node.text().isBlank() ? node.yaml().line() : lines.lineAt(offset(lines)));
    }

    private Place in(Embedding outer, TextLines lines) {
        return outer.of(
                node.text().isBlank() ? lines.startOf(Math.max(1, node.yaml().line())) : offset(lines),
                span.end() - span.start());
    }

    private int offset(TextLines lines) {
        return inFile(
                (Yaml.Scalar) node.yaml(),
                Math.min(span.start(), node.text().stripTrailing().length() - 1),
                lines);
    }

    public Finding finding(Diagnostic diagnostic, TextLines lines) {
        Optional<Embedding> outer = node.file().embedding();
        if (outer.isPresent()) {
            return in(outer.get(), lines).finding(diagnostic, outer.get().lines());
        }
        String file = node.file().yaml().name();
        if (node.text().isBlank()) {
            return new Finding(
                    diagnostic.id(), diagnostic.severity(), location(lines), diagnostic.message(), diagnostic.fix());
        }
        int start = offset(lines);
        int line = lines.lineAt(start);
        return new Finding(
                diagnostic.id(),
                diagnostic.severity(),
                new Location(file, line),
                diagnostic.id() == FindingId.RULES_BAD_CONDITION
                        ? NoBreakSpaces.noted(diagnostic.message(), line, lines.line(line))
                        : diagnostic.message(),
                diagnostic.fix(),
                List.of(),
                Optional.of(Excerpt.of(lines.line(line), start - lines.startOf(line), span.end() - span.start())),
                /* isWaived= */ false);
    }

    /**
     * YAML folds lines and resolves escapes, but keeps the order of what is not blank. So the two texts are walked side
     * by side.
     */
    private static int inFile(Yaml.Scalar scalar, int offset, TextLines lines) {
        String file = lines.text();
        int at =
                switch (scalar.style()) {
                    case BLOCK -> lines.startOf(scalar.line() + 1);
                    case PLAIN -> lines.offsetOf(scalar.line(), scalar.column());
                    default -> lines.offsetOf(scalar.line(), scalar.column()) + 1;
                };
        for (int i = 0; i < scalar.text().length(); i++) {
            char wanted = scalar.text().charAt(i);
            if (Character.isWhitespace(wanted)) {
                at = wanted == '\n' && scalar.style() == Yaml.Style.DOUBLE_QUOTED ? afterEscapedBreak(file, at) : at;
                continue;
            }
            int found = at;
            for (int passed = 0;
                    found < file.length() && file.charAt(found) != wanted && passed < LONGEST_ESCAPE;
                    found++) {
                passed += Character.isWhitespace(file.charAt(found)) ? 0 : 1;
            }
            boolean matches = found < file.length() && file.charAt(found) == wanted;
            if (i >= offset) {
                return matches ? found : at;
            }
            at = matches ? found + 1 : at;
        }
        return at;
    }

    /** The n of such an escape must not be taken for the first letter of the next line. */
    private static int afterEscapedBreak(String file, int at) {
        Matcher escape = ESCAPED_BREAK.matcher(file).region(at, file.length());
        return escape.lookingAt() ? escape.end() : at;
    }
}
