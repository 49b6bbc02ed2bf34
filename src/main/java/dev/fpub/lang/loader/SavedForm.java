package dev.fpub.lang.loader;

import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Oddity;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.Wrapper;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Mistakes in how a rules file is saved, which fpub reads past and Falco does not. */
final class SavedForm {
    private SavedForm() {}

    /** Those that stay when the file is joined with others. */
    static List<Diagnostic> ofText(Node file) {
        List<Diagnostic> diagnostics = new ArrayList<>();
        TextFile text = file.file().decoded();
        text.undecodableLine()
                .ifPresent(line -> diagnostics.add(at(file, line)
                        .diagnostic(FindingId.RULES_NOT_UTF8, "", "")
                        .saying(
                                text.undecodable() + ". Falco keeps it as it is, so it matches no text in UTF-8",
                                "Save the file as UTF-8.")));
        Stream.of(Oddity.SURROGATE_ESCAPE, Oddity.TAB_AFTER_VALUE)
                .forEach(oddity -> refused(file, oddity).ifPresent(diagnostics::add));
        return diagnostics;
    }

    /** Those that joining removes, since it writes one document with plain line feeds. */
    static List<Diagnostic> ofLayout(Node file) {
        List<Diagnostic> diagnostics = new ArrayList<>();
        List<Yaml> documents = file.file().yaml().documents();
        if (documents.size() > 1 && Wrapper.in(file.file()).isEmpty()) {
            diagnostics.add(file.part(documents.get(1))
                    .diagnostic(
                            FindingId.RULES_SEVERAL_DOCUMENTS,
                            "has a second YAML document, and tools such as falcoctl read only the first",
                            "Remove the '---' before this line."));
        }
        refused(file, Oddity.ALIAS_ACROSS_DOCUMENTS).ifPresent(diagnostics::add);
        file.file()
                .decoded()
                .loneReturnLine()
                .ifPresent(line -> diagnostics.add(at(file, line)
                        .diagnostic(
                                FindingId.RULES_INVALID_YAML,
                                "has a carriage return (CR) with no line feed (LF) after it, which Falco does not take for the end of a line",
                                "Save the file with lines that end in LF or in CR LF.")));
        return diagnostics;
    }

    private static Optional<Diagnostic> refused(Node file, Oddity oddity) {
        return Optional.ofNullable(file.file().yaml().oddities().get(oddity))
                .map(line -> at(file, line)
                        .diagnostic(
                                FindingId.RULES_INVALID_YAML,
                                oddity.complaint() + ", which Falco refuses",
                                oddity.fix()));
    }

    private static Node at(Node file, int line) {
        return file.part(new Yaml.Empty(line));
    }
}
