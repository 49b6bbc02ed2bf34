package dev.fpub.support;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Pushes rules whose content follows from their version. */
public final class Pushes {
    private Pushes() {}

    public static Path rulesFor(String content) {
        Path file = Shell.SCRATCH.resolve("rules-" + content + "/demo_rules.yaml");
        synchronized (Pushes.class) {
            return Files.exists(file) ? file : Samples.write(file, Samples.SYSCALL_RULES + "# " + content + "\n");
        }
    }

    public static List<String> of(String reference, String version, Object... more) {
        return Shell.words(
                "push",
                reference,
                rulesFor(version),
                "--type rulesfile --plain-http --version",
                version,
                Shell.words(more));
    }

    public static Run push(String reference, String version, Object... more) {
        return Fpub.fpub(of(reference, version, more));
    }
}
