package dev.fpub.manual;

import static java.util.stream.Collectors.joining;

import dev.fpub.cli.Commands;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What the help says about one command, in a form that each format can render. */
record Page(
        String name,
        String summary,
        List<String> synopses,
        String description,
        List<Flag> flags,
        List<String> examples) {
    /** An option, or with no names a positional argument. {@code value} is empty for a switch. */
    record Flag(List<String> names, String value, String description) {
        String usage() {
            return (String.join(", ", names) + " " + value).strip();
        }
    }

    static Page of(String name) {
        CommandSpec spec = Commands.spec(name);
        List<Flag> flags = new ArrayList<>();
        spec.positionalParameters()
                .forEach(argument -> flags.add(new Flag(
                        List.of(),
                        argument.paramLabel() + (argument.isMultiValue() ? "..." : ""),
                        String.join(" ", argument.description()))));
        spec.options()
                .forEach(option -> flags.add(new Flag(
                        names(option),
                        option.typeInfo().isBoolean() ? "" : option.paramLabel(),
                        String.join(" ", option.description()))));
        String arguments = spec.positionalParameters().stream()
                .map(argument -> (argument.required() ? " %s" : " [%s]")
                        .replace("%s", argument.paramLabel() + (argument.isMultiValue() ? "..." : "")))
                .collect(joining());
        List<String> custom = Stream.of(spec.usageMessage().customSynopsis())
                .map(String::strip)
                .toList();
        return new Page(
                name,
                Commands.summary(name),
                custom.isEmpty() ? List.of("fpub " + name + arguments + " [OPTIONS]") : custom,
                String.join(" ", spec.usageMessage().description()).strip(),
                flags,
                Stream.of(spec.usageMessage().footer())
                        .map(line -> line.substring(2))
                        .toList());
    }

    private static List<String> names(OptionSpec option) {
        Stream<String> negated =
                option.negatable() ? Stream.of(option.longestName().replace("--", "--no-")) : Stream.empty();
        return Stream.concat(Stream.of(option.names()), negated).toList();
    }
}
