package dev.fpub.publishing.deployment;

import dev.fpub.base.version.Version;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.PluginSetup;
import java.util.Locale;
import java.util.Optional;

/** A plugin that belongs with some rules. Its contents are empty if it is not built. */
public record OwnPlugin(
        Optional<String> name, Optional<Version> version, Optional<Contents> contents, PluginSetup setup) {
    /** A plugin whose name and version are those that it reports, unless a version is given. */
    public static OwnPlugin reporting(Contents contents, Optional<Version> version) {
        return new OwnPlugin(contents.info().map(PluginInfo::name), version, Optional.of(contents), PluginSetup.NONE);
    }

    /**
     * Whether nothing tells the version that it will be released with. GoReleaser names the build of an untagged
     * commit after the last release, as in 1.2.0-SNAPSHOT-abc1234, or after 0.0.0 before the first.
     */
    public boolean awaitsVersion() {
        return version.isEmpty()
                && reported()
                        .filter(text -> text.toLowerCase(Locale.ROOT).contains("snapshot"))
                        .isPresent();
    }

    public Optional<Version> effectiveVersion() {
        return version.or(() -> reported().filter(any -> !awaitsVersion()).flatMap(Version::tolerant));
    }

    private Optional<String> reported() {
        return contents.flatMap(Contents::info).map(PluginInfo::version);
    }
}
