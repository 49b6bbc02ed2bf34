package dev.fpub.publishing.startup;

import dev.fpub.lang.loader.Base;
import dev.fpub.publishing.plugin.PluginLoader;
import dev.fpub.publishing.project.LockFile;
import dev.fpub.publishing.remote.RulesLocator;
import java.util.Optional;

/**
 * Where a deployment's artifacts are read from.
 *
 * @param lock the pins to use in place of tags, if any
 * @param loginHost the registry that a login without a host is for
 * @param loader runs the project's own plugins. Nobody else's code is run, since values can name any artifact
 * @param base the rules that stand in for all that would be fetched, if flags name some
 * @param hasFollowed whether the sidecar has replaced the installed rules with those that it follows
 */
public record Supply(
        RulesLocator locator,
        Optional<LockFile> lock,
        String loginHost,
        Optional<PluginLoader> loader,
        StandIns standIns,
        Optional<Base> base,
        boolean hasFollowed) {
    public Supply afterFollowing() {
        return new Supply(locator, lock, loginHost, loader, standIns, base, /* hasFollowed= */ true);
    }
}
