package dev.fpub.cli;

import dev.fpub.yaml.JsonObject;
import java.util.List;

/** What a command prints on standard output. */
public interface Result {
    JsonObject toJson();

    /** The result in every format but JSON. */
    List<String> lines();
}
