package dev.fpub.rules;

import dev.fpub.problem.Location;
import dev.fpub.yaml.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A field that a rule or macro reads. */
public record FieldUse(String field, Location location) {
    private static final String NAME = "[A-Za-z]\\w*+\\.[\\w.]*+";
    private static final String OPERATOR =
            "[=<>]|!=|(?:in|intersects|pmatch|exists|contains|icontains|bcontains|startswith|bstartswith|endswith|glob|iglob|regex|oneof|anyof|allof)\\b";

    /** Finds a field by the operator after it, since an unquoted value such as github.com looks like a field too. */
    private static final Pattern IN_CONDITION = Pattern.compile("(?<![\\w./:@\\[-])(?:(?<=val\\()(" + NAME + ")|("
            + NAME + ")(?:\\[[^]]{0,1000}+])?[\\s)]*+(?:" + OPERATOR + "))");

    private static final Pattern IN_OUTPUT = Pattern.compile("%\\d*+(?:\\w++\\(){0,8}+(" + NAME + ")");
    private static final Pattern IN_EXCEPTION = Pattern.compile("^(?:\\w++\\(){0,8}+(" + NAME + ")");

    public static List<FieldUse> in(Item item) {
        List<FieldUse> uses = new ArrayList<>();
        Yaml condition = item.node().get("condition");
        collect(IN_CONDITION, Conditions.withoutQuoted(condition.text()), item.location(condition), uses);
        Yaml output = item.node().get("output");
        collect(IN_OUTPUT, output.text(), item.location(output), uses);
        for (Yaml exception : item.node().get("exceptions").items()) {
            Yaml fields = exception.get("fields");
            for (Yaml field : fields instanceof Yaml.Sequence ? fields.items() : List.of(fields)) {
                collect(IN_EXCEPTION, field.text(), item.location(field), uses);
            }
        }
        return uses.stream().distinct().toList();
    }

    /** The field's name up to and including its first dot. */
    public static String prefixOf(String field) {
        return field.substring(0, field.indexOf('.') + 1);
    }

    private static void collect(Pattern pattern, String text, Location location, List<FieldUse> uses) {
        Matcher match = pattern.matcher(text);
        while (match.find()) {
            String field = match.group(1) != null ? match.group(1) : match.group(2);
            // In an output, a sentence's full stop can follow the field.
            uses.add(new FieldUse(field.replaceFirst("(?<!\\.)\\.++$", ""), location));
        }
    }
}
