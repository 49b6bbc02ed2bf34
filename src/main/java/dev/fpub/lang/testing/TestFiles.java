package dev.fpub.lang.testing;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.PluginInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tests in some files and folders, and the mistakes that were found while reading them. */
public record TestFiles(List<RuleTest> tests, List<Finding> problems) {
    public static final String USUAL_FOLDER = "tests";

    /** A folder stands for the YAML files in it and below it, except hidden ones and those that a case names as its alerts. */
    public static TestFiles read(List<Path> paths) {
        List<Finding> problems = new ArrayList<>();
        Map<Path, PackedFile> files = new LinkedHashMap<>();
        paths.stream()
                .flatMap(path -> filesAt(path, problems).stream())
                .map(Path::normalize)
                .forEach(file -> {
                    try {
                        files.put(file, PackedFile.of(file));
                    } catch (Failure unreadable) {
                        problems.add(unreadable.asFinding(FindingId.TEST_INVALID, Location.of(file)));
                    }
                });
        return new TestFiles(List.of(), problems).and(parse(files, TestFiles::onDisk));
    }

    private static Optional<PackedFile> onDisk(Path file) {
        return Files.isRegularFile(file) ? Optional.of(PackedFile.of(file)) : Optional.empty();
    }

    /** For files that are not on disk, such as a commit's. {@code others} gives those that their cases name. */
    public static TestFiles parse(Map<Path, PackedFile> files, Function<Path, Optional<PackedFile>> others) {
        List<Finding> problems = new ArrayList<>();
        List<RuleTest> tests = files.entrySet().stream()
                .flatMap(file -> new TestFile(file.getKey(), file.getValue(), others, problems::add).read().stream())
                .toList();
        Set<String> alertFiles = tests.stream()
                .flatMap(test -> test.cases().stream())
                .flatMap(each -> each.alerts().stream())
                .map(PackedFile::origin)
                .collect(Collectors.toSet());
        // Such a file was read as a test too. Its real mistakes are found when its case is bound.
        problems.removeIf(problem -> alertFiles.contains(problem.location().file())
                && problem.message().matches("(a|the) test .*"));
        return new TestFiles(tests, problems);
    }

    /** The tests in a folder that may be absent, or hold YAML of other kinds. */
    public static TestFiles among(Path folder) {
        return read(
                Files.isDirectory(folder)
                        ? yamlBelow(folder).stream()
                                .filter(file -> !Files.isReadable(file) || TestFile.isOne(PackedFile.of(file)))
                                .toList()
                        : List.of());
    }

    public TestFiles and(TestFiles more) {
        return new TestFiles(
                Stream.concat(tests.stream(), more.tests.stream()).toList(),
                Stream.concat(problems.stream(), more.problems.stream()).toList());
    }

    public boolean isEmpty() {
        return tests.isEmpty() && problems.isEmpty();
    }

    /** The files and folders that cases take their events from.  */
    public List<Path> inputs() {
        return tests.stream()
                .flatMap(test -> test.cases().stream())
                .flatMap(each -> Stream.concat(
                        each.alerts().stream().map(file -> Path.of(file.origin())),
                        each.input().stream().flatMap(PluginInput::paths)))
                .distinct()
                .toList();
    }

    private static List<Path> filesAt(Path path, List<Finding> problems) {
        List<Path> files = Files.isDirectory(path) ? yamlBelow(path) : Files.exists(path) ? List.of(path) : List.of();
        if (files.isEmpty()) {
            problems.add(FindingId.TEST_INVALID.at(
                    Location.of(path),
                    Files.exists(path)
                            ? "the folder has no .yaml file with tests"
                            : "there is no such file or folder of tests",
                    "Check the path. `fpub test --new RULE` prints a first test."));
        }
        return files;
    }

    public static boolean isYamlBelow(Path folder, Path file) {
        return file.startsWith(folder)
                && PackedFile.isYaml(file.toString())
                && !("/" + folder.relativize(file)).contains("/.");
    }

    private static List<Path> yamlBelow(Path folder) {
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> !Files.isDirectory(file) && isYamlBelow(folder, file))
                    .sorted()
                    .toList();
        } catch (IOException e) {
            throw Failure.disk("list", folder, e);
        } catch (UncheckedIOException e) {
            throw Failure.disk("list", folder, requireNonNull(e.getCause()));
        }
    }

    public TestFiles only(Predicate<RuleTest> wanted) {
        return new TestFiles(tests.stream().filter(wanted).toList(), problems);
    }
}
