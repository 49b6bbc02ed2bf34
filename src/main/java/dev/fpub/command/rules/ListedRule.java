package dev.fpub.command.rules;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.binding.EventTypes;
import dev.fpub.lang.rules.Cause;
import dev.fpub.lang.rules.Priority;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.Node;
import java.util.List;
import java.util.Optional;

/**
 * A rule as one release of Falco has it.
 *
 * @param obstacle why it cannot fire though it is enabled, to follow "since"
 * @param eventTypes empty for a source that has none, and for a rule whose macros fpub has not seen
 */
public record ListedRule(Rule rule, Optional<String> obstacle, Optional<EventTypes> eventTypes, boolean isTested) {
    public boolean canFire() {
        return rule.isEnabled() && obstacle.isEmpty();
    }

    /** Why it is off or cannot fire, to follow "since". */
    public Optional<String> whyIdle() {
        return rule.off().map(Cause::toString).or(() -> obstacle);
    }

    public String state() {
        return !rule.isEnabled() ? "disabled" : canFire() ? "enabled" : "never fires";
    }

    /** Empty if it is set in rules that fpub has not seen. */
    public Optional<String> priority() {
        return rule.priority().map(Priority::name);
    }

    public List<String> tags() {
        return rule.tags().stream().distinct().toList();
    }

    /** Empty if that is in rules that fpub has not seen. */
    public Optional<Location> defined() {
        return rule.provenance().isWhole()
                ? Optional.of(rule.provenance().history().get(0).location())
                : Optional.empty();
    }

    public List<Location> changed() {
        return rule.provenance().history().stream()
                .skip(defined().isPresent() ? 1 : 0)
                .map(Node::location)
                .toList();
    }
}
