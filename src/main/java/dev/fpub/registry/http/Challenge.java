package dev.fpub.registry.http;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One challenge of a WWW-Authenticate header. The scheme and the parameter names are in lower case. */
public record Challenge(String scheme, Map<String, String> parameters) {
    /**
     * Parses a header's challenges. Parameters may be in any order, quoted or not, and what cannot be read is passed
     * over.
     */
    public static List<Challenge> parse(String header) {
        List<Challenge> challenges = new ArrayList<>();
        HeaderScanner scanner = new HeaderScanner(header);
        for (scanner.skip(", \t"); !scanner.atEnd(); scanner.skip(", \t")) {
            String word = scanner.until("=, \t").toLowerCase(Locale.ROOT);
            if (!scanner.take('=')) {
                challenges.add(new Challenge(word, new HashMap<>()));
                continue;
            }
            String value = scanner.value(", \t");
            if (!challenges.isEmpty()) {
                challenges.get(challenges.size() - 1).parameters.putIfAbsent(word, value);
            }
        }
        return challenges;
    }

    /** The challenge to answer: Bearer if it is offered, and otherwise Basic. */
    public static Optional<Challenge> preferred(String header) {
        List<Challenge> offered = parse(header);
        return Stream.of("bearer", "basic")
                .flatMap(scheme -> offered.stream().filter(challenge -> challenge.scheme.equals(scheme)))
                .findFirst();
    }

    public boolean isBearer() {
        return scheme.equals("bearer");
    }

    public String parameter(String name) {
        return parameters.getOrDefault(name, "");
    }
}
