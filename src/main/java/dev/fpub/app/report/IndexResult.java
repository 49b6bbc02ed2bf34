package dev.fpub.app.report;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.publishing.git.FileCommit;
import dev.fpub.publishing.index.PreparedIndex;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;

/** An index that {@code fpub index} has brought up to date, and its commit if one was asked for. */
public record IndexResult(PreparedIndex index, boolean changed, Optional<Commit> commit) implements Result {
    /** The index's path in its repository, and what was committed. */
    public record Commit(String path, FileCommit.Result made) {}

    public static JsonObject describe(PreparedIndex index) {
        return new JsonObject()
                .put("file", index.file())
                .put("entries", new TreeSet<>(index.change().editedNames()));
    }

    @Override
    public JsonObject toJson() {
        JsonObject json = describe(index).put("changed", changed);
        commit.ifPresent(done -> json.put("path", done.path())
                .put("branch", done.made().branch())
                .put("commit", done.made().commit()));
        return json;
    }

    @Override
    public List<String> lines() {
        return List.of();
    }
}
