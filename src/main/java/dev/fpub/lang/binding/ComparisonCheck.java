package dev.fpub.lang.binding;

import dev.fpub.lang.falco.BuiltIns;
import dev.fpub.lang.falco.DefaultRules;
import dev.fpub.lang.falco.FalcoVersions;
import dev.fpub.lang.falco.Feature;
import dev.fpub.lang.falco.FieldGroups;
import dev.fpub.lang.falco.FieldType;
import dev.fpub.lang.syntax.Condition;
import dev.fpub.lang.syntax.Operand;
import dev.fpub.lang.syntax.Operator;
import dev.fpub.lang.syntax.Span;
import dev.fpub.lang.syntax.TextDiagnostic;
import dev.fpub.lang.syntax.TextDiagnostic.Kind;
import dev.fpub.lang.syntax.Transformer;
import java.util.List;
import java.util.regex.Pattern;

/** Reports comparisons that Falco loads, and that cannot do what their author meant. */
record ComparisonCheck(
        Condition.Comparison comparison, CheckedComparison.Binding binding, List<TextDiagnostic> diagnostics) {
    private static final String CURLY_QUOTES = "“”„‘’«»";
    private static final String NO_BREAK_SPACES = "\u00A0\u2007\u202F";
    /** The fields that hold a name or a path. In a command line, or in a Kubernetes role, a '*' may well be meant. */
    private static final Pattern NAME_OR_PATH = Pattern.compile(
            "(fd|fs|user|group|container|k8s)\\..*(name|nameraw|directory|source|target|image|repository)|proc\\.[ap]?(name|exe|exepath)|proc\\.cwd");

    void check() {
        checkCrashes();
        checkOddities();
        Term left = binding.left();
        if (left.type().family() != FieldType.Family.TEXT
                || comparison.operator().takesHex()) {
            return;
        }
        boolean isLiteral = !List.of(Operator.GLOB, Operator.IGLOB, Operator.REGEX, Operator.PMATCH)
                .contains(comparison.operator());
        boolean isKernelName = isLiteral && left.isField(FieldGroups.KERNEL_NAMES::contains);
        for (Operand.Value value : comparison.values()) {
            checkPasted(value);
            // A process can give itself any name, a path or one with a '*' too. Whoever cut it to the kernel's length
            // has seen it.
            if (isKernelName
                    && value.text().length() == FieldGroups.LONGEST_KERNEL_NAME
                    && Value.Text.of(value.text()).bytes().equals(value.text())) {
                continue;
            }
            if (isLiteral && value.text().indexOf('*') >= 0 && value.text().length() > 1) {
                checkWildcard(value);
            }
            if (isKernelName) {
                checkKernelName(value);
            }
        }
    }

    /** Falco 0.44.1 accepts these with -V, and stops at the first event that reaches them. */
    private void checkCrashes() {
        Term left = binding.left();
        if (binding.right().isPresent() && !left.isList() && left.isMadeBy(Transformer::takesSeveral)) {
            diagnostics.add(Kind.CRASH
                    .at(
                            comparison.left().span(),
                            "compares " + left.name() + " with a field, which crashes Falco when an event reaches it",
                            "Put the plain field on the left and the transformer on the right, or compare it with a value.")
                    .on(left.versions()));
        } else if (left.extraction() instanceof Term.FromCall call
                && call.transformer() == Transformer.LEN
                && call.arguments().get(0).isList()
                && left.isMadeBy(Transformer.GETOPT::equals)) {
            diagnostics.add(Kind.CRASH
                    .at(
                            comparison.left().span(),
                            "takes the length of getopt's list, which stops Falco when an event has two options",
                            "Test the list with in, intersects or exists.")
                    .on(left.versions()));
        }
    }

    private void checkOddities() {
        Term left = binding.left();
        Operator operator = comparison.operator();
        if (left.shape() == Term.Shape.BOTH_ENDS && operator == Operator.EXISTS) {
            warn(
                    Kind.VALUES_IGNORED,
                    comparison.operatorSpan(),
                    "tests that " + left.name() + " exists, which is true for every descriptor, a file's too",
                    "Write '" + (left.type() == FieldType.PORT ? "fd.sport" : "fd.sip") + " exists'.",
                    Feature.MODELLED);
        } else if (Oddities.looksNetworksUp(comparison, left)) {
            warn(
                    operator == Operator.DIFFERS ? Kind.VALUES_IGNORED : Kind.NEVER_TRUE,
                    comparison.operatorSpan(),
                    "uses " + operator + " " + comparison.modifier().orElseThrow() + " on the network " + left.name()
                            + ", which is " + (operator == Operator.DIFFERS ? "true for every address" : "never true")
                            + " in Falco",
                    "Write '" + (operator == Operator.DIFFERS ? "not " : "") + left.name() + " in (…)'.",
                    Feature.MODELLED);
            return;
        } else if (Oddities.readsFirstValueAlone(comparison, left)
                && comparison.values().size() > 1) {
            String field = left.name();
            warn(
                    Kind.VALUES_IGNORED,
                    comparison.operatorSpan(),
                    "gives " + field + " several values, and Falco looks only at the first",
                    field.equals("fd.net") && comparison.modifier().isEmpty()
                            ? "Write 'fd.snet in (…) or fd.cnet in (…)'."
                            : operator.isEquality() && operator != Operator.DIFFERS && !field.matches("fd.ip|fd.net")
                                    ? "Write '" + field + " in (…)'."
                                    : "Write a comparison for each value, and join them with 'or' or 'and'.",
                    Feature.MODELLED);
        }
        String end = left.name().replace("fd.", "").replace("proto", "port");
        warn(
                Kind.NEVER_TRUE,
                comparison.operatorSpan(),
                "uses '" + operator + "' on " + left.name() + ", which is never true in Falco",
                left.shape() == Term.Shape.BOTH_ENDS
                        ? "Write 'fd.s" + end + " in (…) or fd.c" + end + " in (…)'."
                        : left.isList()
                                ? "Compare the list itself, with no transformer, with values in brackets."
                                : "Write a comparison with '=' for each value, and join them with 'or'.",
                Oddities.neverMatching(comparison, binding));
        if (Oddities.wantsEnter(operator, binding)) {
            warn(
                    Kind.NEVER_TRUE,
                    comparison.left().span(),
                    "tests for the start of a system call, which is never true from Falco "
                            + Feature.ENTER_EVENTS.lacking().list().get(0),
                    "Remove the test of evt.dir. The event at the call's end now has all of its arguments.",
                    Feature.ENTER_EVENTS.lacking());
        }
    }

    private void checkPasted(Operand.Value value) {
        String text = value.text();
        if (!text.isEmpty()
                && value.writing() == Operand.Writing.BARE
                && (CURLY_QUOTES.indexOf(text.charAt(0)) >= 0
                        || CURLY_QUOTES.indexOf(text.charAt(text.length() - 1)) >= 0)) {
            warn(
                    value,
                    "has curly quotes in the value " + text + ", and Falco takes them as part of it",
                    "Use straight quotes, as in \"" + text.replaceAll("[" + CURLY_QUOTES + "]", "") + "\".");
        }
        if (text.indexOf('\uFFFD') >= 0) {
            warn(
                    value,
                    "has U+FFFD in the value '" + text
                            + "'. An alert prints that for a newline, a tab or a byte that is no text, and Falco compares the byte itself",
                    "Put the value in quotes, and write what was there, such as \\n for a newline or \\t for a tab.");
        }
        for (int i = 0; i < NO_BREAK_SPACES.length(); i++) {
            if (text.indexOf(NO_BREAK_SPACES.charAt(i)) >= 0) {
                warn(
                        value,
                        "has a no-break space in the value '" + text + "', which does not match a plain space",
                        "Write \""
                                + text.replace(NO_BREAK_SPACES.charAt(i), ' ').strip() + "\".");
            }
        }
    }

    private void checkWildcard(Operand.Value value) {
        String text = value.text();
        String field = binding.left().name();
        boolean isPluginsPath =
                !BuiltIns.hasOwnPrefix(binding.left().fields().get(0).name())
                        && text.startsWith("/")
                        && text.endsWith("/*");
        // As a pattern, such a value would match everything. It is more likely meant as it stands, as SQL's /* is.
        if (!(text.matches("[*/]*") && comparison.operator().toString().matches(".*(contains|endswith)"))
                && (isPluginsPath
                        || binding.left().fields().stream()
                                .anyMatch(read -> read.isField(NAME_OR_PATH.asMatchPredicate())))) {
            String operator = comparison.operator().toString();
            String pattern = ((operator.endsWith("contains") || operator.equals("endswith") ? "*" : "")
                            + text
                            + (operator.endsWith("contains") || operator.equals("startswith") ? "*" : ""))
                    .replaceAll("\\*+", "*");
            warn(
                    value,
                    "compares " + field + " with '" + text + "', but the operator '" + operator
                            + "' takes the '*' as an ordinary character",
                    "For a pattern, write `" + (comparison.operator() == Operator.DIFFERS ? "not " : "")
                            + comparison.left()
                            + (operator.equals("icontains") ? " iglob" : " glob") + " \"" + pattern + "\"`"
                            + (comparison.values().size() > 1 ? " as a comparison of its own." : "."));
        }
    }

    private void checkKernelName(Operand.Value value) {
        String text = value.text();
        String field = binding.left().name();
        String bytes = Value.Text.of(text).bytes();
        if (text.startsWith("/")
                && text.length() > 1
                && comparison.operator() != Operator.CONTAINS
                && comparison.operator() != Operator.ICONTAINS
                && comparison.operator() != Operator.ENDSWITH) {
            warn(
                    value,
                    "compares " + field + " with the path '" + text + "', but a process's name has no folder",
                    "Write the name alone, as in '" + text.substring(text.lastIndexOf('/') + 1) + "', or compare "
                            + field.replaceFirst("proc\\.sname", "proc.sid.name")
                                    .replace("name", "exepath") + " with the path.");
        } else if (bytes.length() > FieldGroups.LONGEST_KERNEL_NAME
                && !DefaultRules.names("list").contains(text)) {
            Value cut = new Value.Text(bytes.substring(0, FieldGroups.LONGEST_KERNEL_NAME));
            // A list that also has the cut name works, and may serve other fields with the long one.
            if (!binding.constants().contains(cut)) {
                warn(
                        value,
                        "compares " + field + " with '" + text + "', but the kernel keeps only the first "
                                + FieldGroups.LONGEST_KERNEL_NAME + " bytes of a name",
                        "Write '" + cut + "', or compare "
                                + field.replaceFirst("proc\\.sname", "proc.sid.name")
                                        .replace("name", "exepath") + " with the whole path.");
            }
        }
    }

    private void warn(Operand.Value value, String complaint, String fix) {
        diagnostics.add(Kind.SUSPECT_VALUE
                .at(value.span(), complaint, fix)
                .about(value.text())
                .on(binding.left().versions())
                .asWarning());
    }

    private void warn(Kind kind, Span span, String complaint, String fix, FalcoVersions versions) {
        if (!versions.isEmpty()) {
            diagnostics.add(kind.at(span, complaint, fix)
                    .on(binding.left().versions().and(versions))
                    .asWarning());
        }
    }
}
