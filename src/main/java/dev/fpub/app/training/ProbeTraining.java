package dev.fpub.app.training;

import dev.fpub.base.files.Temporary;
import dev.fpub.publishing.abi.HostJob;
import dev.fpub.publishing.abi.HostMain;
import dev.fpub.publishing.abi.Inquiry;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** Loads a library and runs an empty job as the child process does, so that the JVM has loaded what that needs. */
public final class ProbeTraining {
    static final Path LIBRARY = Path.of(System.getProperty("java.home"), "lib", System.mapLibraryName("zip"));

    private ProbeTraining() {}

    public static void main(String[] arguments) throws IOException {
        try (Temporary scratch = Temporary.folder()) {
            System.setProperty("jna.tmpdir", scratch.path().toString());
            System.setProperty("jna.platform.library.path", "/lib");
            ByteArrayOutputStream requests = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(requests);
            new Inquiry(LIBRARY.toString(), List.of()).write(out);
            // The job changes the working directory, so it names the one that this process has.
            new HostJob(
                            List.of(),
                            Path.of("").toAbsolutePath().toString(),
                            HostJob.Feed.NONE,
                            List.of(),
                            /* explains= */ false)
                    .write(out);
            HostMain.rehearse(requests.toByteArray(), scratch.path().resolve("breadcrumb"));
        }
    }
}
