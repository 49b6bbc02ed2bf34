package dev.fpub.lang.rules;

import dev.fpub.lang.source.SourceText;

/** A macro after its overrides. */
public record Macro(@Override String name, @Override Provenance provenance, SourceText condition) implements Item {

    @Override
    public Kind kind() {
        return Kind.MACRO;
    }
}
