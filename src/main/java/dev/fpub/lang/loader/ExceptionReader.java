package dev.fpub.lang.loader;

import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Severity;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.lang.binding.Binder;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.rules.ExceptionClause;
import dev.fpub.lang.rules.Keys;
import dev.fpub.lang.rules.Provenance;
import dev.fpub.lang.source.Diagnostic;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.SourceText;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.ConditionParser;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.ParsedCondition;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads a rule's exceptions, and checks their fields and comparisons. */
record ExceptionReader(Sources sources, Diagnostics diagnostics) {
    private static final FindingId BAD = FindingId.RULES_BAD_EXCEPTION;
    private static final List<String> KEYS = List.of("name", "fields", "comps", "values");

    List<ExceptionClause> read(Keys rule) {
        List<ExceptionClause> exceptions = new ArrayList<>();
        Set<String> names = new HashSet<>();
        for (Node item : rule.item().get("exceptions").orElseThrow().yaml().isPresent()
                ? rule.list("exceptions")
                : List.<Node>of()) {
            Optional<Node> name = item.get("name").filter(value -> !value.text().isEmpty());
            if (name.isEmpty()) {
                diagnostics.add(item.diagnostic(
                        BAD,
                        "has an exception with no name",
                        "Write '- name: NAME', with fields, comps and values below it."));
                continue;
            }
            if (!names.add(name.get().text())) {
                diagnostics.add(name.get()
                        .diagnostic(
                                FindingId.RULES_DEFINED_TWICE,
                                "has two exceptions named '" + name.get().text()
                                        + "', and other files can append only to the first",
                                "Rename one."));
            }
            Keys keys = new Keys(item, diagnostics::add);
            keys.warnOfIgnored(KEYS);
            List<Node> values = new ArrayList<>(keys.list("values"));
            values.removeIf(value -> !isFilled(value));
            exceptions.add(new ExceptionClause(
                    item, name.get().text(), entry(item, "fields"), entry(item, "comps"), List.copyOf(values)));
        }
        return exceptions;
    }

    /** The exceptions that Falco accepts, with the comparisons that it gives those which have none. */
    List<ExceptionClause> validated(List<ExceptionClause> exceptions, Definition rule) {
        return exceptions.stream()
                .flatMap(exception -> validated(exception, rule).stream())
                .collect(Collectors.toCollection(ArrayList::new));
    }

    void append(Keys keys, Definition rule) {
        for (ExceptionClause added : read(keys)) {
            Optional<ExceptionClause> earlier = rule.exceptions.stream()
                    .filter(exception -> exception.name().equals(added.name()))
                    .findFirst();
            // In rules that fpub has not seen, the exception may well exist.
            boolean unseen = earlier.isEmpty()
                    && rule.extent != Provenance.Extent.WHOLE
                    && added.fields().isEmpty();
            if (earlier.isPresent()
                    && (added.fields().isPresent() || added.comps().isPresent())) {
                diagnostics.add(added.fields()
                        .or(added::comps)
                        .orElseThrow()
                        .diagnostic(
                                BAD,
                                "appends fields or comps to the exception '" + added.name()
                                        + "', which has them already",
                                "Give only its name and more values, or choose a new name."));
            } else if (earlier.isPresent() || unseen) {
                earlier.ifPresent(exception ->
                        rule.exceptions.set(rule.exceptions.indexOf(exception), exception.withValues(added.values())));
                if (!added.item().has("values")) {
                    diagnostics.add(added.item()
                            .diagnostic(
                                    BAD,
                                    "appends no values to the exception '" + added.name() + "'",
                                    "Add 'values', or remove it.")
                            .as(Severity.WARNING));
                }
            } else if (added.item()
                            .get("values")
                            .filter(values -> !values.items().isEmpty())
                            .isEmpty()
                    || added.fields().isEmpty()) {
                diagnostics.add(added.item()
                        .diagnostic(
                                BAD,
                                "appends the new exception '" + added.name() + "' without "
                                        + (added.fields().isEmpty() ? "fields" : "values"),
                                Spelling.hint(
                                                added.name(),
                                                rule.exceptions.stream()
                                                        .map(ExceptionClause::name)
                                                        .toList())
                                        .orElse("Give a new exception both fields and values.")));
            } else {
                validated(added, rule).ifPresent(rule.exceptions::add);
            }
        }
    }

    private Optional<ExceptionClause> validated(ExceptionClause exception, Definition rule) {
        String of = " in '" + exception.name() + "'";
        if (exception.fields().isEmpty()) {
            diagnostics.add(exception.item().diagnostic(BAD, "has no fields" + of, "Add 'fields: [FIELD, …]'."));
            return Optional.empty();
        }
        Node fields = exception.fields().get();
        Node comps = exception.comps().orElseGet(() -> defaultComps(fields));
        if (fields.isList() != comps.isList()
                || fields.items().size() != comps.items().size()) {
            diagnostics.add(comps.diagnostic(
                    BAD,
                    "has comps that do not match its fields" + of,
                    fields.isList()
                            ? "Give a list with one comparison for each field."
                            : "Give one comparison, such as 'in', or make the field a list too."));
            return Optional.empty();
        }
        boolean sound = true;
        for (Node comp : comps.isList() ? comps.items() : List.of(comps)) {
            sound &= checkComparison(comp, fields);
        }
        for (Node field : fields.isList() ? fields.items() : List.of(fields)) {
            sound &= checkField(field, rule);
        }
        return Optional.of(new ExceptionClause(
                exception.item(),
                exception.name(),
                exception.fields(),
                Optional.of(comps),
                sound ? exception.values() : List.of()));
    }

    private static Node defaultComps(Node fields) {
        int line = fields.yaml().line();
        Yaml operator = new Yaml.Scalar(fields.isList() ? "=" : "in", Yaml.Style.PLAIN, line, 0);
        return fields.part(
                fields.isList()
                        ? new Yaml.Sequence(
                                Collections.nCopies(fields.items().size(), operator), Yaml.Layout.FLOW, line, line)
                        : operator);
    }

    private boolean checkComparison(Node comp, Node fields) {
        String text = comp.text().strip();
        Optional<Operator> operator =
                Operator.named(text).filter(named -> fields.isList() || named.takes() == Operator.Takes.LIST);
        if (operator.isEmpty() && !ExceptionClause.hasModifier(text)) {
            diagnostics.add(comp.diagnostic(
                            BAD,
                            "has the comparison " + comp.shape() + " in an exception, which Falco does not take"
                                    + (fields.isList() ? "" : " for a single field"),
                            fields.isList()
                                    ? Spelling.hintOrList(text, Operator.symbols())
                                    : "Use in, pmatch or intersects, or write fields, comps and each value as lists.")
                    .with(Diagnostic.Outlook.MAY_PASS_LATER));
            return false;
        }
        Feature needed = operator.isEmpty() || !text.equals(comp.text())
                ? Feature.OPERATOR_MODIFIERS
                : operator.get() == Operator.REGEX ? Feature.REGEX_OPERATOR : Feature.RULES_MODELLED;
        diagnostics.add(comp.diagnostic(
                        BAD,
                        "has the comparison '" + comp.text() + "' in an exception, which came with Falco "
                                + needed.having().list().get(0),
                        "Use another.")
                .on(needed.lacking()));
        return true;
    }

    /** Falco checks these fields when it reads the rule, so skip-if-unknown-filter does not excuse them. */
    private boolean checkField(Node field, Definition rule) {
        SourceText test = new SourceText.Builder().add(field).glue(" exists").build();
        ParsedCondition parsed = ConditionParser.parse(test.toString());
        if (!(parsed.tree().orElse(null) instanceof Condition.Comparison comparison)) {
            diagnostics.add(sources.withSeverityFor(
                    field.diagnostic(
                            BAD,
                            "has something among the fields of an exception that is " + field.shape()
                                    + ", and no field",
                            "Write a field, such as proc.name."),
                    rule.source,
                    rule.extent));
            return false;
        }
        Stream.concat(
                        parsed.diagnostics().stream(),
                        new Binder(sources.vocabulary(rule.source)).bind(comparison).diagnostics().stream())
                .forEach(inText ->
                        sources.diagnose(inText, test, rule.source, rule.extent).ifPresent(diagnostics::add));
        return true;
    }

    /** Empty for what Falco takes as not written: nothing, a mapping or an empty list. */
    private Optional<Node> entry(Node item, String key) {
        return item.get(key)
                .filter(this::isFilled)
                .filter(value -> value.isText() || !value.items().isEmpty());
    }

    private boolean isFilled(Node value) {
        if (value.isText() && value.text().isEmpty()) {
            diagnostics.add(value.diagnostic(
                    BAD,
                    "has empty text in an exception",
                    "To compare with empty text, put two double quotes inside single ones, as in values: [['\"\"']]."));
            return false;
        }
        return value.items().stream().allMatch(this::isFilled);
    }
}
