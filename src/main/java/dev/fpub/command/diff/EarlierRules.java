package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Log;
import dev.fpub.base.version.Version;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.deployment.DeploymentReader;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.deployment.Setups;
import dev.fpub.publishing.follow.InstallReader;
import dev.fpub.publishing.git.Checkout;
import dev.fpub.publishing.git.Revision;
import dev.fpub.publishing.git.TagHistory;
import dev.fpub.publishing.project.Address;
import dev.fpub.publishing.project.AddressBook;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.GitTags;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.project.RulesAtRevision;
import dev.fpub.publishing.setup.SourceTree;
import dev.fpub.registry.oci.Store;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * Finds the rules that raised some alerts, as {@code fpub diff} finds its old side, and loads them where today's run.
 *
 * @param readerFor gives the reader for a registry's host
 */
public record EarlierRules(RulesChoice choice, Function<String, SideReader> readerFor, Log log) {
    /** {@code label} is such as "the last release, 1.2.0". With no rules, each rule is taken as it was before it was tuned. */
    public record Found(String label, Optional<Evaluator> rules) {}

    /** Without a name, it takes the last release, or else the last commit, or else the base. */
    public Found find(Optional<String> name, Evaluator current) {
        if (name.isPresent()) {
            Operand operand = Operand.parse(
                    name.get(), directory(), choice.setups().tree().checkout());
            return new Found(name.get(), Optional.of(evaluator(operand, current)));
        }
        return attempt("the last release", this::lastRelease, current)
                .or(() -> attempt(
                        "the last commit",
                        () -> checkout()
                                .flatMap(git -> Revision.named(git, "HEAD"))
                                .map(Operand.AtRevision::new),
                        current))
                .orElseGet(() -> new Found(
                        current.load().deployment().base().files().isEmpty()
                                ? "these rules without their exceptions"
                                : "the base",
                        Optional.empty()));
    }

    private Optional<Found> attempt(String what, Supplier<Optional<Operand>> operand, Evaluator current) {
        try {
            return operand.get()
                    .map(known -> new Found(
                            what + ", "
                                    + (known instanceof Operand.Published release
                                            ? release.version()
                                            : known.commit()
                                                    .orElseThrow()
                                                    .toString()
                                                    .replace("refs/tags/", "")),
                            Optional.of(evaluator(known, current))));
        } catch (Failure failure) {
            String message = what + " was not read: " + failure.getMessage();
            if (failure.kind() == Failure.Kind.USAGE) {
                log.debug(message);
            } else {
                log.notice(message);
            }
            return Optional.empty();
        }
    }

    private Path directory() {
        return choice.setups().tree().directory();
    }

    private Optional<Checkout> checkout() {
        return choice.setups().tree().checkout().get();
    }

    /** The registry is asked only about a project that has a tag or an index's entry to show for a release. */
    private Optional<Operand> lastRelease() {
        Project project = choice.project();
        if (choice.isGiven() || choice.isOfDeployments() || choice.components().size() != 1) {
            return Optional.empty();
        }
        Component rules = choice.components().get(0);
        GitTags naming = new GitTags(project);
        TagHistory history = project.tagHistory();
        Map<Version, String> tags = naming.versionsIn(history.reachable(), rules);
        if (tags.isEmpty() && project.index().entry(rules.name()).isEmpty()) {
            return Optional.empty();
        }
        Optional<Store> store = addresses()
                .find(rules.name())
                .map(address ->
                        readerFor.apply(address.repository().host()).stores().toRead(address.repository()));
        return LastRelease.of(
                        rules,
                        store,
                        naming,
                        history,
                        failure -> log.notice("the last release is taken from git, because " + failure.getMessage()))
                .version()
                .map(version -> Optional.ofNullable(tags.get(version))
                        .flatMap(tag -> checkout().flatMap(git -> Revision.ofTag(git, tag)))
                        .<Operand>map(Operand.AtRevision::new)
                        .orElseGet(() -> new Operand.Published(version)));
    }

    private AddressBook addresses() {
        return new AddressBook(choice.rules().destinations());
    }

    private Evaluator evaluator(Operand operand, Evaluator current) {
        LoadedRules then = asDeployment(operand)
                .map(started -> started.rules().loaded())
                .orElseGet(() -> asRules(operand, current.load().deployment()).load());
        then.verdict().obstacles().stream().findFirst().ifPresent(error -> {
            throw Failure.refused(
                    "the rules that raised the alerts do not load: " + error.sentence(), "Name others with --since.");
        });
        return new Evaluator(then, current.release());
    }

    private Optional<Setups.Started> asDeployment(Operand operand) {
        Setups setups = choice.setups();
        Setups.Flags flags = setups.flags();
        DeploymentComparison comparison = new DeploymentComparison(setups, choice.rules()::destinations, log);
        Setups side = comparison.side(operand, flags.charts().stream().findFirst());
        if (operand.namesOneArtifact()) {
            Setups alone = side.with(new Setups.Flags(List.of(), flags.charts(), flags.root(), List.of()), side.tree());
            List<SourceTree.Source> files =
                    new DeploymentComparison(alone, choice.rules()::destinations, log).files(operand);
            return files.stream()
                            .allMatch(source -> !source.file().yaml().items().isEmpty())
                    ? Optional.empty()
                    : alone.one(files, List.of(), List.of());
        }
        if (choice.isOfDeployments()) {
            DeploymentSpec spec = choice.named().chosen().get(0);
            return Optional.of(
                    operand instanceof Operand.Published
                            ? choice.named()
                                    .with(
                                            spec,
                                            rules ->
                                                    side(operand, rules).rules().orElseThrow())
                            : comparison.named(spec, operand, side));
        }
        return choice.isGiven() && operand instanceof Operand.AtRevision
                ? side.one(
                        choice.given().stream()
                                .flatMap(name -> side.tree().file(directory().resolve(name)).stream())
                                .toList(),
                        List.of(),
                        List.of())
                : Optional.empty();
    }

    private Deployment asRules(Operand operand, Deployment today) {
        if (operand.namesOneArtifact()) {
            Side side = readerFor.apply("").read(operand, choice::project);
            return today.holding(side.rules()
                    .orElseThrow(() -> Failure.usage(side.label() + " is a plugin", "Give --since some rules.")));
        }
        Optional<RulesAtRevision> commit =
                operand.commit().map(revision -> new RulesAtRevision(choice.project(), revision));
        if (choice.isGiven()) {
            return today.holding(RulesFiles.of(choice.given().stream()
                    .flatMap(name -> commit
                            .flatMap(then -> then.inProject(name))
                            .orElseThrow(() -> Failure.usage(
                                    name + " is not in that commit or release", "Give --since the rules themselves."))
                            .files()
                            .stream())
                    .toList()));
        }
        List<Side> sides =
                choice.components().stream().map(rules -> side(operand, rules)).toList();
        List<RulesFile> files = sides.stream()
                .flatMap(side -> side.rules().orElseThrow().files().stream())
                .toList();
        if (files.isEmpty()) {
            throw Failure.usage("that commit has none of the project's rules", "Name another with --since.");
        }
        List<BaseRules> bases = sides.stream()
                .flatMap(side -> side.relations().flatMap(Side.Relations::base).stream())
                .flatMap(List::stream)
                .distinct()
                .toList();
        DeploymentReader deployments = choice.setups().deployments();
        // A release does not record a base that is a file, and a flag's base holds for both sides.
        Base base = deployments.namesBase() || bases.isEmpty()
                ? today.base()
                : new Base(
                        bases.stream()
                                .flatMap(each ->
                                        InstallReader.read(each, deployments.bases(), commit, "").files().stream())
                                .toList(),
                        today.base().isComplete());
        return today.holding(RulesFiles.of(files)).after(base);
    }

    private Side side(Operand operand, Component rules) {
        if (operand instanceof Operand.Published release) {
            Address address = addresses().of(List.of(rules.name())).get(0);
            return readerFor.apply(address.repository().host()).published(address, release.version());
        }
        return Side.at(new RulesAtRevision(choice.project(), operand.commit().orElseThrow()), Optional.empty(), rules);
    }
}
