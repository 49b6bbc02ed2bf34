package dev.fpub.publishing.check;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.publishing.artifact.Payload;
import java.util.ArrayList;
import java.util.List;

/** Checks a tar.gz of rules or assets that is published as it is. */
public record ArchiveCheck(Payload payload) implements Subject {
    @Override
    public List<Finding> findings() {
        List<Finding> findings = new ArrayList<>();
        Location location = Location.of(payload.origin());
        payload.files().stream()
                .filter(PackedFile::isMacMetadata)
                .findFirst()
                .ifPresent(file -> findings.add(FindingId.ARCHIVE_MAC_ENTRIES.at(
                        location,
                        "the archive has macOS's metadata, such as " + file.name()
                                + ", which falcoctl installs as files",
                        "Pack it with `COPYFILE_DISABLE=1 tar czf`, or give fpub the files themselves.")));
        payload.files().stream()
                .filter(file -> file.name().contains("/"))
                .findFirst()
                .ifPresent(file -> findings.add(FindingId.ARCHIVE_FOLDERS.at(
                        location,
                        "the archive has folders, as in " + file.name()
                                + ", which `falcoctl artifact follow` mishandles before 0.11",
                        "Pack the files with no folder, or give fpub the folder itself, which it packs flat.")));
        return findings;
    }
}
