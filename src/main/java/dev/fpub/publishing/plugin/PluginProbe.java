package dev.fpub.publishing.plugin;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.Slice;
import dev.fpub.base.files.Temporary;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Program;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Loads a plugin in a child process that has a time limit and none of this process's credentials. */
public record PluginProbe(Map<String, String> environment, Duration limit) {

    public static final Duration USUAL_LIMIT = Duration.ofSeconds(10);

    /** What a plugin's runtime says when the machine has no thread or memory left for it. */
    private static final Pattern STARVED =
            Pattern.compile("Resource temporarily unavailable|failed to create new OS thread|Cannot allocate memory");

    private static final int KILLED = 128 + 9;

    private static final List<String> JVM_OPTIONS = List.of(
            "-Xint",
            "-XX:+UseSerialGC",
            "-Xmx64m",
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-XX:+SuppressFatalErrorMessage",
            "-XX:-CreateCoredumpOnCrash",
            // JNA would otherwise run ldconfig, to search for a file whose path it was given.
            "-Djna.platform.library.path=/lib",
            "-Djna.nosys=true",
            "-Djna.encoding=UTF-8");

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
            List<String> command = javaCommand(scratch.path());
            command.addAll(List.of(onDisk(file, scratch.path()).toString(), answersFile.toString()));
            PluginInfo.GETTERS.stream()
                    .filter(dynamicSymbols.exports()::contains)
                    .forEach(command::add);
            // The locale is what lets the child read a path with accents.
            Map<String, String> passed =
                    Map.of("LC_ALL", "C.UTF-8", "LD_LIBRARY_PATH", environment.getOrDefault("LD_LIBRARY_PATH", ""));
            Program.Outcome outcome =
                    new Program(command, passed, scratch.path(), limit).run("", () -> Files.exists(answersFile));
            Location location = Location.of(file.origin());
            boolean starved = !outcome.succeeded()
                    && !outcome.timedOut()
                    && (outcome.exitCode() == KILLED
                            || STARVED.matcher(outcome.errors()).find());
            if (!Files.exists(answersFile) || starved) {
                throw Failure.unavailable(
                        "fpub could not run the process in which it loads " + file.origin() + ": "
                                + howItEnded(outcome),
                        "This says nothing about the plugin. Check the limits on processes and memory (`ulimit -a`), and run the command again.");
            }
            if (outcome.timedOut()) {
                throw Failure.of(FindingId.PLUGIN_LOAD_HANG.at(
                        location,
                        "the plugin hung when loaded: no answer within " + limit.toSeconds() + " s",
                        "Move slow work from its constructors and getters to plugin_init, or raise --load-timeout."));
            }
            if (!outcome.succeeded() || Files.size(answersFile) == 0) {
                throw Failure.of(FindingId.PLUGIN_LOAD_CRASH.at(
                        location,
                        "the plugin crashed when loaded, with " + howItEnded(outcome),
                        "Falco would crash too: fix its constructors and its plugin_get_* functions."));
            }
            return info(ProbeProcess.readAnswers(answersFile), location);
        } catch (IOException e) {
            throw Failure.disk("load", file.origin(), e);
        }
    }

    private static String howItEnded(Program.Outcome outcome) {
        return "exit code " + outcome.exitCode()
                + outcome.errors()
                        .lines()
                        .findFirst()
                        .map(line -> ", saying '" + line.substring(0, Math.min(200, line.length())) + "'")
                        .orElse("");
    }

    private static PluginInfo info(Map<String, String> answers, Location location) {
        // The loader looks for symbols only once it has found every library.
        if (answers.getOrDefault(ProbeProcess.LOAD_ERROR, "").contains("undefined symbol")) {
            throw Failure.of(
                    FindingId.PLUGIN_UNDEFINED_SYMBOL.at(
                            location,
                            "the plugin uses a symbol that none of its libraries has: "
                                    + answers.get(ProbeProcess.LOAD_ERROR),
                            "Link the library that has it. With the linker's flag -Wl,--no-undefined, the build itself tells you."));
        }
        if (answers.containsKey(ProbeProcess.LOAD_ERROR)) {
            throw Failure.of(FindingId.PLUGIN_NOT_LOADED.at(
                    location,
                    "this machine cannot load the plugin: " + answers.get(ProbeProcess.LOAD_ERROR),
                    "Install what it links to, or set LD_LIBRARY_PATH. Falco's hosts will need the same."));
        }
        return new PluginInfo(answers);
    }

    private static List<String> javaCommand(Path scratch) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(JVM_OPTIONS);
        // The launcher names its class-data archive or its cache here, so that the child starts quickly too.
        Optional.ofNullable(System.getProperty("fpub.archive"))
                .ifPresent(archive -> command.add("-XX:SharedArchiveFile=" + archive));
        Optional.ofNullable(System.getProperty("fpub.probe.cache"))
                .ifPresent(cache -> command.addAll(List.of(
                        "-XX:AOTCache=" + cache, "-XX:+UnlockDiagnosticVMOptions", "-XX:ArchiveRelocationMode=0")));
        if (Runtime.version().feature() >= 22) {
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(joining(File.pathSeparator));
        command.addAll(List.of("-Djna.tmpdir=" + scratch, "-cp", classPath, "dev.fpub.publishing.plugin.ProbeProcess"));
        return command;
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
