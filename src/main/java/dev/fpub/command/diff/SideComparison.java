package dev.fpub.command.diff;

import dev.fpub.base.problem.Failure;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.RulesDiff;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.loader.Base;
import dev.fpub.lang.loader.Environment;
import dev.fpub.lang.loader.LoadResult;
import dev.fpub.lang.testing.AlertChange;
import dev.fpub.publishing.plugin.Offers;
import dev.fpub.publishing.plugin.PluginInfo;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.remote.BaseReader;
import dev.fpub.registry.oci.Platform;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Grades the changes between two sides.
 *
 * @param base the rules that are loaded first, if flags name them
 */
record SideComparison(BaseReader bases, List<String> base) {
    /** The graded changes. For rules also the alerts that come and go in the tests, and the new side loaded on its base. */
    record Result(List<Change> changes, List<AlertChange> alerts, Optional<Supplier<LoadResult>> loaded) {
        /** The change is added only if it raises the step, since it explains no more than that. */
        Result raisedBy(Function<LoadResult, Optional<Change>> check) {
            return loaded.filter(any -> Bump.of(changes) != Bump.MAJOR)
                    .flatMap(load -> check.apply(load.get()))
                    .filter(change -> change.bump().compareTo(Bump.of(changes)) > 0)
                    .map(change -> new Result(
                            Stream.concat(Stream.of(change), changes.stream()).toList(), alerts, loaded))
                    .orElse(this);
        }
    }

    /** {@code rules} is the project's artifact that is compared, if it is one. */
    Result compare(Side before, Side after, Optional<Component> rules, String loginHost) {
        List<Change> relations = RelationChanges.between(
                before, after, rules.map(Component::siblings).orElse(Set.of()));
        Optional<List<String>> stated =
                rules.flatMap(component -> component.validation().base());
        if (before.type() != after.type()) {
            throw Failure.usage(
                    "a " + before.type() + " cannot be compared with a " + after.type(), "Give two of one kind.");
        }
        if (before.rules().isPresent() && after.rules().isPresent()) {
            Base first = bases.read(
                    base.isEmpty() ? stated : Optional.of(base),
                    base.isEmpty() ? BaseReader.NamedBy.PROJECT : BaseReader.NamedBy.FLAG,
                    base.isEmpty() ? after.rules().get().files() : List.of(),
                    loginHost);
            Supplier<List<PluginOffer>> plugin = () -> rules
                    .flatMap(Component::plugin)
                    .filter(Component::isBuilt)
                    .flatMap(built -> Offers.of(built.contents().binaries()))
                    .stream()
                    .toList();
            return new Result(
                    RulesDiff.between(before.rules().get(), after.rules().get(), first)
                            .with(relations)
                            .changes(),
                    new AlertComparison(bases.directory(), bases.log())
                            .between(
                                    rules.map(Component::name).orElse(""),
                                    before.rules().get(),
                                    after.rules().get(),
                                    first,
                                    plugin),
                    Optional.of(() -> LoadResult.of(
                            after.rules().get(),
                            new Environment(
                                    first,
                                    plugin.get().stream()
                                            .map(PluginOffer::withoutVersion)
                                            .toList(),
                                    Map.of(),
                                    List.of()))));
        }
        return new Result(
                new RulesDiff(PluginChanges.between(answers(before), answers(after)))
                        .with(relations)
                        .changes(),
                List.of(),
                Optional.empty());
    }

    private static PluginInfo answers(Side side) {
        return side.plugin()
                .orElseThrow(
                        () -> Failure.refused(
                                (side.label().isEmpty() ? "the plugin" : side.label())
                                        + " must be loaded to tell its fields, and was not",
                                "Give a build for " + Platform.host()
                                        + ", without --no-load; `fpub check` says why one does not load. To compare the rules alone, name them with --only."));
    }
}
