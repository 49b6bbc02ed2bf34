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
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The tests in some files and folders, and the mistakes that were found while reading them. */
public record TestFiles(List<RuleTest> tests, List<Finding> problems) {
    public static final String USUAL_FOLDER = "tests";

    /** A folder stands for the YAML files in it and below it, except hidden ones and those that a case names as its alerts. */
    public static TestFiles read(List<Path> paths) {
        List<Finding> problems = new ArrayList<>();
        List<RuleTest> tests = paths.stream()
                .flatMap(path -> filesAt(path, problems).stream())
                .map(Path::normalize)
                .distinct()
                .flatMap(file -> new TestFile(file, problems::add).read().stream())
                .toList();
        Set<String> alertFiles = tests.stream()
                .flatMap(test -> test.cases().stream())
                .flatMap(each -> each.alerts().stream())
                .map(Path::toString)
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
                        ? yamlBelow(folder).stream().filter(TestFile::isOne).toList()
                        : List.of());
    }

    public boolean isEmpty() {
        return tests.isEmpty() && problems.isEmpty();
    }

    /** The files and folders that cases take their events from.  */
    public List<Path> inputs() {
        return tests.stream()
                .flatMap(test -> test.cases().stream())
                .flatMap(each -> Stream.concat(
                        each.alerts().stream(), each.input().stream().flatMap(PluginInput::paths)))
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

    private static List<Path> yamlBelow(Path folder) {
        try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return files.filter(file -> !Files.isDirectory(file)
                            && PackedFile.isYaml(file.toString())
                            && !("/" + folder.relativize(file)).contains("/."))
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
