package dev.fpub.command.snippet;

import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Spelling;
import dev.fpub.publishing.index.Entry;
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
            throw Failure.usage(
                    "'" + name + "' is not a form of snippet",
                    Spelling.hintOrList(
                            name,
                            Stream.concat(names.stream(), Stream.of(LocalFalco.FORM))
                                    .toList()));
        }
        return values()[names.indexOf(name)];
    }

    public boolean needsIndex() {
        return this != OPERATOR;
    }

    /** The text to paste, for consumers who add an index with these entries. Throws if this form cannot install the delivery. */
    public List<String> lines(Delivery delivery, List<Entry> index) {
        List<String> lines =
                switch (this) {
                    case HELM -> new HelmValues(delivery).lines();
                    case OPERATOR -> new OperatorResources(delivery).lines();
                    case FALCOCTL -> new FalcoctlScript(delivery).lines();
                };
        return Stream.concat(
                        lines.stream(), needsIndex() ? SignatureNotes.of(delivery, index).stream() : Stream.empty())
                .map(Escapes::line)
                .toList();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
