package dev.fpub.publishing.plugin;

import dev.fpub.base.files.PackedFile;
import java.util.List;

/** Loads a plugin, which runs its code, to ask it about itself. */
@FunctionalInterface
public interface PluginLoader {
    /** A crash, a hang or a refusal by the system's loader throws a {@code Failure} with a finding. */
    PluginInfo load(PackedFile library, List<String> getters);
}
