package dev.fpub.publishing.remote;

import dev.fpub.base.version.Version;
import dev.fpub.lang.diff.Bump;
import dev.fpub.lang.diff.Change;
import dev.fpub.publishing.artifact.BaseRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Grades what happened to the base of some rules. A newer one is a minor step, as a newer engine is. */
public final class BaseChanges {
    private static final String KIND = "base";

    private BaseChanges() {}

    public static List<Change> between(List<BaseRules> before, List<BaseRules> after) {
        List<Change> changes = new ArrayList<>();
        List<BaseRules> remaining = new ArrayList<>(before);
        for (BaseRules base : after) {
            Optional<BaseRules> old =
                    remaining.stream().filter(other -> isSame(other, base)).findFirst();
            old.ifPresent(remaining::remove);
            String version =
                    base.pin().map(BaseRules.Pin::toString).orElse(base.stated().selector());
            old.map(was -> moved(was, base))
                    .orElseGet(() -> Optional.of(Change.of(
                            Bump.MINOR,
                            KIND,
                            base.stated().name(),
                            "added" + (version.isEmpty() ? "" : " at " + version))))
                    .ifPresent(changes::add);
        }
        remaining.forEach(
                base -> changes.add(Change.of(Bump.PATCH, KIND, base.stated().name(), "removed")));
        return changes;
    }

    private static boolean isSame(BaseRules one, BaseRules other) {
        return one.stated().name().equals(other.stated().name())
                || (one.pin().isPresent()
                        && one.pin()
                                .map(BaseRules.Pin::repository)
                                .equals(other.pin().map(BaseRules.Pin::repository)));
    }

    /** Unless both are pinned, only their tags can be compared. */
    private static Optional<Change> moved(BaseRules before, BaseRules after) {
        boolean arePinned = before.pin().isPresent() && after.pin().isPresent();
        String old = arePinned
                ? before.pin().orElseThrow().toString()
                : before.stated().selector();
        String current = arePinned
                ? after.pin().orElseThrow().toString()
                : after.stated().selector();
        Optional<Boolean> isRaised = Version.tolerant(current)
                .flatMap(version -> Version.tolerant(old).map(version::isAbove));
        return old.equals(current)
                ? Optional.empty()
                : Optional.of(Change.of(
                        isRaised.orElse(true) ? Bump.MINOR : Bump.PATCH,
                        KIND,
                        after.stated().name(),
                        isRaised.map(raised -> raised ? "raised" : "lowered").orElse("changed") + " from " + old
                                + " to " + current));
    }
}
