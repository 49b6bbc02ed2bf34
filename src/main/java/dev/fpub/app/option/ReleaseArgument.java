package dev.fpub.app.option;

import dev.fpub.base.problem.Failure;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The release that {@code promote} and {@code yank} are about. The flag is there for the Action's {@code version}. */
public final class ReleaseArgument {
    @Parameters(arity = "0..1", paramLabel = "VERSION", description = "A version, or a git tag such as web/v1.2.3.")
    private Optional<String> positional = Optional.empty();

    @Option(names = "--version", paramLabel = "VERSION", description = "The same, as a flag.")
    private Optional<String> flagged = Optional.empty();

    public String versionOrTag() {
        List<String> given =
                Stream.concat(positional.stream(), flagged.stream()).distinct().toList();
        if (given.size() != 1) {
            throw Failure.usage(
                    given.isEmpty() ? "VERSION is missing" : "two versions were given", "Give one, such as 1.2.3.");
        }
        return given.get(0);
    }
}
