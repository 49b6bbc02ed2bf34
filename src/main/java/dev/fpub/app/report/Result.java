package dev.fpub.app.report;

import dev.fpub.base.yaml.JsonObject;
import java.util.List;

/** What a command prints on standard output. */
public interface Result {
    JsonObject toJson();

    /** The result in every format but JSON. */
    List<String> lines();

    /** Where each set of rules loads, for a command that has judged some. */
    default List<String> verdicts() {
        return List.of();
    }
}
