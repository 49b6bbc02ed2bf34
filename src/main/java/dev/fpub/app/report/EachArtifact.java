package dev.fpub.app.report;

import dev.fpub.base.yaml.JsonObject;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The results of a command for each artifact that it was about. One stands alone, and several are listed. */
public record EachArtifact(List<Part> parts) implements Result {

    /** One artifact's result, as JSON and as text. */
    public record Part(JsonObject json, List<String> lines) {}

    @Override
    public JsonObject toJson() {
        return parts.size() == 1 ? parts.get(0).json() : new JsonObject().put("artifacts", parts, Part::json);
    }

    @Override
    public List<String> lines() {
        return parts.stream().flatMap(part -> part.lines().stream()).toList();
    }

    /** With an empty line between the artifacts. */
    public static EachArtifact spaced(List<Part> parts) {
        return new EachArtifact(IntStream.range(0, parts.size())
                .mapToObj(i -> new Part(
                        parts.get(i).json(),
                        Stream.concat(Stream.of("").limit(Math.min(i, 1)), parts.get(i).lines().stream())
                                .toList()))
                .toList());
    }
}
