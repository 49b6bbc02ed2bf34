package dev.fpub.publishing.project;

import dev.fpub.registry.oci.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What a Makefile says of its plugin, as far as that can be read without running make. */
record Makefile(String text) {
    private static final Pattern ASSIGNMENT =
            Pattern.compile("(?m)^ *(?:export +|override +)?(\\w+) *(\\?=|:{0,2}=) *([^#\\n]*)");
    private static final Pattern VARIABLE = Pattern.compile("\\$[({](\\w+)[)}]");
    private static final Pattern OUTPUT = Pattern.compile("\\s-o\\s*[\"']?([^\\s\"']+)");
    private static final Pattern TARGET = Pattern.compile("([^\\s:=#]+) *:(?!=).*");
    private static final Pattern PLAIN_LIBRARY = Pattern.compile("(?!/)[\\w./-]+\\.so");
    private static final int DEEPEST = 8;
    private static final int LONGEST = 4096;

    /** The library that the build leaves: the one that a compiler is told to write, or else a target. */
    Optional<String> library() {
        return Stream.concat(
                        commands().map(Command::output),
                        lines().stream()
                                .map(TARGET::matcher)
                                .filter(Matcher::matches)
                                .map(target -> target.group(1)))
                .filter(PLAIN_LIBRARY.asMatchPredicate())
                .map(path -> Path.of(path).normalize().toString())
                .findFirst();
    }

    /** The one platform that the command which writes the library is fixed to, if it is. */
    List<Platform> platforms() {
        return commands()
                .filter(command -> library().filter(command.output::endsWith).isPresent())
                .limit(1)
                .flatMap(command -> Pattern.compile("\\bGOARCH=(amd64|arm64)\\b")
                        .matcher(command.line)
                        .results())
                .filter(any -> !text.matches("(?s).*ARCH *\\?=.*"))
                .map(found -> new Platform("linux", found.group(1)))
                .toList();
    }

    /** The commands of a target, for telling what {@code make TARGET} does. With no target, it is the first. */
    String recipe(Optional<String> wanted) {
        StringBuilder recipe = new StringBuilder();
        boolean isWanted = false;
        for (String line : lines()) {
            Matcher target = TARGET.matcher(line);
            if (target.matches() && !line.startsWith(".")) {
                isWanted = wanted.map(target.group(1)::equals).orElse(recipe.isEmpty());
            }
            if (isWanted) {
                recipe.append(line).append('\n');
            }
        }
        return recipe.toString();
    }

    private record Command(String line, String output) {}

    private Stream<Command> commands() {
        List<Command> commands = new ArrayList<>();
        String current = "";
        for (String line : lines()) {
            Matcher target = TARGET.matcher(line);
            Matcher output = OUTPUT.matcher(line);
            if (target.matches()) {
                current = target.group(1);
            } else if (line.startsWith("\t") && line.contains("shared") && output.find()) {
                commands.add(new Command(line, output.group(1).replace("$@", current)));
            }
        }
        return commands.stream();
    }

    /** With variables put in. Of a variable's values for several systems, the one for Linux counts. */
    private List<String> lines() {
        String joined = text.replace("\\\n", " ");
        Map<String, String> variables = new HashMap<>();
        ASSIGNMENT
                .matcher(joined)
                .results()
                .forEach(found -> variables.merge(
                        found.group(1),
                        found.group(3).strip(),
                        (earlier, later) ->
                                found.group(2).equals("?=") || earlier.endsWith(".so") || earlier.equals("so")
                                        ? earlier
                                        : later));
        return joined.lines()
                .map(line -> {
                    String expanded = line;
                    for (int depth = 0; depth < DEEPEST && expanded.length() < LONGEST; depth++) {
                        expanded = VARIABLE.matcher(expanded)
                                .replaceAll(use ->
                                        Matcher.quoteReplacement(variables.getOrDefault(use.group(1), use.group())));
                    }
                    return expanded;
                })
                .toList();
    }
}
