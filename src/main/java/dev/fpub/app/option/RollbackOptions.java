package dev.fpub.app.option;

import dev.fpub.base.version.Version;
import dev.fpub.command.yank.Rollback;
import dev.fpub.publishing.publish.YankReason;
import java.util.Optional;
import picocli.CommandLine.Option;

/** The flags of a yank. */
public final class RollbackOptions {
    @Option(
            names = "--to",
            paramLabel = "VERSION",
            description = {"Send the yanked version's channels to this one.", "The default is where each was before."})
    private Optional<String> channelsTo = Optional.empty();

    @Option(
            names = "--reason",
            paramLabel = "TEXT",
            description = {"Say why the version is yanked.", "`fpub tags` and `fpub inspect` show it."})
    private Optional<String> reason = Optional.empty();

    public boolean isEmpty() {
        return channelsTo.isEmpty() && reason.isEmpty();
    }

    public Rollback rollback() {
        return new Rollback(channelsTo.map(Version::parse), reason.map(YankReason::checked));
    }
}
