package dev.fpub.publishing.host;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.publishing.abi.Inquiry;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.PluginLoader;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Asks a plugin about itself in the child process, and does not start it. */
public record PluginProbe(Map<String, String> environment, Duration limit, SpareChild spare, Log log)
        implements PluginLoader {
    public static final Duration USUAL_LIMIT = Duration.ofSeconds(10);

    @Override
    public PluginInfo load(PackedFile library, List<String> getters) {
        try {
            Child child = new Child(environment, log);
            try {
                PluginInfo info = ask(child, library, getters);
                spare.keep(library, child);
                return info;
            } catch (IOException | RuntimeException e) {
                child.close();
                throw e;
            }
        } catch (IOException e) {
            throw Failure.disk("load", library.origin(), e);
        }
    }

    @SuppressWarnings("EnumOrdinal") // Both processes run the same classes.
    private PluginInfo ask(Child child, PackedFile library, List<String> getters) throws IOException {
        Location location = Location.of(library.origin());
        try {
            child.ask(new Inquiry(child.library(library), getters), limit);
            if (child.replies().readByte() == Wire.Reply.FAILED.ordinal()) {
                throw refusal(Wire.readText(child.replies()), location);
            }
            return new PluginInfo(Inquiry.readAnswers(child.replies()));
        } catch (IOException childIsGone) {
            throw new Postmortem(child, "the plugin", location, "").ofSilence(Postmortem.Stage.LOADING);
        }
    }

    /** The system's loader looks for symbols only once it has found every library. */
    private static Failure refusal(String error, Location location) {
        return error.contains("undefined symbol")
                ? FindingId.PLUGIN_UNDEFINED_SYMBOL.failure(
                        location,
                        "the plugin uses a symbol that none of its libraries has, so dlopen " + error,
                        "Link the library that has it. With the linker's flag -Wl,--no-undefined, the build itself tells you.")
                : FindingId.PLUGIN_NOT_LOADED.failure(
                        location,
                        "this machine cannot load the plugin: dlopen " + error,
                        "Install what it links to, or set LD_LIBRARY_PATH. Falco's hosts will need the same.");
    }
}
