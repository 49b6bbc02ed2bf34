package dev.fpub.command.snippet;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The forms in which consumers set up a delivery. */
public enum Snippet {
    HELM,
    OPERATOR,
    FALCOCTL;

    public static Snippet named(String name) {
        List<String> names = Stream.of(values()).map(Snippet::toString).toList();
        if (!names.contains(name)) {
            throw Failure.usage("'" + name + "' is not a form of snippet", Spelling.hintOrList(name, names));
        }
        return values()[names.indexOf(name)];
    }

    public boolean needsIndex() {
        return this != OPERATOR;
    }

    /** The text to paste. Throws if this form cannot install the delivery. */
    public List<String> lines(Delivery delivery) {
        List<String> lines =
                switch (this) {
                    case HELM -> new HelmValues(delivery).lines();
                    case OPERATOR -> new OperatorResources(delivery).lines();
                    case FALCOCTL -> new FalcoctlScript(delivery).lines();
                };
        return lines.stream().map(Escapes::line).toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
