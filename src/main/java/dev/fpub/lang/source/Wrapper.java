package dev.fpub.lang.source;

import dev.fpub.base.yaml.Yaml;
import java.util.List;
import java.util.stream.Stream;

/**
 * A YAML document that is for Helm or Kubernetes, and that may hold rules.
 *
 * @param file the file that has the document. Helm values can be the text of another document, and then have their own
 * @param values the values for Falco's chart, or an empty node if there are none
 */
public record Wrapper(Kind kind, RulesFile file, Yaml document, Yaml values) {
    private static final String CUSTOM_RULES = ChartKeys.CUSTOM_RULES;
    private static final int USUAL_PRIORITY = 50;

    /** What a document is, and where such a one has its rules. */
    public enum Kind {
        VALUES("Helm values", CUSTOM_RULES),
        HELM_RELEASE("a Flux HelmRelease", "spec.values." + CUSTOM_RULES),
        APPLICATION("an Argo Application", CUSTOM_RULES + " of its Helm values"),
        CONFIG_MAP("a ConfigMap", "data"),
        RULESFILE("the operator's Rulesfile", "spec.inlineRules"),
        OTHER("a Kubernetes resource", "");

        private final String title;
        private final String home;

        Kind(String title, String home) {
            this.title = title;
            this.home = home;
        }
    }

    /** The file's wrappers, if all of its documents are such. */
    public static List<Wrapper> in(RulesFile file) {
        List<List<Wrapper>> each = file.yaml().documents().stream()
                .map(document -> of(file, document))
                .toList();
        return each.contains(List.of())
                ? List.of()
                : each.stream().flatMap(List::stream).toList();
    }

    /** None if the document is no wrapper, and several if it is a list of resources or has several sources. */
    public static List<Wrapper> of(RulesFile file, Yaml written) {
        Yaml document = written instanceof Yaml.Mapping ? written.keepingLast() : written;
        Yaml none = new Yaml.Empty(document.line());
        Yaml spec = document.get("spec");
        return switch (document.get("kind").text()) {
            case "" ->
                ChartKeys.areValues(document)
                        ? List.of(new Wrapper(Kind.VALUES, file, document, chartValues(document)))
                        : List.of();
            case "HelmRelease" ->
                List.of(new Wrapper(Kind.HELM_RELEASE, file, document, chartValues(spec.get("values"))));
            case "Application" -> application(file, document, spec);
            case "ApplicationSet" ->
                application(file, document, spec.get("template").get("spec"));
            case "ConfigMap" -> List.of(new Wrapper(Kind.CONFIG_MAP, file, document, none));
            case "Rulesfile" -> List.of(new Wrapper(Kind.RULESFILE, file, document, none));
            case "List" ->
                document.get("items").items().stream()
                        .flatMap(item -> of(file, item).stream())
                        .toList();
            default -> List.of(new Wrapper(Kind.OTHER, file, document, none));
        };
    }

    /** Argo ignores {@code values} beside {@code valuesObject}. */
    private static List<Wrapper> application(RulesFile file, Yaml document, Yaml spec) {
        return (spec.get("sources").items().isEmpty()
                        ? List.of(spec.get("source"))
                        : spec.get("sources").items())
                .stream()
                        .map(source -> source.get("helm"))
                        .map(helm -> {
                            if (helm.get("valuesObject").isPresent()
                                    || !(helm.get("values") instanceof Yaml.Scalar text)) {
                                return new Wrapper(
                                        Kind.APPLICATION, file, document, chartValues(helm.get("valuesObject")));
                            }
                            RulesFile inner = file.embedded("values.yaml", text, TextLines.of(file.text()));
                            return new Wrapper(
                                    Kind.APPLICATION,
                                    inner,
                                    document,
                                    chartValues(inner.yaml().mapping().keepingLast()));
                        })
                        .toList();
    }

    private static Yaml chartValues(Yaml values) {
        return ChartKeys.subchart(values).map(values::get).orElse(values);
    }

    /** Where the operator loads a Rulesfile. A higher number comes later. */
    int priority() {
        String written = document.get("spec").get("priority").text();
        return kind == Kind.RULESFILE && written.matches("\\d\\d?") ? Integer.parseInt(written) : USUAL_PRIORITY;
    }

    public Yaml customRules() {
        return values.get(CUSTOM_RULES);
    }

    /** The files and folders that the values have Falco load, if they say. */
    List<String> rulesFiles() {
        return Stream.of("rules_files", "rules_file")
                .flatMap(key -> values.get("falco").get(key).items().stream())
                .map(Yaml::text)
                .toList();
    }

    /** Why the document is not a rules file, to follow "the file". */
    public String complaint() {
        String title =
                kind == Kind.OTHER ? "a Kubernetes " + document.get("kind").text() : kind.title;
        return "is " + title
                + (!WrappedRules.of(this).isEmpty()
                        ? ", and Falco cannot load the rules in that form"
                        : kind == Kind.OTHER ? ", which holds no rules" : " with no rules under " + kind.home);
    }

    public String fix() {
        return WrappedRules.of(this).isEmpty()
                ? "Name the file that has the rules."
                : "Lift them into rules files with `fpub init --from FILE`.";
    }
}
