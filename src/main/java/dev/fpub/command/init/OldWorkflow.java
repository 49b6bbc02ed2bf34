package dev.fpub.command.init;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.SharedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Log;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.publishing.project.Globs;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A workflow that a repository has already, and what its steps can be seen to do. */
record OldWorkflow(Path file, List<Step> steps) {
    private static final Pattern MAKE = Pattern.compile("(?m)(?:^|[\\s;&])make(?: +-\\S+)* +([\\w./-]+)(?![\\w./-]*=)");

    /** What a step does that bears on a release. */
    enum Deed {
        PUSHES("\\bregistry\\s+push\\b|\\bpush-to-oci\\b|\\bupdate-oci-registry\\b|\\boras\\s+push\\b"),
        SIGNS("\\bcosign\\s+sign\\s"),
        RUNS_GORELEASER("(?m)\\bgoreleaser\\s+release\\b|goreleaser-action@\\S*\\s+release\\b"),
        UPLOADS(
                "\\bgh\\s+release\\s+(create|upload)|action-gh-release|upload-release-asset|/release-action|actions/create-release|\\bs3\\s+(cp|sync)|upload-to-s3");

        private final Pattern mark;

        Deed(String mark) {
            this.mark = Pattern.compile(mark);
        }
    }

    record Step(String name, int line, Deed deed) {
        @Override
        public String toString() {
            return "'" + name + "' (line " + line + ")";
        }
    }

    /** The workflows in a folder that do not use fpub. One that cannot be read is named in a notice. */
    static List<OldWorkflow> in(Path folder, Path top, Log log) {
        List<OldWorkflow> workflows = new ArrayList<>();
        for (Path file : Globs.find(folder, "*.{yaml,yml}", Location.NOWHERE)) {
            try {
                List<Yaml> steps = YamlFile.read(file.toString(), Content.of(file), Failure.Kind.USAGE)
                        .mapping()
                        .get("jobs")
                        .fields()
                        .values()
                        .stream()
                        .flatMap(job -> job.value().get("steps").items().stream())
                        .toList();
                if (steps.stream().noneMatch(step -> step.get("uses").text().contains("/fpub@"))) {
                    workflows.add(new OldWorkflow(
                            file,
                            steps.stream().flatMap(step -> deeds(step, top)).toList()));
                }
            } catch (Failure unreadable) {
                log.notice("see for yourself whether this workflow publishes too, since fpub cannot read it: "
                        + unreadable.getMessage());
            }
        }
        return workflows;
    }

    private static Stream<Step> deeds(Yaml step, Path top) {
        String run = step.get("run").text().replace("\\\n", " ").replaceAll("(?m)^\\s*(#|echo [^$\\n]*$).*", "");
        Path folder = top.resolve(step.get("working-directory").text());
        String made = MAKE.matcher(run)
                .results()
                .map(call -> recipe(folder.resolve("Makefile"), call.group(1)))
                .collect(joining());
        String text =
                step.get("uses").text() + " " + step.get("with").get("args").text() + "\n" + run + "\n" + made;
        String name = Stream.of("name", "uses", "run")
                .map(key -> step.get(key).text().lines().findFirst().orElse(""))
                .filter(given -> !given.isEmpty())
                .findFirst()
                .orElse("");
        return Stream.of(Deed.values())
                .filter(deed -> deed.mark.matcher(text).find()
                        && !(deed == Deed.RUNS_GORELEASER && text.contains("--snapshot")))
                .map(deed -> new Step(name, step.line(), deed));
    }

    /** The indented lines below a Makefile's target, which are searched for the same words as a step. */
    private static String recipe(Path makefile, String target) {
        return SharedFile.read(makefile).stream()
                .flatMap(bytes -> TextFile.decode(bytes)
                        .text()
                        .lines()
                        .dropWhile(line -> !line.startsWith(target + ":"))
                        .skip(1)
                        .takeWhile(line -> line.isBlank() || line.startsWith("\t")))
                .collect(joining("\n"));
    }

    boolean does(Deed deed) {
        return steps.stream().anyMatch(step -> step.deed == deed);
    }

    /** What its maintainer should do, if anything. */
    Optional<String> advice() {
        String kept = named(Deed.RUNS_GORELEASER, Deed.UPLOADS);
        if (does(Deed.PUSHES)) {
            return Optional.of(file
                    + " also publishes to a registry, and would do so before fpub has checked the release. Before your next tag, remove the "
                    + named(Deed.PUSHES, Deed.SIGNS)
                    + (kept.isEmpty() ? "" : ". Keep the " + kept + ", since fpub uploads no release assets"));
        }
        return does(Deed.RUNS_GORELEASER)
                ? Optional.of(file + " makes a GitHub release in the " + named(Deed.RUNS_GORELEASER)
                        + ". Keep that: the new workflow leaves it to this one, which does not wait for fpub's checks")
                : Optional.empty();
    }

    private String named(Deed... deeds) {
        List<String> names = steps.stream()
                .filter(step -> List.of(deeds).contains(step.deed))
                .map(Step::toString)
                .distinct()
                .toList();
        return names.isEmpty() ? "" : (names.size() == 1 ? "step " : "steps ") + String.join(", ", names);
    }
}
