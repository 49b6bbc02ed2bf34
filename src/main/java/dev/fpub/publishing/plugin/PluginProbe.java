package dev.fpub.publishing.plugin;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Slice;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Loads a plugin in a child process that has a time limit and none of this process's credentials. */
public record PluginProbe(Map<String, String> environment, Duration limit) {

    public static final Duration USUAL_LIMIT = Duration.ofSeconds(10);

    private static final List<String> JVM_OPTIONS = List.of("-Xmx64m", "-XX:+SuppressFatalErrorMessage");

    /**
     * Loads a build and returns its answers. A crash, a hang or a refusal by the system's loader throws a
     * {@link Failure} with a finding.
     */
    PluginInfo load(PackedFile file, DynamicSymbols dynamicSymbols) {
        try {
            return ask(file, dynamicSymbols);
        } catch (Failure failure) {
            // That is the loader's word for a file system that is mounted noexec, where a copy will load.
            if (!(file.content() instanceof Content.OnDisk)
                    || !failure.getMessage().contains("failed to map segment")) {
                throw failure;
            }
            return ask(
                    new PackedFile(
                            file.name(),
                            file.origin(),
                            new Slice(file.content(), 0, file.content().size())),
                    dynamicSymbols);
        }
    }

    private PluginInfo ask(PackedFile file, DynamicSymbols dynamicSymbols) {
        try (Temporary scratch = Temporary.executableFolder(environment)) {
            Path answersFile = scratch.path().resolve("answers");
            List<String> command = new ArrayList<>(JVM_OPTIONS);
            command.addAll(List.of(
                    "dev.fpub.publishing.plugin.ProbeProcess",
                    onDisk(file, scratch.path()).toString(),
                    answersFile.toString()));
            PluginInfo.GETTERS.stream()
                    .filter(dynamicSymbols.exports()::contains)
                    .forEach(command::add);
            Program.Outcome outcome = ChildJvm.program(command, environment, scratch.path(), limit)
                    .run("", () -> Files.exists(answersFile));
            Location location = Location.of(file.origin());
            String ending = LastWords.of(outcome.exitCode(), outcome.errors());
            if (!Files.exists(answersFile)
                    || (!outcome.timedOut() && ChildJvm.isStarved(outcome.exitCode(), outcome.errors()))) {
                throw ChildJvm.couldNotRun("loads " + file.origin(), ending);
            }
            if (outcome.timedOut()) {
                throw FindingId.PLUGIN_LOAD_HANG.failure(
                        location,
                        "the plugin hung when loaded: no answer within " + limit.toSeconds() + " s",
                        "Move slow work from its constructors and getters to plugin_init, or raise --load-timeout.");
            }
            if (!outcome.succeeded() || Files.size(answersFile) == 0) {
                throw FindingId.PLUGIN_LOAD_CRASH.failure(
                        location,
                        "the plugin crashed when loaded, with " + ending,
                        "Falco would crash too: fix its constructors and its plugin_get_* functions.");
            }
            return info(ProbeProcess.readAnswers(answersFile), location);
        } catch (IOException e) {
            throw Failure.disk("load", file.origin(), e);
        }
    }

    private static PluginInfo info(Map<String, String> answers, Location location) {
        // The loader looks for symbols only once it has found every library.
        if (answers.getOrDefault(ProbeProcess.LOAD_ERROR, "").contains("undefined symbol")) {
            throw FindingId.PLUGIN_UNDEFINED_SYMBOL.failure(
                    location,
                    "the plugin uses a symbol that none of its libraries has: " + answers.get(ProbeProcess.LOAD_ERROR),
                    "Link the library that has it. With the linker's flag -Wl,--no-undefined, the build itself tells you.");
        }
        if (answers.containsKey(ProbeProcess.LOAD_ERROR)) {
            throw FindingId.PLUGIN_NOT_LOADED.failure(
                    location,
                    "this machine cannot load the plugin: " + answers.get(ProbeProcess.LOAD_ERROR),
                    "Install what it links to, or set LD_LIBRARY_PATH. Falco's hosts will need the same.");
        }
        return new PluginInfo(answers);
    }

    private static Path onDisk(PackedFile file, Path scratch) {
        if (file.content() instanceof Content.OnDisk disk) {
            return disk.file().toAbsolutePath();
        }
        Path copy = scratch.resolve("plugin.so");
        AtomicFile.replace(copy, file.content());
        return copy;
    }
}
