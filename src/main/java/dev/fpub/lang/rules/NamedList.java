package dev.fpub.lang.rules;

import dev.fpub.lang.source.Node;
import java.util.List;

/** A list after its overrides. An item may be the name of another list. */
public record NamedList(@Override String name, @Override Provenance provenance, List<Node> items) implements Item {

    @Override
    public Kind kind() {
        return Kind.LIST;
    }
}
