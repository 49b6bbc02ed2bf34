package dev.fpub.release;

import static java.util.stream.Collectors.joining;

import dev.fpub.artifact.ArtifactType;
import dev.fpub.artifact.Config;
import dev.fpub.artifact.Dependency;
import dev.fpub.artifact.Need;
import dev.fpub.artifact.Payload;
import dev.fpub.artifact.Release;
import dev.fpub.artifact.Version;
import dev.fpub.check.IndexCheck;
import dev.fpub.check.PluginCheck;
import dev.fpub.check.RulesCheck;
import dev.fpub.contents.ContentReader;
import dev.fpub.contents.Contents;
import dev.fpub.index.EntryEdit;
import dev.fpub.index.Index;
import dev.fpub.index.Metadata;
import dev.fpub.oci.Annotations;
import dev.fpub.oci.Platform;
import dev.fpub.oci.Repository;
import dev.fpub.problem.Failure;
import dev.fpub.problem.Finding;
import dev.fpub.problem.FindingId;
import dev.fpub.problem.Location;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** A release as the flags of {@code falcoctl registry push} describe it. */
public record FlagRelease(
        Repository repository,
        ArtifactType type,
        String name,
        Version version,
        List<Path> files,
        List<Platform> platforms,
        List<Need> requires,
        List<Dependency> dependsOn,
        List<String> tags,
        Optional<String> source) {
    /** This form must take what falcoctl takes, so only these stop it. */
    private static final Set<FindingId> FATAL = Set.of(
            FindingId.RULES_INVALID_YAML,
            FindingId.PLUGIN_WRONG_PLATFORM,
            FindingId.INDEX_INVALID,
            FindingId.INDEX_DUPLICATE_NAME);

    public Draft draft(ContentReader reader, Optional<Path> indexFile, Metadata metadata) {
        Contents contents = read(reader);
        Config config = new Config(
                name,
                version.toString(),
                dependsOn.isEmpty() ? contents.dependencies() : Dependency.sorted(dependsOn),
                requirements(contents));
        Map<String, String> annotations =
                source.map(url -> Map.of(Annotations.SOURCE, url)).orElse(Map.of());
        Release release = new Release(repository, type, config, contents.variants(), annotations, tags);

        List<Finding> findings = new ArrayList<>(replacements(contents, config));
        contents.rules().ifPresent(rules -> findings.addAll(RulesCheck.alone(rules, contents.location())));
        if (type == ArtifactType.PLUGIN) {
            findings.addAll(
                    new PluginCheck(Optional.of(name), Optional.of(version), config.requirements(), Optional.empty())
                            .findings(contents));
        }
        Optional<Draft.IndexUpdate> update = indexFile.map(file -> new Draft.IndexUpdate(
                file, Index.read(file), List.of(EntryEdit.of(name, type, repository, metadata, Metadata.NONE))));
        update.map(Draft.IndexUpdate::current).ifPresent(index -> {
            findings.addAll(index.findings());
            findings.addAll(IndexCheck.findings(index, name, type, repository, true));
        });
        return new Draft(
                List.of(release),
                findings.stream()
                        .map(finding -> isFatal(finding) ? finding : finding.asWarning())
                        .toList(),
                update,
                Optional.empty(),
                false);
    }

    /** Metadata that cannot be read is unreadable input, as it is to falcoctl, unless a flag supplies it. */
    private boolean isFatal(Finding finding) {
        return FATAL.contains(finding.id())
                || (finding.id() == FindingId.RULES_BAD_ENGINE_VERSION && requires.isEmpty())
                || (finding.id() == FindingId.RULES_BAD_PLUGIN_REQUIREMENT && dependsOn.isEmpty());
    }

    private Contents read(ContentReader reader) {
        if (type != ArtifactType.PLUGIN) {
            if (!platforms.isEmpty()) {
                reader.log().notice("--platform is ignored: a " + type + " has none");
            }
            return reader.portable(Payload.read(type, files, reader.log()));
        }
        if (!platforms.isEmpty() && platforms.size() != files.size()) {
            throw Failure.usage(
                    "there are " + files.size() + " files but " + platforms.size() + " --platform",
                    "Give one for each file, in order, or none to have them read from the files.");
        }
        List<ContentReader.Input> inputs = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            Optional<Platform> typed = platforms.isEmpty() ? Optional.empty() : Optional.of(platforms.get(i));
            typed.filter(platform -> !platform.equals(platform.canonical()))
                    .ifPresent(platform -> reader.log()
                            .notice(platform + " is published as " + platform.canonical()
                                    + ", the name that falcoctl looks for"));
            inputs.add(new ContentReader.Input(
                    Payload.read(type, List.of(files.get(i)), reader.log()), typed.map(Platform::canonical)));
        }
        return reader.plugin(inputs);
    }

    /** Flags replace what rules say, as in falcoctl. A loaded plugin's API version is added unless a flag states one. */
    private List<Need> requirements(Contents contents) {
        if (type == ArtifactType.PLUGIN) {
            return Need.sorted(Stream.concat(contents.requirements().stream(), requires.stream())
                    .toList());
        }
        return requires.isEmpty() ? contents.requirements() : Need.sorted(requires);
    }

    private List<Finding> replacements(Contents contents, Config config) {
        List<Finding> findings = new ArrayList<>();
        if (type == ArtifactType.RULESFILE) {
            dropped(
                            "--requires",
                            contents.requirements().stream()
                                    .filter(need -> !config.requirements().contains(need)),
                            contents)
                    .ifPresent(findings::add);
            dropped(
                            "--depends-on",
                            contents.dependencies().stream()
                                    .filter(stated -> config.dependencies().stream()
                                            .noneMatch(kept -> kept.choices().containsAll(stated.choices()))),
                            contents)
                    .ifPresent(findings::add);
        }
        tags.stream()
                .filter(tag -> Version.ofTag(tag)
                        .filter(other -> !other.equals(version))
                        .isPresent())
                .forEach(tag -> findings.add(FindingId.TAG_NOT_THE_VERSION.at(
                        Location.NOWHERE,
                        "the tag " + tag + " looks like a version, but the artifact's is " + version,
                        "Make the tag and --version agree.")));
        return findings;
    }

    private static Optional<Finding> dropped(String flag, Stream<?> lost, Contents contents) {
        return Optional.of(lost.map(Object::toString).collect(joining(", ")))
                .filter(names -> !names.isEmpty())
                .map(names -> FindingId.METADATA_REPLACED.at(
                        contents.location(),
                        flag + " replaces what the rules state, and dropped " + names,
                        "Repeat them with " + flag + ", or leave the flag out."));
    }
}
