package dev.fpub.lang.diff;

import dev.fpub.base.problem.Words;
import dev.fpub.lang.rules.Item;
import java.util.List;
import java.util.Optional;

/**
 * One difference between two sets of rules, or two builds of a plugin.
 *
 * @param detail the clauses or the values that came and went, or empty text
 * @param reaches the base's rules on which a changed macro or list has an effect
 * @param review why a person must look at it, if one must
 */
public record Change(
        Bump bump,
        String kind,
        String name,
        String summary,
        String detail,
        List<String> reaches,
        Optional<String> review) {
    public static Change of(Bump bump, String kind, String name, String summary) {
        return new Change(bump, kind, name, summary, "", List.of(), Optional.empty());
    }

    static Change of(Bump bump, Item item, String summary) {
        return of(bump, item.kind().key(), item.name(), summary);
    }

    /** Such as "type changed from string to uint64". Empty text reads as none. */
    public static String from(String what, Object before, Object after) {
        return what + " changed from " + (before.equals("") ? "none" : before) + " to "
                + (after.equals("") ? "none" : after);
    }

    /** It is major if it takes event types away or lowers a priority, which fpub cannot tell without the base. */
    Change forReview() {
        return new Change(
                bump, kind, name, summary, detail, reaches, Optional.of("it may be major; --base lets fpub tell"));
    }

    Change excusingMore(boolean does) {
        return does
                ? new Change(
                        bump,
                        kind,
                        name,
                        summary,
                        detail,
                        reaches,
                        Optional.of("a new or wider exception can hide an attack"))
                : this;
    }

    Change detailed(String more) {
        return new Change(bump, kind, name, summary, more, reaches, review);
    }

    Change reaching(List<String> rules) {
        return new Change(bump, kind, name, summary, detail, rules, review);
    }

    public String description() {
        return summary + (detail.isEmpty() ? "" : (summary.contains(":") ? "; " : ": ") + detail);
    }

    /** A sentence on the base's rules that it reaches, if there are any. */
    public Optional<String> reach() {
        return Optional.of(reaches)
                .filter(rules -> !rules.isEmpty())
                .map(rules -> "reaches the base's rule" + (rules.size() == 1 ? " " : "s ")
                        + Words.list(rules, rule -> "'" + rule + "'"));
    }

    @Override
    public String toString() {
        return kind + " '" + name + "': " + description();
    }
}
