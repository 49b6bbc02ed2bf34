package dev.fpub.publishing.host;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.tasks.Program;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A second JVM for a plugin's code, which may crash or hang. It gets none of this process's credentials. */
final class ChildJvm {
    /** What a plugin's runtime says when the machine has no thread or memory left for it. */
    private static final Pattern STARVED =
            Pattern.compile("Resource temporarily unavailable|failed to create new OS thread|Cannot allocate memory");

    private static final int KILLED = 128 + 9;

    private static final List<String> OPTIONS = List.of(
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            // An archive or a cache that is mapped as it is saves a fifth of the start.
            "-XX:+UnlockDiagnosticVMOptions",
            "-XX:ArchiveRelocationMode=0",
            "-XX:-UsePerfData",
            "-Xlog:disable",
            "-XX:-CreateCoredumpOnCrash",
            // Mapping the breadcrumb uses reflection once, for which a newer Java would spend a quarter of the start on
            // making code.
            "-Djdk.reflect.useNativeAccessorOnly=true",
            // JNA would otherwise run ldconfig, to search for a file whose path it was given.
            "-Djna.platform.library.path=/lib",
            "-Djna.nosys=true",
            "-Djna.encoding=UTF-8");

    private ChildJvm() {}

    /** {@code rest} is more options, the main class and its arguments. */
    static Program program(List<String> rest, Map<String, String> environment, Path scratch, Duration limit) {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(OPTIONS);
        // The launcher names its class-data archive or its cache here, so that the child starts quickly too.
        Optional.ofNullable(System.getProperty("fpub.archive"))
                .ifPresent(archive -> command.add("-XX:SharedArchiveFile=" + archive));
        Optional.ofNullable(System.getProperty("fpub.probe.cache"))
                .ifPresent(cache -> command.add("-XX:AOTCache=" + cache));
        if (Runtime.version().feature() >= 22) {
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> Path.of(entry).toAbsolutePath().toString())
                .collect(joining(File.pathSeparator));
        command.addAll(List.of("-Djna.tmpdir=" + scratch, "-cp", classPath));
        command.addAll(rest);
        return new Program(
                command,
                Map.of(
                        // The locale is what lets the child read a path with accents.
                        "LC_ALL",
                        "C.UTF-8",
                        // With more, the Go SDK extracts on a thread of its own, which spins while it waits.
                        "GOMAXPROCS",
                        "1",
                        // On that one thread, Go's collector would otherwise take a quarter of a plugin's time.
                        "GOGC",
                        "400",
                        "LD_LIBRARY_PATH",
                        environment.getOrDefault("LD_LIBRARY_PATH", "")),
                scratch,
                limit,
                /* leadsSession= */ true);
    }

    /** Whether a child that ended so lacked threads or memory, which is no fault of the plugin. */
    static boolean isStarved(int exitCode, String printed) {
        return exitCode == KILLED || (exitCode != 0 && STARVED.matcher(printed).find());
    }

    static Failure couldNotRun(String purpose, String ending) {
        return Failure.unavailable(
                "fpub could not run the process in which it " + purpose + ": " + ending,
                "This says nothing about the plugin. Check the limits on processes and memory (`ulimit -a`), and run the command again.");
    }
}
