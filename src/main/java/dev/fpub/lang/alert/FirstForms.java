package dev.fpub.lang.alert;

import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.loader.Deployment;
import dev.fpub.lang.loader.LoadedFile;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Each rule as it was before its author tuned it: as the base has it, or else as the file that defines it does, without
 * exceptions. Where nothing says which rules raised an alert, these are taken to have.
 */
final class FirstForms {
    private final Evaluator current;
    private final Map<Integer, Evaluator> byFileCount = new HashMap<>();

    FirstForms(Evaluator current) {
        this.current = current;
    }

    Optional<Recurrence.Witness> of(Rule rule) {
        if (!rule.provenance().isWhole()) {
            return unseenPart(rule);
        }
        List<LoadedFile> files = current.load().deployment().files();
        RulesFile home = rule.provenance().history().get(0).file();
        int count = 1;
        while (count < files.size()
                && (files.subList(0, count).stream()
                                .noneMatch(file -> file.parts().contains(home))
                        || files.get(count).origin() == Node.Origin.BASE)) {
            count++;
        }
        Evaluator first = byFileCount.computeIfAbsent(count, this::loadFirst);
        return first.rule(rule.name())
                .map(then -> new Recurrence.Witness(first, first.condition(then.withoutOwnExceptions())));
    }

    /** All that is known of a rule that the author only amends is that its own condition held. */
    private Optional<Recurrence.Witness> unseenPart(Rule rule) {
        List<CompiledCondition.Leaf> leaves = new ArrayList<>();
        current.condition(rule).forEachLeaf(call -> false, leaves::add);
        return leaves.stream()
                .limit(1)
                .filter(CompiledCondition.Unseen.class::isInstance)
                .findFirst()
                .map(leaf -> new Recurrence.Witness(current, leaf));
    }

    /** An evaluator keeps each rule's condition by its name, so even all the files get one of their own. */
    private Evaluator loadFirst(int count) {
        Deployment whole = current.load().deployment();
        return new Evaluator(
                count == whole.files().size()
                        ? current.load()
                        : Deployment.of(
                                        whole.files().subList(0, count),
                                        whole.base().isComplete())
                                .with(whole.plugins())
                                .with(whole.config())
                                .on(whole.falco())
                                .load(),
                current.release());
    }
}
