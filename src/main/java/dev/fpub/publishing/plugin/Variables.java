package dev.fpub.publishing.plugin;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Replaces {@code ${NAME}} as Falco does in falco.yaml: by the variable's value, or by nothing. {@code $${NAME}} stands
 * for the text {@code ${NAME}}.
 */
public record Variables(Map<String, String> environment) {
    private static final Pattern USE = Pattern.compile("(\\$?)\\$\\{([^}]*)}");

    /** A plugin may print its configuration, and that must not put a job's credentials into its log. */
    private static final Pattern SECRET = Pattern.compile("(?i)TOKEN|PASSWORD|SECRET|KEY|AUTH|CREDENTIAL");

    public Variables with(String name, String value) {
        Map<String, String> more = new HashMap<>(environment);
        more.put(name, value);
        return new Variables(more);
    }

    public String replacedIn(String text) {
        return USE.matcher(text)
                .replaceAll(use -> Matcher.quoteReplacement(
                        use.group(1).isEmpty()
                                ? value(use.group(2)).orElse("")
                                : use.group().substring(1)));
    }

    public InitConfig replacedIn(InitConfig config) {
        return config.mapped(this::replacedIn);
    }

    /** The variables that the configuration uses, and that fpub has no value for. */
    public Set<String> unknownIn(InitConfig config) {
        return unknownIn(config.text());
    }

    public Set<String> unknownIn(String text) {
        return USE.matcher(text)
                .results()
                .filter(use -> use.group(1).isEmpty() && value(use.group(2)).isEmpty())
                .map(use -> use.group(2))
                .collect(Collectors.toCollection(TreeSet::new));
    }

    /** The variables that the text uses, for a real Falco to replace. */
    public Map<String, String> usedIn(String text) {
        Map<String, String> used = new HashMap<>();
        USE.matcher(text)
                .results()
                .forEach(use -> value(use.group(2)).ifPresent(value -> used.put(use.group(2), value)));
        return used;
    }

    private Optional<String> value(String name) {
        return SECRET.matcher(name).find() ? Optional.empty() : Optional.ofNullable(environment.get(name));
    }
}
