package dev.fpub.app.cli;

import static java.util.stream.Collectors.joining;

import dev.fpub.app.command.CommonFlags;
import dev.fpub.app.option.FlagGroup;
import dev.fpub.app.option.Grouped;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** What the manual says about one command. Help, man pages, completions and docs/commands.md are all made from it. */
public record CommandPage(
        String name,
        String summary,
        List<String> synopses,
        String description,
        List<Flag> flags,
        List<String> examples) {
    /**
     * An option, or with no names a positional argument.
     *
     * @param value the value's placeholder; empty for a switch
     * @param sentences the description. Help shows only the first, which therefore fits on the flag's line.
     */
    public record Flag(List<String> names, String value, List<String> sentences, FlagGroup group) {
        public String usage() {
            return (String.join(", ", names) + " " + value).strip();
        }

        public String description() {
            return String.join(" ", sentences);
        }
    }

    public static CommandPage of(String name) {
        CommandSpec spec = Commands.spec(name);
        List<Flag> arguments = spec.positionalParameters().stream()
                .map(argument -> new Flag(
                        List.of(),
                        argument.paramLabel() + (argument.isMultiValue() ? "..." : ""),
                        List.of(argument.description()),
                        groupOf(argument)))
                .toList();
        String synopsis = spec.positionalParameters().stream()
                .map(argument -> (argument.required() ? " %s" : " [%s]")
                        .replace(
                                "%s",
                                arguments
                                        .get(spec.positionalParameters().indexOf(argument))
                                        .value()))
                .collect(joining("", "fpub " + name, " [OPTIONS]"));
        List<String> custom = List.of(spec.usageMessage().customSynopsis());
        return new CommandPage(
                name,
                spec.usageMessage().header()[0],
                custom.isEmpty() ? List.of(synopsis) : custom,
                String.join(" ", spec.usageMessage().description()),
                Stream.concat(arguments.stream(), options(spec).stream())
                        .sorted(Comparator.comparing(Flag::group))
                        .toList(),
                List.of(spec.usageMessage().footer()));
    }

    /** The command's common flags in the order that it names them, and then the others. */
    private static List<Flag> options(CommandSpec spec) {
        List<String> common = Optional.ofNullable(spec.userObject().getClass().getAnnotation(CommonFlags.class))
                .map(flags -> List.of(flags.value()))
                .orElse(List.of());
        return Stream.concat(
                        common.stream().map(flag -> flag(spec.findOption(flag), FlagGroup.MAIN)),
                        spec.options().stream()
                                .filter(option -> !common.contains(option.longestName()))
                                .map(option -> flag(option, groupOf(option))))
                .toList();
    }

    private static FlagGroup groupOf(CommandLine.Model.ArgSpec argument) {
        Field field = (Field) argument.userObject();
        return Optional.ofNullable(field.getAnnotation(Grouped.class))
                .or(() -> Optional.ofNullable(field.getDeclaringClass().getAnnotation(Grouped.class)))
                .map(Grouped::value)
                .orElse(FlagGroup.MAIN);
    }

    private static Flag flag(OptionSpec option, FlagGroup group) {
        Stream<String> negated =
                option.negatable() ? Stream.of(option.longestName().replace("--", "--no-")) : Stream.empty();
        List<String> sentences = new ArrayList<>(List.of(option.description()));
        if (option.isMultiValue()) {
            sentences.add(1, "Repeatable.");
        }
        return new Flag(
                Stream.concat(Stream.of(option.names()), negated).toList(),
                option.typeInfo().isBoolean() ? "" : option.paramLabel(),
                sentences,
                group);
    }
}
