package dev.fpub.lang.binding;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Spelling;
import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.falco.KnownPlugins;
import dev.fpub.lang.falco.PluginOffer;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the field that a name and an argument stand for, on each release. */
record FieldResolver(Vocabulary vocabulary) {
    private static final String RAW_ARGUMENT = "evt.rawarg";
    static final Set<String> EVENT_ARGUMENTS = Set.of("evt.arg", RAW_ARGUMENT);

    /** The field on each range of releases that accepts it. For the other releases, a diagnostic is added. */
    List<Term> resolve(Operand.FieldUse use, List<TextDiagnostic> diagnostics) {
        List<Term> types = new ArrayList<>(1);
        FalcoVersions unknown = Feature.MODELLED;
        for (Field field : vocabulary.field(use.name())) {
            unknown = unknown.without(field.versions());
            Term typed = accept(field, use, diagnostics);
            Optional<TextDiagnostic> misuse = misuse(field, use, typed);
            misuse.ifPresent(diagnostics::add);
            if (misuse.isEmpty()) {
                types.add(typed);
            }
        }
        for (int dot = use.name().lastIndexOf('.');
                dot > 0 && !unknown.isEmpty();
                dot = use.name().lastIndexOf('.', dot - 1)) {
            for (Field field : vocabulary.field(use.name().substring(0, dot))) {
                if (field.takes(Field.Form.DOTTED)
                        && field.versions().overlaps(unknown)
                        && use.argument().isEmpty()) {
                    types.addAll(dotted(accept(field, use, diagnostics).on(unknown), field.name(), use, diagnostics));
                    unknown = unknown.without(field.versions());
                }
            }
        }
        if (!unknown.isEmpty()) {
            diagnostics.add(unknown(use.name(), use.span()).on(unknown));
        }
        return types;
    }

    /** Makes a term of a known field, and notes if it is deprecated or a plugin's. */
    static Term accept(Field field, Operand.FieldUse use, List<TextDiagnostic> diagnostics) {
        if (field.is(Field.Flag.DEPRECATED)) {
            diagnostics.add(Kind.DEPRECATED
                    .at(
                            use.span(),
                            "uses " + field.name() + ", which is deprecated",
                            field.name().equals("evt.dir")
                                    ? "Remove it: Falco now gives rules only the exit of each system call."
                                    : "Remove it, before a release of Falco does.")
                    .about(field.name())
                    .on(field.versions())
                    .asWarning());
        }
        if (!field.plugin().isEmpty() && !field.plugin().equals(BuiltIns.CONTAINER_PLUGIN)) {
            diagnostics.add(Kind.PLUGIN_USE
                    .at(use.span(), "uses the field " + field.name(), "")
                    .about(field.plugin())
                    .asWarning());
        }
        Optional<String> argument = use.name().equals(field.name())
                ? use.argument()
                : Optional.of(use.name().substring(field.name().length() + 1));
        return new Term(use.name(), field.type(), field.flags(), field.versions(), new Term.FromField(field, argument));
    }

    /** The diagnostic for a name, on the releases on which it is no field. */
    TextDiagnostic unknown(String name, Span span) {
        FalcoVersions having =
                vocabulary.field(name).stream().map(Field::versions).reduce(FalcoVersions.NONE, FalcoVersions::or);
        FalcoVersions versions = Feature.MODELLED.without(having);
        String complaint = "uses the field " + name + ", which ";
        TextDiagnostic diagnostic;
        if (!having.isEmpty()) {
            boolean dropped = versions.overlaps(having.later());
            diagnostic = Kind.UNKNOWN_FIELD.at(
                    span,
                    complaint
                            + (dropped
                                    ? "Falco " + having.later().list().get(0) + " dropped"
                                    : "came with Falco " + having.list().get(0)),
                    "Use another field.");
        } else if (!BuiltIns.field(name).isEmpty()) {
            diagnostic = Kind.UNKNOWN_FIELD.at(
                    span,
                    complaint + "is for system calls, not for the source " + vocabulary.source(),
                    "Use a field of that source's plugin, or correct the rule's source.");
        } else {
            diagnostic = Stream.concat(vocabulary.plugins().stream(), KnownPlugins.all().stream())
                    .filter(plugin -> plugin.fields().containsKey(name) && !plugin.serves(vocabulary.source()))
                    .findFirst()
                    .map(plugin -> Kind.UNKNOWN_FIELD.at(
                            span,
                            complaint + "the plugin " + plugin.name() + " does not offer to the source "
                                    + vocabulary.source(),
                            "Write 'source: " + plugin.mainSource() + "' in the rule."))
                    .orElseGet(
                            () -> Kind.UNKNOWN_FIELD.at(
                                    span,
                                    complaint + ownerOf(name) + " does not offer",
                                    keyed(name)
                                            .or(() -> vocabulary
                                                    .nearest(name)
                                                    .map(near -> "Did you mean '" + near + "'?"))
                                            .orElse(
                                                    "Check its name. If a plugin offers it, list that plugin under required_plugin_versions.")));
        }
        return diagnostic.about(name).on(versions);
    }

    /** The fix for a key that is written after a dot, as in {@code k8s.pod.label.role}. */
    private Optional<String> keyed(String name) {
        return IntStream.range(1, name.length())
                .filter(dot -> name.charAt(dot) == '.'
                        && vocabulary.field(name.substring(0, dot)).stream()
                                .anyMatch(field -> field.takes(Field.Form.KEY)))
                .mapToObj(dot -> "Write " + name.substring(0, dot) + "[" + name.substring(dot + 1) + "].")
                .reduce((shorter, longer) -> longer);
    }

    private String ownerOf(String name) {
        return vocabulary.plugins().stream()
                .filter(plugin -> !BuiltIns.hasOwnPrefix(name) && plugin.hasPrefixOf(name))
                .map(PluginOffer::name)
                .findFirst()
                .orElse("Falco");
    }

    /** What is wrong with the argument in brackets, or with its absence. */
    static Optional<TextDiagnostic> misuse(Field field, Operand.FieldUse use, Term typed) {
        boolean ofPlugin = !field.plugin().isEmpty();
        String name = field.name();
        if (use.argument().isEmpty()) {
            return field.takes(Field.Form.BARE)
                    ? Optional.empty()
                    : Optional.of(typed.diagnostic(
                            Kind.ARGUMENT,
                            use.span(),
                            "uses " + name + " without the argument that it needs",
                            "Write " + forms(field) + "."));
        }
        String argument = use.argument().get();
        boolean fits = !argument.contains("]")
                && (field.takes(Field.Form.KEY)
                        ? !(ofPlugin && argument.contains(" "))
                        : field.takes(Field.Form.INDEX)
                                && (ofPlugin ? argument.matches("0|[1-9]\\d{0,18}") : Constants.isInteger(argument)));
        if (fits) {
            return Optional.empty();
        }
        // For most of its own fields Falco stops reading before an argument that does not fit, and then knows no such
        // field.
        Kind kind = ofPlugin || !field.takes(Field.Form.BARE) || field.is(Field.Flag.LIST)
                ? Kind.ARGUMENT
                : Kind.UNKNOWN_FORM;
        return Optional.of(typed.diagnostic(
                kind,
                use.span(),
                "gives " + name + " the argument '" + argument + "', which it does not take",
                "Write " + forms(field) + "."
                        + (ofPlugin && field.takes(Field.Form.KEY)
                                ? " A plugin's key can have no space and no ']'."
                                : "")));
    }

    private static String forms(Field field) {
        return field.forms().stream()
                .sorted()
                .map(form -> field.name()
                        + switch (form) {
                            case BARE -> "";
                            case INDEX -> "[NUMBER]";
                            case KEY -> "[KEY]";
                            case DOTTED -> ".NAME";
                        })
                .collect(joining(" or "));
    }

    private List<Term> dotted(Term typed, String field, Operand.FieldUse use, List<TextDiagnostic> diagnostics) {
        String suffix = use.name().substring(field.length() + 1);
        if (EVENT_ARGUMENTS.contains(field)) {
            return eventArgument(typed, field, use, diagnostics);
        }
        boolean fits =
                switch (field) {
                    case "evt.type.is" -> !BuiltIns.withEventType(suffix).isEmpty();
                    case "thread.cgroup" -> suffix.matches("[A-Za-z_]+");
                    default -> true;
                };
        if (!fits) {
            diagnostics.add(typed.diagnostic(
                    Kind.UNKNOWN_FORM,
                    use.span(),
                    "gives " + field + " the name '" + suffix + "', which it does not take",
                    "Check that name."));
        }
        return fits ? List.of(typed) : List.of();
    }

    private static List<Term> eventArgument(
            Term typed, String field, Operand.FieldUse use, List<TextDiagnostic> diagnostics) {
        String name = use.name().substring(field.length() + 1);
        List<Term> types = new ArrayList<>(1);
        FalcoVersions unknown = typed.versions();
        for (BuiltIns.EventArgument argument : BuiltIns.eventArgument(name)) {
            unknown = unknown.without(argument.versions());
            types.add(new Term(
                    typed.name(),
                    field.equals(RAW_ARGUMENT) ? argument.type() : typed.type(),
                    typed.flags(),
                    typed.versions().and(argument.versions()),
                    typed.extraction()));
        }
        if (!unknown.isEmpty()) {
            boolean startsWithOne =
                    BuiltIns.eventArguments().stream().anyMatch(known -> name.startsWith(known) && !name.equals(known));
            diagnostics.add(typed.on(unknown)
                    .diagnostic(
                            startsWithOne ? Kind.UNKNOWN_FORM : Kind.ARGUMENT,
                            use.span(),
                            "uses " + use.name() + ", but no event has an argument '" + name + "'",
                            types.isEmpty()
                                    ? Spelling.hint(name, new TreeSet<>(BuiltIns.eventArguments()))
                                            .orElse("`falco --list-events` shows each event's arguments.")
                                    : "Use another argument."));
        }
        return types;
    }
}
