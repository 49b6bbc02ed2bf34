package dev.fpub.command.push;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.DependencyPolicy;
import dev.fpub.base.version.Need;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.command.check.Inspection;
import dev.fpub.command.check.PluginInspection;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.check.IndexCheck;
import dev.fpub.publishing.check.PackingCheck;
import dev.fpub.publishing.check.PluginClaims;
import dev.fpub.publishing.check.ReleaseCheck;
import dev.fpub.publishing.check.Subject;
import dev.fpub.publishing.contents.ContentReader;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.deployment.DeployedRules;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.EntryEdit;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.Metadata;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.publishing.project.DeploymentSettings;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Platform;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A release as the flags of {@code falcoctl registry push} describe it.
 *
 * @param flagged what {@code --requires} and {@code --depends-on} state
 * @param source the value of {@code --annotation-source}
 */
public record FlagSource(
        Target target,
        Inputs inputs,
        Needs flagged,
        DependencyPolicy policy,
        Optional<String> source,
        Optional<IndexEntry> entry,
        ContentReader reader,
        DeploymentReader deployments)
        implements ReleaseSource {
    /** The errors that only warn here: falcoctl would publish the file, and Falco would load it. */
    private static final Set<FindingId> HARMLESS_TO_FALCO = Set.of(
            FindingId.PLUGIN_NAME_MISMATCH,
            FindingId.PLUGIN_VERSION_MISMATCH,
            FindingId.PLUGIN_API_MISMATCH,
            FindingId.PLUGIN_BAD_NAME,
            FindingId.PLUGIN_BAD_SOURCE,
            FindingId.PLUGIN_BAD_ID,
            FindingId.INDEX_TYPE_MISMATCH,
            FindingId.INDEX_NAME_MISMATCH);

    /** What the artifact is called, and where it goes. */
    public record Target(Repository repository, String name, Version version, List<String> tags) {}

    /** The files to publish. A plugin's platforms are one for each file, or none to have them read from the files. */
    public record Inputs(ArtifactType type, List<Path> files, List<Platform> platforms, boolean joins) {}

    /** The index to list the artifact in, and what its entry is to say. */
    public record IndexEntry(Path file, Metadata metadata) {}

    @Override
    public Optional<Repository> destination() {
        return Optional.of(target.repository());
    }

    @Override
    public Draft read() {
        Contents contents = inputs.type() == ArtifactType.PLUGIN ? readPlugin() : readPortable();
        List<BaseRules> base = contents.rules().isEmpty()
                ? List.of()
                : deployments.checkedBase(
                        DeploymentSettings.NONE, target.repository().host());
        Map<String, String> annotations = new TreeMap<>(BaseRules.annotations(base));
        source.ifPresent(url -> annotations.put(Annotations.SOURCE, url));
        Release release = new Release(
                target.repository(),
                target.name(),
                target.version(),
                needs(contents.needs()),
                contents.variants(),
                annotations,
                target.tags());
        Optional<IndexUpdate> index = entry.map(listed -> new IndexUpdate(
                listed.file(),
                Index.read(listed.file()),
                List.of(EntryEdit.of(
                        release.name(), release.type(), release.repository(), listed.metadata(), Metadata.NONE)),
                /* writesIndex= */ true));
        return new Draft(
                inspect(release, contents, index).onlyWarningOf(finding -> HARMLESS_TO_FALCO.contains(finding.id())),
                List.of(new Draft.Candidate(
                        release,
                        Draft.Lineage.KEEPS_ITS_FILES,
                        PluginSetup.NONE,
                        base,
                        Optional.of(installs(release, contents, index)))),
                /* mayBeRerun= */ true,
                index,
                Optional.empty(),
                Optional.empty());
    }

    /** Without a project, rules have a plugin of their own if they are named after one that they need. */
    private InstallReader installs(Release release, Contents contents, Optional<IndexUpdate> index) {
        Optional<String> plugin = Stream.of(release.needs(), contents.needs())
                .flatMap(needs -> Dependency.choicesOf(needs.dependencies()))
                .map(Need::name)
                .filter(name -> release.name().equals(name + "-rules"))
                .findFirst();
        return new InstallReader(
                deployments.bases(),
                reader.loader(),
                plugin,
                () -> plugin.flatMap(
                                name -> index.flatMap(listed -> listed.current().entry(name)))
                        .map(Entry::repository),
                Optional.empty());
    }

    private Inspection inspect(Release release, Contents contents, Optional<IndexUpdate> index) {
        List<Subject> subjects = new ArrayList<>();
        contents.rules()
                .ifPresent(rules -> subjects.add(ReleaseCheck.replacedNeeds(
                        new Needs(
                                contents.needs().requirements(),
                                policy.choose(contents.needs().dependencies(), List.of())),
                        release.needs(),
                        contents.location())));
        subjects.add(ReleaseCheck.dependencies(
                release.name(), release.needs().dependencies(), contents.needs().dependencies(), contents.location()));
        subjects.addAll(PackingCheck.of(release.name(), contents));
        subjects.add(ReleaseCheck.namedTags(release.version(), release.tags()));
        List<DeployedRules> rulesfiles = contents.rules().stream()
                .map(rules -> deployments.ofRelease(
                        release.name(),
                        rules,
                        contents.location(),
                        flagged.dependencies(),
                        target.repository().host()))
                .toList();
        rulesfiles.forEach(rules -> subjects.add(rules.check()));
        if (release.type() == ArtifactType.PLUGIN) {
            subjects.addAll(PluginInspection.of(
                    contents,
                    new PluginClaims(
                            Optional.of(release.name()),
                            Optional.of(release.version()),
                            release.needs().requirements(),
                            Optional.empty(),
                            /* requiresApiVersion= */ false,
                            deployments.falco(DeploymentSettings.NONE)),
                    PluginSetup.NONE,
                    deployments));
        }
        index.map(IndexUpdate::current)
                .ifPresent(current -> subjects.addAll(List.of(
                        current::findings,
                        PackingCheck.ofName(
                                release.name(), Optional.of(release.repository()), Location.of(current.name())),
                        new IndexCheck(
                                current, release.name(), release.type(), release.repository(), /* mayMove= */ true))));
        return Inspection.of(release.name(), subjects, rulesfiles);
    }

    /**
     * Flags replace what rules state, as in falcoctl. A loaded plugin's API version is added unless a flag states one.
     */
    private Needs needs(Needs stated) {
        boolean keepsStated =
                policy != DependencyPolicy.DERIVED || flagged.dependencies().isEmpty();
        Needs replaced = new Needs(
                stated.replacedBy(flagged).requirements(),
                policy.choose(
                        keepsStated ? stated.dependencies() : List.of(), Dependency.sorted(flagged.dependencies())));
        return inputs.type() != ArtifactType.PLUGIN
                ? replaced
                : new Needs(
                        Need.sorted(Stream.concat(stated.requirements().stream(), flagged.requirements().stream())
                                .toList()),
                        replaced.dependencies());
    }

    private Contents readPortable() {
        if (!inputs.platforms().isEmpty()) {
            reader.log().notice("--platform is ignored: a " + inputs.type() + " has none");
        }
        GivenFiles given = GivenFiles.read(inputs.type(), inputs.files(), reader.log());
        return inputs.joins()
                ? reader.joined(given, JoinedRules.nameFor(target.name()))
                : reader.portable(given, Payload.of(given));
    }

    private Contents readPlugin() {
        List<Path> files = inputs.files();
        List<Platform> platforms = inputs.platforms();
        if (!platforms.isEmpty() && platforms.size() != files.size()) {
            throw Failure.usage(
                    "there are " + files.size() + " files but " + platforms.size() + " --platform",
                    "Give one for each file, in order, or none to have them read from the files.");
        }
        List<ContentReader.Input> builds = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            Optional<Platform> typed = platforms.isEmpty() ? Optional.empty() : Optional.of(platforms.get(i));
            typed.filter(platform -> !platform.equals(platform.canonical()))
                    .ifPresent(platform -> reader.log()
                            .notice(platform + " is published as " + platform.canonical()
                                    + ", the name that falcoctl looks for"));
            builds.add(new ContentReader.Input(
                    Payload.read(ArtifactType.PLUGIN, List.of(files.get(i)), reader.log()),
                    typed.map(Platform::canonical)));
        }
        return reader.plugin(builds);
    }
}
