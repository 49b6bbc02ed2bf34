package dev.fpub.publishing.check;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Needs;
import dev.fpub.base.version.Version;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.publishing.abi.Wire;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.GivenFiles;
import dev.fpub.publishing.artifact.Payload;
import dev.fpub.publishing.artifact.Release;
import dev.fpub.publishing.contents.Contents;
import dev.fpub.publishing.index.Catalogue;
import dev.fpub.publishing.index.Index;
import dev.fpub.publishing.index.RegistryEntry;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.PluginSetup;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Something to check, with every fact that its checks need. Whoever makes one has done the reading already. */
public sealed interface Subject {
    List<Finding> findings();

    /** The subjects for how an artifact's files are packed. */
    static List<Subject> ofPacking(String name, Contents contents) {
        Payload payload = contents.firstPayload();
        List<Subject> subjects = new ArrayList<>();
        contents.rulesFiles()
                .ifPresent(given -> subjects.add(
                        new RulesPacking(name, given, payload, contents.rules().orElseThrow())));
        if (payload.archive() != null && payload.type() != ArtifactType.PLUGIN) {
            subjects.add(new Archive(payload));
        }
        return subjects;
    }

    /** A finding that was made while reading: a file that cannot be read or was left out, or a real Falco's refusal. */
    record Found(Finding finding) implements Subject {
        @Override
        public List<Finding> findings() {
            return List.of(finding);
        }
    }

    /** The builds of one plugin, and what the release says about them. */
    record Plugin(Contents contents, PluginClaims claims) implements Subject {
        @Override
        public List<Finding> findings() {
            return new PluginCheck(claims).findings(contents);
        }
    }

    /** What a plugin has told of the system calls that it reads, and the releases of Falco that a user has named. */
    record SyscallReader(Binary build, Optional<Wire.Started> started, FalcoChoice falco) implements Subject {
        @Override
        public List<Finding> findings() {
            return EventSchemaCheck.of(this).map(EventSchemaCheck::findings).orElse(List.of());
        }

        /** Whether the plugin has more to tell once it is started. */
        public boolean needsStart() {
            return EventSchemaCheck.of(this)
                    .filter(check -> check.named().isEmpty())
                    .isPresent();
        }
    }

    /** Rules as they were loaded. */
    record Rulesfile(String name, LoadResult load, List<BaseRules> base, Location location) implements Subject {
        @Override
        public List<Finding> findings() {
            return RulesCheck.findings(this);
        }
    }

    /** A plugin that belongs with some rules. Its contents are empty if it is not built. */
    record OwnPlugin(Optional<String> name, Optional<Version> version, Optional<Contents> contents, PluginSetup setup) {
        /** A plugin whose name and version are those that it reports, unless a version is given. */
        public static OwnPlugin reporting(Contents contents, Optional<Version> version) {
            return new OwnPlugin(
                    contents.info().map(PluginInfo::name), version, Optional.of(contents), PluginSetup.NONE);
        }

        /**
         * Whether nothing tells the version that it will be released with. GoReleaser names the build of an untagged
         * commit after the last release, as in 1.2.0-SNAPSHOT-abc1234, or after 0.0.0 before the first.
         */
        public boolean awaitsVersion() {
            return version.isEmpty()
                    && reported()
                            .filter(text -> text.toLowerCase(Locale.ROOT).contains("snapshot"))
                            .isPresent();
        }

        public Optional<Version> effectiveVersion() {
            return version.or(() -> reported().filter(any -> !awaitsVersion()).flatMap(Version::tolerant));
        }

        private Optional<String> reported() {
            return contents.flatMap(Contents::info).map(PluginInfo::version);
        }
    }

    /** A rulesfile's files as they were given, and as they are packed. */
    record RulesPacking(String name, GivenFiles given, Payload payload, RulesFiles rules) implements Subject {
        @Override
        public List<Finding> findings() {
            return PackingCheck.ofFiles(this);
        }
    }

    /** Rules or assets in a tar.gz that is published as it is. */
    record Archive(Payload payload) implements Subject {
        @Override
        public List<Finding> findings() {
            return ArchiveCheck.findings(payload);
        }
    }

    /** The name that an artifact is listed by, and its repository if that is known. */
    record Name(String name, Optional<Repository> repository, Location location) implements Subject {
        @Override
        public List<Finding> findings() {
            return PackingCheck.ofName(this);
        }
    }

    /** What rules state that they need, and what flags have put in its place. */
    record ReplacedNeeds(Needs stated, Needs published, Location location) implements Subject {
        @Override
        public List<Finding> findings() {
            return ReleaseCheck.replacedNeeds(this);
        }
    }

    /** An artifact's dependencies. {@code way} says how its publisher can choose them. */
    record Dependant(String name, List<Dependency> dependencies, String way, Location location) implements Subject {
        @Override
        public List<Finding> findings() {
            return ReleaseCheck.shippedPlugins(this);
        }
    }

    /** A registry.yaml. {@code absent} are the paths in it that lead to no file. */
    record CatalogueFile(Catalogue catalogue, Set<String> absent) implements Subject {
        @Override
        public List<Finding> findings() {
            return new CatalogueCheck(catalogue, absent).findings();
        }
    }

    /** The tags that a user named for a version. */
    record NamedTags(Version version, List<String> tags) implements Subject {
        @Override
        public List<Finding> findings() {
            return ReleaseCheck.namedTags(this);
        }
    }

    /** An index.yaml, on its own. */
    record IndexFile(Index index) implements Subject {
        @Override
        public List<Finding> findings() {
            return index.findings();
        }
    }

    /** An artifact that is about to be listed in an index. */
    record Listing(Index index, String name, ArtifactType type, Repository repository, boolean mayMove)
            implements Subject {
        @Override
        public List<Finding> findings() {
            return IndexCheck.findings(this);
        }
    }

    /** A plugin's entry for registry.yaml. {@code own} is the entry that the plugin has there already, if any. */
    record Registration(RegistryEntry entry, Catalogue catalogue, Optional<Catalogue.Registration> own, Location binary)
            implements Subject {
        @Override
        public List<Finding> findings() {
            return RegistrationCheck.findings(this);
        }
    }

    /** A work tree's uncommitted files: those that the release is made from, and the others. */
    record WorkTree(Map<Path, Uncommitted> released, List<Path> others) implements Subject {
        @Override
        public List<Finding> findings() {
            return GitCheck.findings(this);
        }
    }

    /** How a file of the release differs from the commit. */
    enum Uncommitted {
        CHANGED,
        /** Changed or left out, where git has been told not to look. */
        UNWATCHED,
        IGNORED,
        /** A submodule that is not checked out at the recorded commit. */
        SUBMODULE
    }

    /**
     * A push of some of a project's artifacts. {@code unlisted} names those that are neither in it nor in the index.
     */
    record PartialPush(List<Release> releases, Set<String> unlisted) implements Subject {
        @Override
        public List<Finding> findings() {
            return ReleaseCheck.partialPush(this);
        }
    }
}
