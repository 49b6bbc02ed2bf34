package dev.fpub.command.diff;

import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.publishing.follow.Followers;
import dev.fpub.publishing.follow.Install;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.publish.TagReader;
import java.util.List;
import java.util.Optional;

/** Raises the step of a change to some rules until a push of it breaks no node that follows a tag. */
record FollowerStep(SideReader reader, AddressBook addresses, Component rules, String loginHost) {
    /** Against every release that the tags of the last one have delivered, as a push compares. */
    Optional<Change> afterPublished(Version last, Address address, LoadedRules current) {
        TagReader tags = new TagReader(reader.stores().toRead(address.repository()));
        return new Followers(installs(), reader.stores(), tags, tags.whole(), current).step(last);
    }

    /** Against one release. What the rules' own plugin lacked is among the changes of that plugin. */
    Optional<Change> after(Side old, LoadedRules current) {
        InstallReader installs = installs();
        return old.version()
                .filter(any -> installs.plugin().isEmpty())
                .flatMap(version -> installs.read(
                                old.rules().orElseThrow(),
                                old.relations()
                                        .map(Side.Relations::dependencies)
                                        .orElse(List.of()),
                                old.relations().flatMap(Side.Relations::base),
                                loginHost)
                        .troubleWith(current)
                        .filter(Install.Trouble::isCertain)
                        .map(trouble -> trouble.asChange(installs.promise().step(version), version)));
    }

    private InstallReader installs() {
        return InstallReader.of(
                rules.name(), addresses, reader.bases(), reader.reader().loader());
    }
}
