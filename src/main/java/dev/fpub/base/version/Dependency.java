package dev.fpub.base.version;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.base.yaml.JsonObject;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** An artifact that falcoctl installs alongside, unless one of the alternatives is being installed. */
public record Dependency(Need need, List<Need> alternatives) {
    private static final Pattern NAME = Pattern.compile("[a-z][a-z0-9_-]*");

    /** Parses {@code NAME:VERSION|ALT:VERSION}, the form of {@code --depends-on}. */
    public static Dependency parse(String text) {
        List<Need> choices =
                Stream.of(text.split("\\|", -1)).map(Dependency::parseChoice).toList();
        return new Dependency(choices.get(0), Need.sorted(choices.subList(1, choices.size())));
    }

    public static Dependency on(String name, Version version) {
        return new Dependency(new Need(name, version.toString()), List.of());
    }

    /** Whether falcoctl and Falco's plugin registry accept the name. */
    public static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    /**
     * Sorts dependencies by name, as falcoctl does with flags. A repeated name keeps its last version and all its
     * alternatives.
     */
    public static List<Dependency> sorted(List<Dependency> dependencies) {
        Map<String, Dependency> byName = new TreeMap<>();
        for (Dependency dependency : dependencies) {
            byName.merge(
                    dependency.name(),
                    dependency,
                    (first, last) -> new Dependency(last.need, Need.sorted(first.alternativesWith(last))));
        }
        return List.copyOf(byName.values());
    }

    /**
     * Merges dependencies of one name into the highest version with every alternative, in the order of first
     * appearance.
     */
    public static List<Dependency> highest(List<Dependency> dependencies) {
        Map<String, Dependency> byName = new LinkedHashMap<>();
        for (Dependency dependency : dependencies) {
            byName.merge(
                    dependency.name(),
                    dependency,
                    (first, last) ->
                            new Dependency(first.need.higher(last.need), Need.highest(first.alternativesWith(last))));
        }
        return List.copyOf(byName.values());
    }

    public static Dependency of(Json json) {
        return new Dependency(
                Need.of(json),
                json.get("alternatives").items().stream().map(Need::of).toList());
    }

    private static Need parseChoice(String text) {
        Need need = Need.parse(text);
        if (!isName(need.name())) {
            throw Failure.usage(
                    "'" + need.name() + "' is not a valid name for a dependency",
                    "Start with a lower-case letter; then use those, digits, '-' and '_'.");
        }
        return new Need(need.name(), Version.parse(need.version()).toString());
    }

    private List<Need> alternativesWith(Dependency other) {
        return Stream.concat(alternatives.stream(), other.alternatives.stream()).toList();
    }

    public String name() {
        return need.name();
    }

    /** The need, then its alternatives. */
    public List<Need> choices() {
        return Stream.concat(Stream.of(need), alternatives.stream()).toList();
    }

    /** Every need and alternative of some dependencies. */
    public static Stream<Need> choicesOf(List<Dependency> dependencies) {
        return dependencies.stream().flatMap(dependency -> dependency.choices().stream());
    }

    public JsonObject toJson() {
        return need.toJson().putUnlessEmpty("alternatives", alternatives, Need::toJson);
    }

    @Override
    public String toString() {
        return choices().stream().map(Need::toString).collect(joining("|"));
    }
}
