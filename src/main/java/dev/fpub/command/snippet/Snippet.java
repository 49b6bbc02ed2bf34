package dev.fpub.command.snippet;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** The forms in which consumers set up a deployment. */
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

    /** The text to paste. Throws if this form cannot install the deployment. */
    public List<String> lines(Deployment deployment) {
        List<String> lines =
                switch (this) {
                    case HELM -> new HelmValues(deployment).lines();
                    case OPERATOR -> new OperatorResources(deployment).lines();
                    case FALCOCTL -> new FalcoctlScript(deployment).lines();
                };
        return lines.stream().map(Escapes::line).toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
