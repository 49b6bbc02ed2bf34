package dev.fpub.lang.binding;

import dev.fpub.lang.falco.FalcoVersion;
import dev.fpub.lang.syntax.TextDiagnostic;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A rule's output with each field in it resolved. The diagnostics are in the order in which Falco would come upon them. */
public record CheckedOutput(String text, List<Placeholder> placeholders, List<TextDiagnostic> diagnostics) {

    /** What the % at {@code start} and the text up to {@code end} print, on the releases of the term. */
    public record Placeholder(int start, int end, int width, Term term) {}

    /** Text that is printed as it stands, and the placeholder that follows it. The last segment has none. */
    public record Segment(String text, Optional<Placeholder> placeholder) {}

    public List<Segment> segments(FalcoVersion release) {
        List<Segment> segments = new ArrayList<>();
        int at = 0;
        for (Placeholder placeholder : placeholders) {
            if (placeholder.start() >= at && placeholder.term().versions().contains(release)) {
                segments.add(new Segment(text.substring(at, placeholder.start()), Optional.of(placeholder)));
                at = placeholder.end();
            }
        }
        segments.add(new Segment(text.substring(at), Optional.empty()));
        return segments;
    }
}
