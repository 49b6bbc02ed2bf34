package dev.fpub.command.verify;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Triple;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.loader.Plugins;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.publishing.check.AnswersCheck;
import dev.fpub.publishing.check.ApiCheck;
import dev.fpub.publishing.check.ReleaseCheck;
import dev.fpub.publishing.index.OfficialArtifact;
import dev.fpub.publishing.plugin.Binary;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.plugin.PluginLoader;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Checks that the releases of Falco which a user names can load what an install brings in. */
public final class FalcoCheck {
    private static final String API_GETTER = "get_required_api_version";

    private final FalcoChoice falco;
    private final VerifiedBase bases;
    private final boolean loads;
    private final Set<Member> unverified = ConcurrentHashMap.newKeySet();
    private final Memo<Member, Binary> binaries;
    private final Memo<Member, RulesFiles> rules =
            new Memo<>(member -> member.artifact().rules());

    /** Without a loader no published code runs, and fpub has only the answers of getters that are constant. */
    public FalcoCheck(FalcoChoice falco, VerifiedBase bases, Optional<PluginLoader> loader) {
        this.bases = bases;
        this.loads = loader.isPresent();
        this.falco = falco;
        this.binaries = new Memo<>(member -> {
            Binary binary = Binary.among(member.artifact().files(member.image()));
            return loader.filter(any -> !unverified.contains(member))
                    .map(binary::loadedBy)
                    .orElse(binary);
        });
    }

    void neverRun(Member member) {
        unverified.add(member);
    }

    /** {@code install} is every sound artifact that one install brings in. */
    List<Finding> findings(List<Member> install) {
        List<Finding> findings = new ArrayList<>(unmet(install));
        for (Member member : falco.isEmpty() ? List.<Member>of() : install) {
            try {
                findings.addAll(
                        switch (member.artifact().type()) {
                            case PLUGIN -> ofPlugin(member);
                            case RULESFILE -> ofRules(member, install);
                            case ASSET -> List.of();
                        });
            } catch (Failure failure) {
                failure.throwIfUnavailable();
                findings.add(FindingId.FALCO_UNCHECKED.at(
                        member.location(),
                        member + " was not compared with Falco: " + failure.getMessage(),
                        failure.fix()));
            }
        }
        return findings;
    }

    /** Every Falco refuses rules beside a version of a plugin that they do not accept. */
    private List<Finding> unmet(List<Member> install) {
        List<Need> plugins = install.stream()
                .filter(member -> member.artifact().type() == ArtifactType.PLUGIN)
                .map(member -> new Need(member.config().name(), member.version().toString()))
                .toList();
        return install.stream()
                .filter(member -> member.artifact().type() == ArtifactType.RULESFILE && !plugins.isEmpty())
                .flatMap(
                        member -> ReleaseCheck.unmet(
                                member.toString(), plugins, rules.get(member).dependencies(), member.location())
                                .stream())
                .toList();
    }

    private List<Finding> ofPlugin(Member member) {
        Location location = member.location();
        ApiCheck check = new ApiCheck(falco, member.toString(), location);
        Binary binary = binaries.get(member);
        Optional<String> typed = member.config().requirement(Need.PLUGIN_API).map(Need::version);
        Optional<String> own =
                binary.answers(List.of(API_GETTER)).map(PluginInfo::apiVersion).filter(api -> !api.isEmpty());
        List<Finding> findings = new ArrayList<>();
        AnswersCheck.refusals(binary)
                .forEach(finding -> findings.add(new Finding(
                        finding.id(),
                        finding.severity(),
                        location,
                        "the binary of " + member + " is at fault: " + finding.message(),
                        finding.fix())));
        if (own.isPresent()
                && typed.isPresent()
                && check.refusing(own.get()).isEmpty()
                && !check.refusing(typed.get()).isEmpty()) {
            check.findings(typed.get())
                    .forEach(
                            finding -> findings.add(
                                    blamed(
                                            finding,
                                            "only its metadata is at fault, since the binary asks for " + own.get(),
                                            "Publish a release whose plugin_api_version is the binary's; `fpub push` reads it from there.")));
        } else if (own.isPresent()) {
            check.findings(own.get())
                    .forEach(finding -> findings.add(blamed(
                            finding,
                            "the binary itself is at fault"
                                    + typed.filter(api -> !own.get().equals(api))
                                            .map(api -> ", though its metadata says " + api)
                                            .orElse(""),
                            finding.fix())));
        } else {
            typed.map(check::findings)
                    .orElseGet(() -> check.unknown(
                            (loads ? "Run this where the binary can be loaded" : "Give --load to ask the binary")
                                    + ", or publish it with `fpub push` in project form."))
                    .forEach(finding -> findings.add(blamed(
                            finding,
                            "that is what its metadata says, and the binary was not asked",
                            finding.fix() + (loads ? "" : " --load asks the binary."))));
        }
        return findings;
    }

    private static Finding blamed(Finding finding, String blame, String fix) {
        return finding.isError() ? finding.retold(finding.id(), finding.message() + "; " + blame, fix) : finding;
    }

    private List<Finding> ofRules(Member member, List<Member> install) {
        List<Member> plugins = install.stream()
                .filter(other -> other.artifact().type() == ArtifactType.PLUGIN)
                .toList();
        Set<Member> before = new LinkedHashSet<>();
        collectBase(member, install, new HashSet<>(Set.of(member)), before);
        Base named = bases.of(member);
        List<RulesFile> installed = before.stream()
                .flatMap(other -> rules.get(other).files().stream())
                .toList();
        // One base can serve all the rules of a project, and then has these files too.
        Set<String> later = Stream.concat(installed.stream(), rules.get(member).files().stream())
                .map(RulesFile::installedName)
                .collect(Collectors.toSet());
        Base base = new Base(
                Stream.concat(
                                named.files().stream().filter(file -> !later.contains(file.installedName())),
                                installed.stream())
                        .toList(),
                named.isComplete());
        Plugins installedPlugins = new Plugins(
                plugins.stream()
                        .flatMap(plugin -> Offers.of(List.of(binaries.get(plugin))).stream())
                        .toList(),
                Plugins.unversioned(
                        plugins.stream().map(plugin -> plugin.config().name())),
                Dependency.choicesOf(member.config().dependencies())
                        .filter(need -> OfficialArtifact.mayBePlugin(need.name())
                                && install.stream()
                                        .noneMatch(other -> other.artifact().type() != ArtifactType.PLUGIN
                                                && other.config().name().equals(need.name())))
                        .toList());
        LoadedRules load = Deployment.of(rules.get(member))
                .after(base)
                .with(installedPlugins)
                .on(falco)
                .load(member.location());
        // A warning about style is for whoever checks the files before a release. One that casts doubt on the load is
        // not.
        Stream<Finding> ofFiles = load.verdict().findings().stream()
                .filter(finding -> finding.severity() != Severity.WARNING
                        || finding.id() == FindingId.RULES_OUTSIDE_NAME
                        || (finding.id().severity() == Severity.ERROR
                                && finding.falco().isEmpty()))
                .map(finding -> finding.id() == FindingId.RULES_UNCHECKED
                        ? finding.retold(
                                finding.id(),
                                finding.message(),
                                loads
                                        ? "Give the index that has the plugin with --dependency-index, and run this where a build of it can be loaded."
                                        : "Give --load to ask the plugin for its fields.")
                        : blamed(finding, "the rules of " + member + " themselves are at fault", finding.fix()));
        return Stream.concat(ofFiles, typedEngine(member, load).stream()).toList();
    }

    /** Adds the rules that a member depends on, each after those that it depends on itself. */
    private static void collectBase(Member member, List<Member> install, Set<Member> seen, Set<Member> base) {
        List<String> names = Dependency.choicesOf(member.config().dependencies())
                .map(Need::name)
                .toList();
        for (Member other : install) {
            if (other.artifact().type() == ArtifactType.RULESFILE
                    && names.contains(other.config().name())
                    && seen.add(other)) {
                collectBase(other, install, seen, base);
                base.add(other);
            }
        }
    }

    /** The finding for an engine version in the config that rules out a Falco which the files admit. */
    private Optional<Finding> typedEngine(Member member, LoadedRules load) {
        Optional<Triple> typed = member.config().requirements().stream()
                .filter(need -> need.name().startsWith("engine_version"))
                .flatMap(need -> Triple.leading(need.engine()).stream())
                .max(Comparator.naturalOrder());
        FalcoVersions refusing = typed.map(
                        engine -> falco.known().and(load.admitted()).without(FalcoVersions.withEngineFor(engine)))
                .orElse(FalcoVersions.NONE);
        return typed.filter(engine -> !refusing.isEmpty())
                .map(engine -> FindingId.RULES_ENGINE_UNMET
                        .at(
                                member.location(),
                                member + " needs the engine " + engine + ", which Falco " + refusing
                                        + " lacks, so falcoctl will not follow it there; only its metadata is at fault, since the rules ask for less",
                                "Publish a release without --requires, so that the version is read from the rules.")
                        .onlyOn(refusing.covers(falco.known()) ? List.of() : refusing.names()));
    }
}
