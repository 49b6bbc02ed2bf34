package dev.fpub.lang.source;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.base.yaml.YamlText;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A rules file that a {@link Wrapper} holds.
 *
 * @param entry the key and the value that it is there
 */
public record WrappedRules(RulesFile file, Wrapper wrapper, Yaml.Field entry) {
    private static final String RULES_FOLDER = "/etc/falco/rules.d";

    /** A ConfigMap has other files too, and one that is not valid YAML must still be told to be rules. */
    private static final Pattern ITEM =
            Pattern.compile("(?m)^(\\s*[-\\[][\\s{\"]*)?(rule|macro|list|required_\\w+)\"?\\s*:");

    /** The rules files in a file's wrappers, in the order in which Falco gets them. */
    public static List<WrappedRules> in(RulesFile file) {
        List<Wrapper> wrappers = Wrapper.in(file);
        return wrappers.stream()
                .flatMap(wrapper -> of(wrapper).stream())
                .sorted(Comparator.comparing(part -> operatorOrder(part.wrapper, wrappers)))
                .toList();
    }

    /** The rules that the file holds, or else the file itself. */
    public static List<RulesFile> unwrap(RulesFile file) {
        List<WrappedRules> parts = in(file);
        return parts.isEmpty()
                ? List.of(file)
                : parts.stream().map(WrappedRules::file).toList();
    }

    public static List<WrappedRules> of(Wrapper wrapper) {
        RulesFile file = wrapper.file();
        if (file.syntaxError().isPresent()) {
            return List.of(new WrappedRules(file, wrapper, new Yaml.Field("values", wrapper.values(), 1, 0, 1)));
        }
        TextLines lines = TextLines.of(file.text());
        Stream<WrappedRules> parts =
                switch (wrapper.kind()) {
                    case VALUES, HELM_RELEASE, APPLICATION ->
                        wrapper.customRules() instanceof Yaml.Mapping files
                                ? files.fields().values().stream()
                                        .filter(entry -> entry.value().isPresent())
                                        .map(entry -> ofText(wrapper, entry, entry.key(), lines))
                                : Stream.empty();
                    case CONFIG_MAP ->
                        wrapper.document().get("data").fields().values().stream()
                                .filter(entry -> entry.value() instanceof Yaml.Scalar)
                                .flatMap(entry -> ofData(wrapper, entry, lines));
                    case RULESFILE ->
                        Stream.ofNullable(
                                        wrapper.document().get("spec").fields().get("inlineRules"))
                                .filter(entry -> entry.value().isPresent())
                                .map(entry -> inline(wrapper, entry, lines));
                    case OTHER -> Stream.empty();
                };
        return parts.sorted(Comparator.comparingInt(WrappedRules::position)
                        .thenComparing(part -> part.file.installedName()))
                .toList();
    }

    /** Whether the wrapper's own list of rules files leaves this one out. */
    public boolean isLeftOut() {
        return !wrapper.rulesFiles().isEmpty() && position() == Integer.MAX_VALUE;
    }

    /** Values that name their rules files one by one have them loaded in that order. */
    private int position() {
        List<String> listed = wrapper.rulesFiles();
        return IntStream.range(0, listed.size())
                .filter(i -> List.of(RULES_FOLDER, RULES_FOLDER + "/", RULES_FOLDER + "/" + file.installedName())
                        .contains(listed.get(i)))
                .findFirst()
                .orElse(Integer.MAX_VALUE);
    }

    /** The operator loads by priority and name. A ConfigMap has those of the Rulesfile that refers to it. */
    private static String operatorOrder(Wrapper wrapper, List<Wrapper> all) {
        return all.stream()
                .filter(other -> other.kind() == Wrapper.Kind.RULESFILE
                        && (other.equals(wrapper)
                                || (wrapper.kind() == Wrapper.Kind.CONFIG_MAP
                                        && other.document()
                                                .get("spec")
                                                .get("configMapRef")
                                                .get("name")
                                                .text()
                                                .equals(name(wrapper)))))
                .findFirst()
                .map(rulesfile -> String.format(
                        Locale.ROOT, "%02d %s %s-", rulesfile.priority(), wrapper.kind(), name(rulesfile)))
                .orElse(String.valueOf(wrapper.priority()));
    }

    private static String name(Wrapper wrapper) {
        return wrapper.document().get("metadata").get("name").text();
    }

    private static WrappedRules ofText(Wrapper wrapper, Yaml.Field entry, String name, TextLines lines) {
        RulesFile file = wrapper.file();
        if (entry.value() instanceof Yaml.Scalar text) {
            return new WrappedRules(file.embedded(name, text, lines), wrapper, entry);
        }
        Finding error = FindingId.RULES_INVALID_YAML.at(
                file.yaml().location(entry.line()),
                "the chart takes the rules of " + name + " only as text",
                "Write '|-' after the colon.");
        return new WrappedRules(within(file, name, List.of(), Optional.of(error)), wrapper, entry);
    }

    /** A ConfigMap's file is rules, or the values of a HelmRelease, or something else. */
    private static Stream<WrappedRules> ofData(Wrapper wrapper, Yaml.Field entry, TextLines lines) {
        WrappedRules part = ofText(wrapper, entry, entry.key(), lines);
        if (!Wrapper.in(part.file).isEmpty()) {
            return in(part.file).stream();
        }
        boolean isNamedAsRules = entry.key().matches("(?i).*rules?(\\b|_).*\\.ya?ml");
        return isNamedAsRules || ITEM.matcher(entry.value().text()).find() ? Stream.of(part) : Stream.empty();
    }

    /** The operator took text at first, and now takes a list. */
    private static WrappedRules inline(Wrapper wrapper, Yaml.Field entry, TextLines lines) {
        String name = name(wrapper) + ".yaml";
        return entry.value() instanceof Yaml.Scalar
                ? ofText(wrapper, entry, name, lines)
                : new WrappedRules(
                        within(wrapper.file(), name, List.of(entry.value()), Optional.empty()), wrapper, entry);
    }

    /** Rules whose nodes are the wrapper's own. */
    private static RulesFile within(RulesFile outer, String name, List<Yaml> documents, Optional<Finding> error) {
        String text = documents.stream()
                .flatMap(list -> list.items().stream())
                .flatMap(item -> YamlText.item(item.data()).stream())
                .collect(joining("\n", "", "\n"));
        return new RulesFile(
                name,
                Content.of(text),
                outer.decoded(),
                new YamlFile(outer.yaml().name(), documents, List.of(), Map.of()),
                error,
                outer.embedding());
    }
}
