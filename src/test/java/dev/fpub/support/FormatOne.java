package dev.fpub.support;

import java.nio.file.Path;

/** A copy of the project and layout that format version 1 recorded, and fpub set up as it was for the recording. */
public record FormatOne(Path root) {
    public static final Path RECORDS = Path.of("src/test/resources/format-1");
    public static final Path PROJECT = RECORDS.resolve("project");

    /** Stands for the copy's folder, in commands and in what they print. */
    private static final String FOLDER = "DIR";

    public static final Fpub WITHOUT_KEY = Fpub.PLAIN
            .with("GITHUB_SHA", "0123456789abcdef0123456789abcdef01234567")
            .with("GITHUB_REPOSITORY", "acme/demo")
            .with("GITHUB_REF", "refs/tags/demo/v1.0.0");

    private static final Fpub WITH_KEY =
            WITHOUT_KEY.with("SIGNING_KEY", PemKeys.generate().privateKey());

    public static FormatOne copyTo(Path folder) {
        Samples.filesIn(PROJECT)
                .forEach(file -> Samples.write(folder.resolve(PROJECT.relativize(file)), Samples.bytes(file)));
        return new FormatOne(folder);
    }

    public Run run(String command) {
        return run(WITH_KEY, command);
    }

    public Run run(Fpub fpub, String command) {
        Run run = fpub.run(command.replace(FOLDER, root.toString()));
        return new Run(
                run.exitCode(),
                run.out().replace(root.toString(), FOLDER),
                run.err().replace(root.toString(), FOLDER));
    }
}
