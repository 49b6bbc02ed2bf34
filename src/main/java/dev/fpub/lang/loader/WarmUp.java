package dev.fpub.lang.loader;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Resources;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.rules.RulesFiles;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Reads the tables and loads the loader's classes on another core, while the flags are still being parsed. */
public final class WarmUp {
    private static final String SAMPLE = "sample-rules.yaml";
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private WarmUp() {}

    public static void start() {
        if (STARTED.compareAndSet(false, true)) {
            Task.detach(() -> Deployment.of(
                            RulesFiles.read(List.of(new PackedFile(SAMPLE, SAMPLE, Content.of(sample())))))
                    .load());
        }
    }

    public static String sample() {
        return Resources.text(SAMPLE);
    }
}
