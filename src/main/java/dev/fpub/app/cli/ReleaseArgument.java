package dev.fpub.app.cli;

import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The release that {@code promote} and {@code yank} are about. The flag is there for the Action's {@code version}. */
final class ReleaseArgument {
    @Parameters(arity = "0..1", paramLabel = "VERSION", description = "A version, or a git tag such as web/v1.2.3.")
    private @Nullable String positional;

    @Option(names = "--version", paramLabel = "VERSION", description = "The same, as a flag.")
    private @Nullable String flagged;

    String versionOrTag() {
        List<String> given = Stream.of(positional, flagged)
                .filter(Objects::nonNull)
                .distinct()
                .toList();
        if (given.size() != 1) {
            throw Failure.usage(
                    given.isEmpty() ? "VERSION is missing" : "two versions were given", "Give one, such as 1.2.3.");
        }
        return given.get(0);
    }
}
