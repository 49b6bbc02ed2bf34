package dev.fpub.publishing.index;

import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A person or team, with an address if they gave one. */
public record Maintainer(String name, String email) {
    private static final Pattern FORM = Pattern.compile("([^<>]*[^<>\\s])\\s*(?:<([^<>\\s]+)>)?");

    public static Maintainer parse(String text) {
        Matcher parts = FORM.matcher(text.strip());
        if (!parts.matches()) {
            throw Failure.usage("'" + text + "' is not a maintainer", "Write 'Name <mail>', or the name alone.");
        }
        return new Maintainer(parts.group(1), requireNonNullElse(parts.group(2), ""));
    }

    Map<String, Object> data() {
        Map<String, Object> data = new TreeMap<>(Map.of("name", name, "email", email));
        data.values().remove("");
        return data;
    }
}
