package dev.fpub.lang.rules;

import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.version.Dependency;
import dev.fpub.base.version.Need;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.JoinedRules;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.TextLines;
import dev.fpub.lang.source.WrappedRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * One or more rules files in load order, and the metadata that they state. Whether they load is for the loader to say.
 *
 * @param unreadable the errors that keep fpub from reading all of that metadata
 * @param joined the one file that Falco gets in place of {@code files}, if they are published as one
 */
public record RulesFiles(
        List<RulesFile> files,
        List<Need> requirements,
        List<Dependency> dependencies,
        List<Finding> unreadable,
        Optional<JoinedRules> joined) {

    /**
     * Reads the files of one artifact. Falco finds them in a folder, and so loads them by name, however they are
     * packed.
     */
    public static RulesFiles read(List<PackedFile> files) {
        RulesFiles packed = of(files.stream().map(RulesFile::parse).toList());
        return new RulesFiles(
                packed.files.stream()
                        .sorted(Comparator.comparing(RulesFile::installedName))
                        .toList(),
                packed.requirements,
                packed.dependencies,
                packed.unreadable,
                Optional.empty());
    }

    /** Reads files that are published as one of the given name, in their order. Findings name the files themselves. */
    public static RulesFiles joining(List<PackedFile> parts, String name) {
        RulesFiles each =
                of(parts.stream().map(part -> RulesFile.parse(part.named(name))).toList());
        JoinedRules joined = JoinedRules.of(
                name, each.files, parts.stream().map(PackedFile::baseName).toList());
        return new RulesFiles(each.files, each.requirements, each.dependencies, each.unreadable, Optional.of(joined));
    }

    public static RulesFiles of(List<RulesFile> files) {
        List<Need> engines = new ArrayList<>();
        List<Dependency> dependencies = new ArrayList<>();
        List<Finding> unreadable = new ArrayList<>();
        for (RulesFile file : files) {
            Outline outline = Outline.of(Node.of(file, Node.Origin.OWN));
            outline.requirements().engines().forEach(engine -> engines.add(engine.need()));
            outline.requirements().plugins().forEach(plugin -> dependencies.add(plugin.dependency()));
            List<Diagnostic> errors = Stream.concat(
                            outline.diagnostics().stream().filter(each -> each.id() == FindingId.RULES_INVALID_YAML),
                            outline.requirements().unreadable().stream())
                    .limit(Limits.RULES_FINDINGS)
                    .toList();
            if (!errors.isEmpty()) {
                TextLines lines = TextLines.of(file.text());
                errors.forEach(error -> unreadable.add(error.place().finding(error, lines)));
            }
        }
        return new RulesFiles(
                files,
                Need.highest(engines),
                Dependency.highest(dependencies),
                List.copyOf(unreadable),
                Optional.empty());
    }

    /** Reads an archive's rules. It may carry a README or a licence beside them. */
    public static RulesFiles readArchived(List<PackedFile> files) {
        return read(
                files.size() == 1
                        ? files
                        : files.stream().filter(PackedFile::isYaml).toList());
    }

    /** For rules that are only read: each file of Helm or Kubernetes stands for the rules that it holds. */
    public RulesFiles unwrapped() {
        List<RulesFile> parts = files.stream()
                .flatMap(file -> WrappedRules.unwrap(file).stream())
                .toList();
        return parts.equals(files) ? this : of(parts);
    }

    /** The files as Falco gets them. */
    public List<RulesFile> installed() {
        return joined.map(whole -> List.of(whole.parsed())).orElse(files);
    }

    /** Where the author wrote a line of one of the {@link #installed} files. */
    public Location origin(Location installed) {
        return joined.filter(whole -> whole.file().name().equals(installed.file()))
                .map(whole -> whole.origin(installed.line()))
                .orElse(installed);
    }
}
