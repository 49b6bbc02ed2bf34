package dev.fpub.app.training;

import dev.fpub.base.files.Temporary;
import dev.fpub.publishing.plugin.ProbeProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Loads a library as the plugin probe does, so that the JVM has loaded what that child process needs. */
public final class ProbeTraining {
    static final Path LIBRARY = Path.of(System.getProperty("java.home"), "lib", System.mapLibraryName("zip"));

    private ProbeTraining() {}

    public static void main(String[] arguments) throws IOException {
        try (Temporary scratch = Temporary.folder()) {
            System.setProperty("jna.tmpdir", scratch.path().toString());
            System.setProperty("jna.platform.library.path", "/lib");
            ProbeProcess.ask(LIBRARY.toString(), scratch.path().resolve("answers"), List.of("get_name"));
        }
    }
}
