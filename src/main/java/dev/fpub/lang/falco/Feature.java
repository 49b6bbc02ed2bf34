package dev.fpub.lang.falco;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;

/** A way in which releases of Falco differ in loading or evaluating rules. features.tsv says which releases have each. */
public enum Feature {
    /** fpub's tables describe the release's rules engine. Of earlier ones, it knows only the version numbers. */
    RULES_MODELLED,
    REGEX_OPERATOR,
    /** A bad pattern stops the load. Before, it loads and never matches. */
    REGEX_VALIDATED,
    BASENAME_TRANSFORMER,
    LEN_TRANSFORMER,
    /** {@code concat}, {@code join} and {@code getopt}, and constants as a transformer's arguments. */
    TRANSFORMERS_OF_SEVERAL_ARGUMENTS,
    /** {@code oneof}, {@code anyof} and {@code allof} after an operator. */
    OPERATOR_MODIFIERS,
    /** A tab or a line break may follow an operator such as {@code contains}. Before, only a space may. */
    ANY_BLANK_AFTER_OPERATOR,
    /** An override of a rule's condition that names another source is refused. */
    SOURCE_CHECKED_IN_OVERRIDES,
    /** A rule has the keys {@code capture} and {@code capture_duration}. */
    CAPTURE_KEYS,
    /** A plugin offers the fields of containers, and {@code %container.info} prints nothing. */
    CONTAINER_PLUGIN,
    /** What follows a % in an output is read as in a condition. Before, it is the longest field that fits. */
    OUTPUT_PARSED_AS_OPERANDS,
    /** {@code syscall.type} narrows a rule's event types, as {@code evt.type} does. */
    SYSCALL_TYPE_SELECTS_EVENTS,
    /** In an output, {@code proc.args} swallows the bracket that closes a transformer. */
    PROC_ARGS_UNCLOSED_IN_OUTPUT,
    /** Rules are checked against a JSON Schema, which warns and does not stop the load. */
    RULES_SCHEMA,
    /** Rules see the start of a system call as an event of its own, with {@code evt.dir = >}. */
    ENTER_EVENTS,
    /** {@code in} and {@code pmatch} work on what a transformer such as {@code tolower} gives. */
    TRANSFORMED_TEXT_IN_SETS,
    /** In an output, {@code proc.aname} with no index prints every ancestor. Before, it prints the process itself. */
    ALL_ANCESTORS_PRINTED;

    private static final Map<Feature, FalcoVersions> RELEASES = new EnumMap<>(Feature.class);

    static {
        Table.rows("features")
                .forEach(row -> RELEASES.put(Table.constant(Feature.class, row[0]), FalcoVersions.range(row[1])));
    }

    /** The releases whose way of loading rules fpub knows. */
    public static final FalcoVersions MODELLED = RULES_MODELLED.having();

    public FalcoVersions having() {
        return requireNonNull(RELEASES.get(this));
    }

    public FalcoVersions lacking() {
        return MODELLED.without(having());
    }
}
