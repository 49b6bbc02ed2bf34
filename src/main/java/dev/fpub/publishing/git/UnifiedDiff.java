package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.TextFile;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.eclipse.jgit.diff.DiffFormatter;
import org.eclipse.jgit.diff.HistogramDiff;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;

/** How a file differs from what it should be. */
public final class UnifiedDiff {
    private UnifiedDiff() {}

    public static String between(String name, byte[] actual, byte[] wanted) {
        RawText before = text(actual);
        RawText after = text(wanted);
        ByteArrayOutputStream hunks = new ByteArrayOutputStream();
        try (DiffFormatter formatter = new DiffFormatter(hunks)) {
            formatter.format(new HistogramDiff().diff(RawTextComparator.DEFAULT, before, after), before, after);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return "--- " + name + "\n+++ " + name + " (regenerated)\n" + hunks.toString(UTF_8);
    }

    private static RawText text(byte[] bytes) {
        return new RawText(TextFile.decode(bytes).text().getBytes(UTF_8));
    }
}
