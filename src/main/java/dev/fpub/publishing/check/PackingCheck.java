package dev.fpub.publishing.check;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.registry.oci.Repository;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Checks that an artifact's name and files will serve those who install it beside Falco's own. */
public record PackingCheck(String name, GivenFiles given, Payload payload, RulesFiles rules) implements Subject {
    private static final String JOIN =
            "Write `join: true` in fpub.yaml, or give --join with a reference, to publish them as one.";

    /** The subjects for how an artifact's files are packed. */
    public static List<Subject> of(String name, Contents contents) {
        Payload payload = contents.firstPayload();
        List<Subject> subjects = new ArrayList<>();
        contents.rulesFiles()
                .ifPresent(given -> subjects.add(
                        new PackingCheck(name, given, payload, contents.rules().orElseThrow())));
        if (payload.archive() != null && payload.type() != ArtifactType.PLUGIN) {
            subjects.add(new ArchiveCheck(payload));
        }
        return subjects;
    }

    /** The name that an artifact is listed by, and its repository if that is known. */
    public static Subject ofName(String name, Optional<Repository> repository, Location location) {
        return () -> OfficialArtifact.named(name)
                .filter(official -> !repository.equals(Optional.of(official.repository())))
                .map(official -> FindingId.INDEX_NAME_OFFICIAL.at(
                        location,
                        "Falco's official index has an artifact named " + official.name()
                                + ", which this one hides from users who add your index",
                        "Give it a name of its own, unless it is meant to take that one's place."))
                .stream()
                .toList();
    }

    @Override
    public List<Finding> findings() {
        List<PackedFile> packed = payload.files();
        List<Finding> findings = new ArrayList<>();
        given.skippedLinks()
                .forEach(link -> findings.add(FindingId.RULES_SYMLINK_SKIPPED.at(
                        Location.of(link),
                        "this is a symlink, so its rules are left out of the release",
                        "Name it under `files` in fpub.yaml, or on the command line, to publish its target.")));
        packed.forEach(file -> ownerOf(file.name(), name)
                .ifPresent(owner -> findings.add(FindingId.RULES_FILE_OFFICIAL.at(
                        Location.of(file.origin()),
                        "the file is installed as " + file.name() + ", where it overwrites that of " + owner,
                        "Rename it, or set install-as in fpub.yaml."))));

        List<RulesFile> files = rules.files();
        boolean noneHasContent =
                files.stream().allMatch(file -> file.yaml().documents().isEmpty());
        files.stream()
                .filter(file -> file.syntaxError().isEmpty()
                        && (noneHasContent || file.text().isBlank()))
                .forEach(
                        file -> findings.add(
                                FindingId.RULES_EMPTY.at(
                                        Location.of(file.yaml().name()),
                                        "the file " + (file.text().isBlank() ? "is empty" : "has nothing but comments")
                                                + ", so users would lose its rules",
                                        "Check the step that writes it, or remove it. To publish no rules on purpose, write [] in it.")));

        if (packed.stream().filter(file -> !file.isMacMetadata()).count() > 1) {
            Location location = Location.of(payload.origin());
            findings.add(FindingId.RULES_SEVERAL_FILES.at(
                    location,
                    name + " has " + packed.size()
                            + " files: falco-operator refuses that, and Helm users must name each",
                    JOIN));
            reordering(given.rulesInOrder()).ifPresent(findings::add);
        }
        return findings;
    }

    /** An artifact with an official name has its own warning, and is meant to install that artifact's file. */
    private static Optional<String> ownerOf(String file, String artifact) {
        return OfficialArtifact.isPackagedFile(file)
                ? Optional.of("Falco itself")
                : OfficialArtifact.installing(file)
                        .filter(official -> !official.name().equals(artifact))
                        .map(official -> "Falco's " + official.name());
    }

    /** The first two files that change places once they are in one folder, which is loaded by name. */
    private static Optional<Finding> reordering(List<PackedFile> given) {
        return IntStream.range(1, given.size())
                .filter(i -> given.get(i - 1).baseName().compareTo(given.get(i).baseName()) > 0)
                .mapToObj(i -> FindingId.RULES_ORDER_CHANGED.at(
                        Location.of(given.get(i).origin()),
                        "users get the files in one folder, so they load "
                                + given.get(i).baseName() + " before "
                                + given.get(i - 1).baseName() + ", and not after it",
                        JOIN + " That keeps their order."))
                .findFirst();
    }
}
