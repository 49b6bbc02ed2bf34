package dev.fpub.lang.loader;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.rules.Item;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import java.util.ArrayList;
import java.util.List;

/** A rule, a macro or a list, as the items read so far have made it. Each kind uses the parts that it has keys for. */
final class Definition {
    /** Stands in a condition for the part that is in rules which fpub has not seen. */
    static final String UNSEEN = "fpub_unseen_condition";

    final Item.Kind kind;
    final String name;
    /**
     * The item that last defined it in full, or that first amended it if it is defined in rules that fpub has not seen.
     */
    final Node item;
    /** When the name was first defined. */
    final int index;
    /** When it was last changed. It can use the macros and lists that were first defined before that. */
    int visibility;

    Extent extent = Extent.WHOLE;

    final List<Node> items = new ArrayList<>();
    SourceText condition = new SourceText();
    SourceText output = new SourceText();
    List<ExceptionClause> exceptions = new ArrayList<>();
    String source = BuiltIns.SYSCALL;
    boolean skipsIfUnknown;
    boolean warnsOfEventTypes = true;

    /** How much of the definition fpub has seen. */
    enum Extent {
        WHOLE,
        /** Only amendments, to one of Falco's default rules. */
        AMENDS_DEFAULT,
        /** Only amendments, to something that it knows nothing of, not even the source. */
        AMENDS_UNKNOWN
    }

    Definition(Item.Kind kind, String name, Node item, int index) {
        this.kind = kind;
        this.name = name;
        this.item = item;
        this.index = index;
    }

    @Override
    public String toString() {
        return kind.key() + " '" + name + "'";
    }
}
