package dev.fpub.command.readme;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.git.UnifiedDiff;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** A table that fpub keeps current in a README. {@code table} makes the new one from the old, which may be empty text. */
public record ReadmeTable(Path file, Topic topic, UnaryOperator<String> table) {
    /** Markdown's fenced blocks, and its spans of code within a line. */
    private static final Pattern CODE = Pattern.compile(
            "(?ms)^[ \\t>]*+(`{3,}+(?=[^`\\n]*+$)|~{3,}+).*?^[ \\t>]*+\\1|(?<!`)(`++)[^\\n]*?(?<!`)\\2(?!`)");

    /** What a table lists, and the names in its markers: the one that Falco's own READMEs use, and fpub's. */
    public enum Topic {
        FIELDS("Fields", "README-PLUGIN-FIELDS", "fpub:fields"),
        RULES("Rules", "fpub:rules", "fpub:rules");

        private final String heading;
        private final String falcosMarker;
        private final String ownMarker;

        Topic(String heading, String falcosMarker, String ownMarker) {
            this.heading = heading;
            this.falcosMarker = falcosMarker;
            this.ownMarker = ownMarker;
        }
    }

    /** How the file differs from what it should be, as a unified diff. Empty if it is current. */
    public Optional<String> difference() {
        byte[] before = Content.of(file).readDocument();
        byte[] after = updated(before);
        return Arrays.equals(before, after)
                ? Optional.empty()
                : Optional.of(UnifiedDiff.between(file.toString(), before, after));
    }

    /** Returns whether the file had to be written. */
    public boolean update() {
        byte[] before = Content.of(file).readDocument();
        return SharedFile.edit(file, bytes -> updated(bytes.orElse(before)));
    }

    private byte[] updated(byte[] bytes) {
        if (bytes.length > Limits.YAML_BYTES) {
            throw Failure.usage(
                    Location.of(file),
                    "the file is larger than the limit of " + Limits.describe(Limits.YAML_BYTES),
                    "Check that this is the README.");
        }
        TextFile text = TextFile.decode(bytes);
        String updated = withTable(text.text());
        return updated.equals(text.text())
                ? bytes
                : text.rewritable(file.toString()).encode(updated);
    }

    /** Puts the table between the markers, or appends a section that has them. */
    private String withTable(String readme) {
        // A marker in code is an example. It is blanked, so that all others keep their places.
        String prose =
                CODE.matcher(readme).replaceAll(code -> " ".repeat(code.group().length()));
        String marker = prose.contains("<!-- " + topic.falcosMarker + " -->") ? topic.falcosMarker : topic.ownMarker;
        String opening = "<!-- " + marker + " -->";
        String closing = "<!-- /" + marker + " -->";
        int start = prose.indexOf(opening);
        int end = prose.indexOf(closing);
        if (start < 0 && end < 0) {
            return (readme.isBlank() ? "" : readme.stripTrailing() + "\n\n") + "## " + topic.heading + "\n\n" + opening
                    + "\n" + table.apply("") + closing + "\n";
        }
        if (end < 0) {
            throw Failure.usage(
                    Location.of(file), opening + " has no closing marker", "Add " + closing + " below the table.");
        }
        if (start < 0 || end < start || start != prose.lastIndexOf(opening) || end != prose.lastIndexOf(closing)) {
            throw Failure.usage(
                    Location.of(file),
                    "the file must have " + opening + " once and " + closing
                            + " once below it, so that only the table is replaced",
                    "Keep one pair around the table. Where your text mentions a marker, put it in backticks.");
        }
        return readme.substring(0, start) + opening + "\n"
                + table.apply(readme.substring(start + opening.length(), end).replaceFirst("^\n", ""))
                + readme.substring(end);
    }
}
