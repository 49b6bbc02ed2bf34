package dev.fpub.lang.rules;

import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Place;
import dev.fpub.lang.source.SourceText;
import java.util.List;
import java.util.Optional;

/**
 * A rule after its overrides. The condition is as its authors wrote it, without its exceptions and lists put in.
 *
 * @param priority empty if it is unknown to Falco, or is set by rules that fpub has not seen
 * @param switchedOff the setting of Falco's that has turned it off, if one has
 */
public record Rule(
        @Override String name,
        @Override Provenance provenance,
        String source,
        boolean isEnabled,
        Optional<Priority> priority,
        List<String> tags,
        SourceText condition,
        List<ExceptionClause> exceptions,
        SourceText output,
        boolean skipsIfUnknown,
        boolean warnsOfEventTypes,
        Optional<Cause> switchedOff)
        implements Item {

    @Override
    public Kind kind() {
        return Kind.RULE;
    }

    /** Why Falco does not run the rule, if it does not. */
    public Optional<Cause> off() {
        return isEnabled
                ? Optional.empty()
                : switchedOff.or(() -> provenance.values("enabled").stream()
                        .map(value -> new Cause(value.location(), "it has `enabled: false`"))
                        .findFirst());
    }

    /** The same rule with another state, place in the order and output, as Falco's settings leave it. */
    public Rule inForce(boolean isOn, Optional<Cause> cause, int index, SourceText printed) {
        return new Rule(
                name,
                provenance.at(index),
                source,
                isOn,
                priority,
                tags,
                condition,
                exceptions,
                printed,
                skipsIfUnknown,
                warnsOfEventTypes,
                cause);
    }

    /** Without the values that the author's own files give its exceptions. */
    public Rule withoutOwnExceptions() {
        List<ExceptionClause> kept = exceptions.stream()
                .map(exception -> new ExceptionClause(
                        exception.item(),
                        exception.name(),
                        exception.fields(),
                        exception.comps(),
                        exception.values().stream()
                                .filter(value -> !value.isOwn())
                                .toList()))
                .toList();
        return new Rule(
                name,
                provenance,
                source,
                isEnabled,
                priority,
                tags,
                condition,
                kept,
                output,
                skipsIfUnknown,
                warnsOfEventTypes,
                switchedOff);
    }

    /** The exception that has a field at this place. */
    public Optional<ExceptionClause> exceptionAt(Place place) {
        Yaml field = place.node().yaml();
        return exceptions.stream()
                .filter(exception -> exception
                                .fields()
                                .map(Node::yaml)
                                .filter(fields ->
                                        fields.equals(field) || fields.items().contains(field))
                                .isPresent()
                        && exception
                                .item()
                                .file()
                                .yaml()
                                .name()
                                .equals(place.node().file().yaml().name()))
                .findFirst();
    }
}
