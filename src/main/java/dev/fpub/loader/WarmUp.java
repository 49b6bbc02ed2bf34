package dev.fpub.loader;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.artifact.PackedFile;
import dev.fpub.falco.FalcoChoice;
import dev.fpub.files.Content;
import dev.fpub.files.Resources;
import dev.fpub.problem.Location;
import dev.fpub.rules.Rules;
import dev.fpub.tasks.Task;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Reads the tables and loads the loader's classes on another core, while the flags are still being parsed. */
public final class WarmUp {
    private static final String SAMPLE = "sample-rules.yaml";
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private WarmUp() {}

    public static void start() {
        if (STARTED.compareAndSet(false, true)) {
            Task.detach(() -> Load.of(
                    Rules.read(List.of(new PackedFile(SAMPLE, SAMPLE, Content.of(sample().getBytes(UTF_8))))),
                    Surroundings.after(Base.UNKNOWN),
                    FalcoChoice.NONE,
                    Location.NOWHERE));
        }
    }

    public static String sample() {
        return Resources.text(SAMPLE);
    }
}
