package dev.fpub.command.fields;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.git.UnifiedDiff;
import dev.fpub.publishing.plugin.FieldsTable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;

/** A README whose table of fields fpub keeps current. */
public record FieldsReadme(Path file, String table) {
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
        String updated = FieldsTable.update(text.text(), table, Location.of(file));
        return updated.equals(text.text())
                ? bytes
                : text.rewritable(file.toString()).encode(updated);
    }
}
