package dev.fpub.command.diff;

import dev.fpub.base.version.Dependency;
import dev.fpub.lang.diff.Change;
import dev.fpub.lang.diff.NeedChanges;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.remote.BaseChanges;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Grades what happened to an artifact's base, and to the dependencies that its rules do not state. */
final class RelationChanges {
    private RelationChanges() {}

    /** {@code siblings} are the project's other artifacts, whose versions follow each release. */
    static List<Change> between(Side before, Side after, Set<String> siblings) {
        if (before.relations().isEmpty() || after.relations().isEmpty()) {
            return List.of();
        }
        Side.Relations old = before.relations().get();
        Side.Relations current = after.relations().get();
        UnaryOperator<List<BaseRules>> comparable = base -> base.stream()
                .filter(each -> (old.recordsFiles() && current.recordsFiles()) || !each.isFile())
                .toList();
        List<Change> changes = new ArrayList<>();
        old.base()
                .ifPresent(was -> current.base()
                        .ifPresent(is ->
                                changes.addAll(BaseChanges.between(comparable.apply(was), comparable.apply(is)))));
        Set<String> told = Stream.of(before, after)
                .flatMap(side -> side.rules().stream())
                .flatMap(rules -> rules.dependencies().stream())
                .map(Dependency::name)
                .collect(Collectors.toCollection(HashSet::new));
        // Outside a project, a sibling shows by having the artifact's own version on both sides.
        inStep(before).filter(inStep(after).toList()::contains).forEach(told::add);
        UnaryOperator<List<Dependency>> others = all -> all.stream()
                .filter(each -> !told.contains(each.name()) && !siblings.contains(each.name()))
                .toList();
        changes.addAll(NeedChanges.between(
                "dependency", others.apply(old.dependencies()), others.apply(current.dependencies())));
        return changes;
    }

    private static Stream<String> inStep(Side side) {
        return side.relations().stream()
                .flatMap(relations -> relations.dependencies().stream())
                .filter(dependency -> side.version().isPresent()
                        && dependency.need().semantic().equals(side.version()))
                .map(Dependency::name);
    }
}
