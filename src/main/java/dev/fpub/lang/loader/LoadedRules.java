package dev.fpub.lang.loader;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.CheckedRules;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.rules.RuleSet;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.TextLines;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** What came of loading a {@link Deployment}: the rules in force on every release that fpub knows, and the verdict. */
public final class LoadedRules {
    private final List<Diagnostic> diagnostics;
    private final IdentityHashMap<RulesFile, TextLines> lines = new IdentityHashMap<>();
    private final Map<String, Integer> fileOrder = new HashMap<>();
    private final Waivers waivers;
    private final FalcoVersions admitted;
    private final RuleSet ruleSet;
    private final Supplier<CheckedRules> checking;

    private final Reliance reliance;
    private final Deployment deployment;
    private final Verdict verdict;

    /** Whether the files use a name that none of them defines. */
    enum Reliance {
        NONE,
        ON_OTHER_RULES,
        /** At least one such name is of Falco's default rules. */
        ON_DEFAULT_RULES
    }

    LoadedRules(
            Deployment deployment,
            RuleSet ruleSet,
            Supplier<CheckedRules> checking,
            Diagnostics diagnostics,
            FalcoVersions admitted,
            Reliance reliance,
            Location location) {
        this.deployment = deployment;
        this.checking = checking;
        this.reliance = reliance;
        this.diagnostics = diagnostics.list();
        this.waivers = diagnostics.waivers();
        this.admitted = admitted;
        this.ruleSet = ruleSet;
        Stream.concat(deployment.base().files().stream(), rules().files().stream())
                .forEach(file -> fileOrder.putIfAbsent(file.yaml().name(), fileOrder.size()));
        Verdict judged = Verdict.of(this, deployment.falco(), location);
        this.verdict = deployment.config().matchesAll() ? judged.without(FindingId.RULES_HIDDEN) : judged;
    }

    private LoadedRules(LoadedRules same, Verdict verdict) {
        this.deployment = same.deployment;
        this.checking = same.checking;
        this.reliance = same.reliance;
        this.diagnostics = same.diagnostics;
        this.waivers = same.waivers;
        this.admitted = same.admitted;
        this.ruleSet = same.ruleSet;
        this.fileOrder.putAll(same.fileOrder);
        this.verdict = verdict;
    }

    public Deployment deployment() {
        return deployment;
    }

    public RulesFiles rules() {
        return deployment.rules();
    }

    public Verdict verdict() {
        return verdict;
    }

    /** With findings about what the rules were loaded with. */
    public LoadedRules besides(List<Finding> findings) {
        return new LoadedRules(this, verdict.besides(findings));
    }

    /** For a whole deployment, with the findings about all of its start. {@code placed} moves the loader's to their lines. */
    public LoadedRules started(List<Finding> findings, UnaryOperator<Finding> placed) {
        long running = ruleSet.all(Rule.class).stream().filter(Rule::isEnabled).count();
        return new LoadedRules(this, verdict.ofStart(findings, placed, running));
    }

    public LoadedRules answeredBy(Verdict.Answer answer) {
        return new LoadedRules(this, verdict.with(answer));
    }

    /** The releases that load the rules, among those whose way of loading fpub knows. */
    public FalcoVersions loading() {
        return Feature.MODELLED.without(diagnostics.stream()
                .filter(Diagnostic::stopsFalco)
                .map(Diagnostic::versions)
                .reduce(FalcoVersions.NONE, FalcoVersions::or));
    }

    /** The releases that will load the rules once the mistakes that stop every release are put right. */
    public FalcoVersions loadingOnceFixed() {
        return Feature.MODELLED.without(diagnostics.stream()
                .filter(diagnostic -> diagnostic.stopsFalco() && !isMistake(diagnostic))
                .map(Diagnostic::versions)
                .reduce(FalcoVersions.NONE, FalcoVersions::or));
    }

    /** Whether every release stops at the diagnostic's place, though they may give different reasons. */
    boolean isMistake(Diagnostic diagnostic) {
        return diagnostics.stream()
                .filter(other -> other.stopsFalco()
                        && other.place().key().equals(diagnostic.place().key()))
                .map(Diagnostic::versions)
                .reduce(FalcoVersions.NONE, FalcoVersions::or)
                .covers(Feature.MODELLED);
    }

    public boolean standAlone() {
        return reliance == Reliance.NONE;
    }

    public boolean needDefaultRules() {
        return reliance == Reliance.ON_DEFAULT_RULES;
    }

    public RuleSet ruleSet() {
        return ruleSet;
    }

    public CheckedRules checked() {
        return checking.get();
    }

    public Location location(Place place) {
        return place.location(linesOf(place));
    }

    /** The findings about names that only other rules can define, by the name, such as "macro 'outbound'". */
    public Map<String, Finding> outsideNames() {
        Map<String, Finding> names = new LinkedHashMap<>();
        diagnostics.stream()
                .filter(diagnostic -> diagnostic.id() == FindingId.RULES_OUTSIDE_NAME)
                .forEach(diagnostic -> names.put(diagnostic.subject(), finding(diagnostic)));
        return names;
    }

    /** Whether one of the {@link #outsideNames} is nearly a name that is defined. */
    public boolean isMisspelt(String outsideName) {
        return diagnostics.stream()
                .anyMatch(diagnostic -> diagnostic.id() == FindingId.RULES_OUTSIDE_NAME
                        && diagnostic.subject().equals(outsideName)
                        && diagnostic.outlook() == Diagnostic.Outlook.FIRM);
    }

    /** Whether the rules use a field or the source of a known plugin that they do not require. */
    public boolean usesUndeclared(String plugin) {
        return diagnostics.stream()
                .anyMatch(diagnostic -> diagnostic.id() == FindingId.RULES_UNDECLARED_PLUGIN
                        && diagnostic.subject().equals(plugin));
    }

    /** The releases must include one that is not {@link #loading}. */
    public Finding firstErrorOn(FalcoVersions releases) {
        return finding(diagnostics.stream()
                .filter(diagnostic ->
                        diagnostic.stopsFalco() && diagnostic.versions().overlaps(releases))
                .findFirst()
                .orElseThrow());
    }

    List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** The releases whose engine is what the rules ask for. */
    public FalcoVersions admitted() {
        return admitted;
    }

    /** The diagnostic on the line that its author sees, and waived if a comment there says so. */
    public Finding finding(Diagnostic diagnostic) {
        Finding finding = diagnostic.place().finding(diagnostic, linesOf(diagnostic.place()));
        return waivers.covers(diagnostic) ? finding.waived() : finding;
    }

    /** A sentence for each comment that waives a finding which its item does not have. */
    public List<String> idleWaivers() {
        return waivers.idle();
    }

    private TextLines linesOf(Place place) {
        return lines.computeIfAbsent(place.node().file(), file -> TextLines.of(file.text()));
    }

    /** The order of the files, and of the lines in each. */
    public Comparator<Finding> readingOrder() {
        return Comparator.<Finding>comparingInt(
                        finding -> fileOrder.getOrDefault(finding.location().file(), 0))
                .thenComparingInt(finding -> finding.location().line());
    }
}
