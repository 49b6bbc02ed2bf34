package dev.fpub.support;

import java.nio.file.Path;

/** A copy of the project and layout that a format version recorded, and fpub set up as it was for the recording. */
public record RecordedProject(Path root) {
    public static final Path PROJECT = records(1).resolve("project");

    /** Stands for the copy's folder, in commands and in what they print. */
    private static final String FOLDER = "DIR";

    public static final Fpub WITHOUT_KEY = Fpub.PLAIN
            .with("GITHUB_SHA", "0123456789abcdef0123456789abcdef01234567")
            .with("GITHUB_REPOSITORY", "acme/demo")
            .with("GITHUB_REF", "refs/tags/demo/v1.0.0");

    private static final Fpub WITH_KEY =
            WITHOUT_KEY.with("SIGNING_KEY", PemKeys.generate().privateKey());

    public static Path records(int format) {
        return Path.of("src/test/resources/format-" + format);
    }

    /** The project of format version 1, which has one artifact of each type. */
    public static RecordedProject copyTo(Path folder) {
        return copyTo(folder, 1);
    }

    public static RecordedProject copyTo(Path folder, int format) {
        Path project = records(format).resolve("project");
        Samples.filesIn(project)
                .forEach(file -> Samples.write(folder.resolve(project.relativize(file)), Samples.bytes(file)));
        return new RecordedProject(folder);
    }

    /** The recordings' private keys were not kept, so another one signs. */
    public Run run(String command) {
        return run(WITH_KEY, command.replaceFirst("^(push|promote) ", "$0--ignore signature-other-key "));
    }

    public Run run(Fpub fpub, String command) {
        Run run = fpub.run(command.replace(FOLDER, root.toString()));
        return new Run(
                run.exitCode(),
                run.out().replace(root.toString(), FOLDER),
                run.err().replace(root.toString(), FOLDER));
    }
}
