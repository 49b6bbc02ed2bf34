package dev.fpub.command.tune;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Escapes;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlText;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.ChartKeys;
import dev.fpub.lang.source.Embedding;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.source.Wrapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds where an exception goes: into one of the same shape, or else at the end of the author's last file for the rule,
 * or else into a new file of the values' {@code customRules}.
 *
 * @param values the files of the deployment, in Helm's order
 */
record ExceptionPlace(Evaluator rules, Rule rule, Exemption exemption, String reason, List<RulesFile> values) {
    private static final String NEW_FILE = "zz-tuning.yaml";

    Insertion find() {
        return sameShape()
                .flatMap(this::afterLastValue)
                .or(() -> home().flatMap(this::atEnd))
                .or(this::inCustomRules)
                .orElseThrow(() -> Failure.refused(
                        "fpub found no file of yours that it can add the exception to",
                        "It takes a rules file that is a list with dashes, or Helm values in block style. Or add this by hand: - {rule: "
                                + YamlText.flow(rule.name()) + ", override: {exceptions: append}, exceptions: [{name: "
                                + newName() + ", fields: "
                                + YamlText.terse(exemption.fields()) + ", comps: " + YamlText.terse(exemption.comps())
                                + ", values: [" + exemption.line() + "]}]}"));
    }

    private Optional<ExceptionClause> sameShape() {
        return rule.exceptions().stream()
                .filter(exception -> exception.item().isOwn() && exemption.suits(exception))
                .findFirst();
    }

    private List<String> valueLines() {
        return List.of("# " + Escapes.line(reason), "- " + exemption.line());
    }

    private Optional<Insertion> afterLastValue(ExceptionClause exception) {
        Optional<Node> last = exception.values().stream().reduce((earlier, later) -> later);
        if (last.isEmpty() || !last.get().isOwn() || !(last.get().yaml() instanceof Yaml.Sequence tuple)) {
            return Optional.empty();
        }
        RulesFile file = last.get().file();
        boolean isInBlock = file.text()
                        .lines()
                        .skip(tuple.line() - 1)
                        .findFirst()
                        .filter(line -> line.stripLeading().startsWith("- "))
                        .isPresent()
                && rule.provenance().history().stream()
                        .flatMap(item -> item.yaml().get("exceptions").items().stream())
                        .anyMatch(item -> item.get("values") instanceof Yaml.Sequence list
                                && list.layout() == Yaml.Layout.BLOCK
                                && list.items().contains(tuple));
        return isInBlock ? insertion(file, tuple.line(), tuple.lastLine(), valueLines()) : Optional.empty();
    }

    /** An override must load after the rule, and after all that changes it. */
    private Optional<RulesFile> home() {
        List<Node> history = rule.provenance().history();
        Node last = history.get(history.size() - 1);
        List<RulesFile> later = rules.load().deployment().files().stream()
                .dropWhile(file -> !file.parts().contains(last.file()))
                .filter(file -> file.origin() == Node.Origin.OWN)
                .flatMap(file -> file.parts().stream())
                .filter(ExceptionPlace::isOnDisk)
                .toList();
        return later.contains(last.file())
                ? Optional.of(last.file())
                : later.stream().reduce((earlier, next) -> next);
    }

    private Optional<Insertion> atEnd(RulesFile file) {
        List<String> lines = file.text().lines().toList();
        int end = lines.size();
        while (end > 0 && lines.get(end - 1).matches("\\s*|(---|\\.\\.\\.)\\s*")) {
            end--;
        }
        Optional<Yaml> last = file.yaml().documents().stream().reduce((earlier, later) -> later);
        List<String> item = Stream.concat(Stream.of(""), item().stream()).toList();
        if (last.isEmpty()) {
            return file.embedding().isEmpty()
                    ? Optional.of(new Insertion(path(file), end, item, /* opens= */ false))
                    : Optional.empty();
        }
        return last.get() instanceof Yaml.Sequence list && list.layout() == Yaml.Layout.BLOCK
                ? insertion(file, list.line(), end, item)
                : Optional.empty();
    }

    private List<String> item() {
        List<String> lines = new ArrayList<>(YamlText.item(Map.of("rule", rule.name())));
        lines.add("  exceptions:");
        lines.add("    - name: "
                + YamlText.terse(sameShape().map(ExceptionClause::name).orElseGet(this::newName)));
        if (sameShape().isEmpty()) {
            lines.add("      fields: " + YamlText.terse(exemption.fields()));
            lines.add("      comps: " + YamlText.terse(exemption.comps()));
        }
        lines.add("      values:");
        lines.addAll(YamlText.indent(valueLines(), 8));
        lines.addAll(List.of("  override:", "    exceptions: append"));
        return lines;
    }

    private String newName() {
        String stem = "by_"
                + exemption.fields().stream()
                        .map(field -> field.replaceFirst("^container\\.image.*", "image")
                                .replaceFirst("^(proc|evt\\.arg|ka)\\.", "")
                                .replaceAll("\\W+", "_"))
                        .collect(joining("_and_"));
        return Stream.iterate(1, number -> number + 1)
                .map(number -> number == 1 ? stem : stem + "_" + number)
                .filter(name -> rule.exceptions().stream()
                        .noneMatch(other -> other.name().equals(name)))
                .findFirst()
                .orElseThrow();
    }

    private Optional<Insertion> inCustomRules() {
        return values.stream()
                .filter(ExceptionPlace::isOnDisk)
                .flatMap(file -> Wrapper.in(file).stream())
                .flatMap(wrapper -> inCustomRules(wrapper).stream())
                .reduce((earlier, later) -> later);
    }

    private Optional<Insertion> inCustomRules(Wrapper wrapper) {
        if (!(wrapper.values() instanceof Yaml.Mapping top)
                || top.layout() != Yaml.Layout.BLOCK
                || wrapper.customRules().get(NEW_FILE).isPresent()) {
            return Optional.empty();
        }
        List<String> entry = Stream.concat(Stream.of(NEW_FILE + ": |-"), YamlText.indent(item(), 2).stream())
                .toList();
        Yaml.Field key = top.fields().get(ChartKeys.CUSTOM_RULES);
        if (key == null) {
            return insertion(
                    wrapper.file(),
                    top.line(),
                    top.lastLine(),
                    Stream.concat(Stream.of(ChartKeys.CUSTOM_RULES + ":"), YamlText.indent(entry, 2).stream())
                            .toList());
        }
        if (key.value().fields().isEmpty()) {
            return insertion(wrapper.file(), key.line(), key.line(), YamlText.indent(entry, 2))
                    .map(found -> new Insertion(found.path(), found.after(), found.lines(), /* opens= */ true));
        }
        return key.value() instanceof Yaml.Mapping files && files.layout() == Yaml.Layout.BLOCK
                ? insertion(wrapper.file(), files.line(), files.lastLine(), entry)
                : Optional.empty();
    }

    /** Puts lines after one of the file's, indented as its line {@code like} is. Inside another file, that works only in a literal block. */
    private static Optional<Insertion> insertion(RulesFile file, int like, int after, List<String> lines) {
        if (!isOnDisk(file)) {
            return Optional.empty();
        }
        List<String> outer = TextFile.decode(Content.of(path(file)).readDocument())
                .text()
                .lines()
                .toList();
        int offset = 0;
        for (Optional<Embedding> within = file.embedding();
                within.isPresent();
                within = within.get().text().file().embedding()) {
            Node text = within.get().text();
            if (!text.file()
                    .text()
                    .lines()
                    .skip(text.yaml().line() - 1)
                    .findFirst()
                    .orElse("")
                    .matches(".*\\|[-+\\d]*\\s*(#.*)?")) {
                return Optional.empty();
            }
            offset += text.yaml().line();
        }
        String model = outer.get(offset + like - 1);
        return Optional.of(new Insertion(
                path(file),
                offset + after,
                YamlText.indent(lines, model.length() - model.stripLeading().length()),
                /* opens= */ false));
    }

    private static Path path(RulesFile file) {
        return Path.of(file.yaml().name());
    }

    private static boolean isOnDisk(RulesFile file) {
        return PackedFile.isYaml(file.yaml().name()) && Files.isRegularFile(path(file));
    }
}
