package dev.fpub.app.cli;

import dev.fpub.base.version.Version;
import dev.fpub.command.yank.Rollback;
import dev.fpub.publishing.publish.YankReason;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags of a yank. */
final class RollbackOptions {
    @Option(
            names = "--to",
            paramLabel = "VERSION",
            description = {"Send the yanked version's channels to this one.", "The default is where each was before."})
    private @Nullable String channelsTo;

    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            description = {"Say why the version is yanked.", "`fpub tags` and `fpub inspect` show it."})
    private @Nullable String reason;

    boolean isEmpty() {
        return channelsTo == null && reason == null;
    }

    Rollback rollback() {
        return new Rollback(
                Optional.ofNullable(channelsTo).map(Version::parse),
                Optional.ofNullable(reason).map(YankReason::checked));
    }
}
