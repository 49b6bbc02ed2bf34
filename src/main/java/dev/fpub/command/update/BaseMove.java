package dev.fpub.command.update;

import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.artifact.RulesName;

/**
 * What an update does to one base of fpub.yaml.
 *
 * @param from the release that the project has used so far, which without a lock is the one that its tag leads to
 * @param tag what fpub.yaml is to say afterwards
 */
public record BaseMove(RulesName stated, BaseRules.Pin from, BaseRules.Pin to, RulesName tag, boolean wasLocked) {
    public boolean isChange() {
        return !from.digest().equals(to.digest());
    }

    /** Such as "falco-rules:5 moves from 5.0.0 to 5.1.0". */
    @Override
    public String toString() {
        if (!isChange()) {
            return stated + (wasLocked ? " stays at " : " is ") + to;
        }
        return stated
                + (from.version().equals(to.version())
                        ? " moves to another build of " + to + ", " + to.digest()
                        : " moves from " + from + " to " + to);
    }
}
