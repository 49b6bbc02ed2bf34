package dev.fpub.lang.testing;

import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.problem.Spelling;
import dev.fpub.base.yaml.Yaml;
import dev.fpub.base.yaml.YamlFile;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.WrittenEvent;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a file of tests strictly, so that no misspelt key lets a test pass. */
public final class TestFile {
    public static final List<String> KEYS =
            List.of("rule", "rulesfile", "deployments", "event", "alert", "fires", "silent", "output", "fields");
    private static final String ALERTS = "alerts";
    private static final Pattern CASES = Pattern.compile("(?m)(^|[{,])\\s*(fires|silent):");

    private final Path path;
    private final PackedFile file;
    private final Function<Path, Optional<PackedFile>> files;
    private final Consumer<Finding> problems;

    /** {@code files} gives those that cases name, and {@code problems} is told of each mistake. */
    TestFile(Path path, PackedFile file, Function<Path, Optional<PackedFile>> files, Consumer<Finding> problems) {
        this.path = path;
        this.file = file;
        this.files = files;
        this.problems = problems;
    }

    /** Whether a file is meant as a test. One with a mistake must count too, or the mistake would turn its cases off. */
    public static boolean isOne(PackedFile file) {
        try {
            YamlFile yaml = YamlFile.read(file.origin(), file.content(), Failure.Kind.USAGE);
            return Stream.concat(yaml.documents().stream(), yaml.items().stream())
                    .anyMatch(TestFile::looksLikeTest);
        } catch (Failure malformed) {
            return CASES.matcher(TextFile.decode(file.content().readDocument()).text())
                    .find();
        }
    }

    private static boolean looksLikeTest(Yaml item) {
        Predicate<String> hasKeyLike =
                key -> item.fields().keySet().stream().anyMatch(typed -> Spelling.isWithin(1, typed, key));
        return hasKeyLike.test("rule") && Stream.of("fires", "silent").anyMatch(hasKeyLike);
    }

    public List<RuleTest> read() {
        try {
            YamlFile yaml = YamlFile.read(file.origin(), file.content(), Failure.Kind.USAGE);
            yaml.documents().stream()
                    .filter(document -> !(document instanceof Yaml.Sequence))
                    .forEach(
                            document -> report(
                                    document.line(),
                                    "a test file is a list of tests, but this is not a list",
                                    "Start each test with '- rule: NAME'. If this file holds the rules to test, give it with --rules."));
            if (yaml.documents().stream()
                    .allMatch(document -> document instanceof Yaml.Sequence
                            && document.items().isEmpty())) {
                report(0, "the file has no test", "Write one, as `fpub test --new RULE` does, or remove the file.");
            }
            return yaml.items().stream().flatMap(item -> test(item).stream()).toList();
        } catch (Failure unreadable) {
            report(unreadable);
            return List.of();
        }
    }

    private Optional<RuleTest> test(Yaml item) {
        for (Yaml.Field field : fieldsOf(item, "a test", "rule: NAME")) {
            if (!KEYS.contains(field.key())) {
                report(
                        field.line(),
                        "a test has the unknown key '" + field.key() + "'",
                        Spelling.hintOrList(field.key(), KEYS));
            }
        }
        if (!(item.get("rule") instanceof Yaml.Scalar rule)) {
            if (item instanceof Yaml.Mapping || !item.isPresent()) {
                report(item.line(), "the test names no rule", "Add 'rule: NAME'.");
            }
            return Optional.empty();
        }
        List<RuleTest.Case> cases = Stream.of("fires", "silent")
                .flatMap(key -> fieldsOf(item.get(key), key, "a name for the case: {proc.name: bash}").stream()
                        .flatMap(field -> testCase(field, key.equals("fires")).stream()))
                .toList();
        List<String> outputs = texts(item, "output");
        if (item.get("fires").fields().isEmpty() && item.get("silent").fields().isEmpty()) {
            report(
                    item.line(),
                    "the test of '" + rule.text() + "' has no case",
                    "Add one under 'fires' or 'silent', as in `fires: {the usual case: {}}`.");
        } else if (rule.text().equals(RuleTest.EVERY_RULE) && item.get("fires").isPresent()) {
            report(
                    item.get("fires").line(),
                    "a test of every rule takes only 'silent'",
                    "Name the rule that must fire.");
        } else if (!outputs.isEmpty() && item.get("fires").fields().isEmpty()) {
            report(
                    item.get("output").line(),
                    "'output' is compared with the alerts of the cases under 'fires', and there are none",
                    "Add such a case, or remove 'output'.");
        }
        if (item.get("rulesfile").isPresent() && !(item.get("rulesfile") instanceof Yaml.Scalar)) {
            report(item.get("rulesfile").line(), "'rulesfile' takes one name", "Write the artifact's name.");
        }
        if (rule.text().equals(RuleTest.EVERY_RULE)
                && (item.get("alert").isPresent()
                        || cases.stream().anyMatch(each -> each.alerts().isPresent()))) {
            report(
                    item.line(),
                    "a test of every rule takes no alerts, since an alert says nothing of most rules",
                    "Name the alerts' rule, or give the events as payloads or lines.");
        }
        boolean isAlert = item.get("alert").isPresent();
        if (isAlert && item.get("event").isPresent()) {
            report(
                    item.get("alert").line(),
                    "the test has both 'event' and 'alert'",
                    "Keep 'alert' if the fields are those of a real alert of the rule.");
        }
        String shared = isAlert ? "alert" : "event";
        reportUnusedFields(item, shared);
        return Optional.of(new RuleTest(
                at(rule.line()),
                rule.text(),
                Optional.of(item.get("rulesfile").text()).filter(name -> !name.isEmpty()),
                texts(item, "deployments"),
                given(fieldsOf(item.get(shared), shared, "proc.name: bash").stream()),
                isAlert,
                cases,
                outputs,
                given(fieldsOf(item.get("fields"), "fields", "ka.verb: get").stream())));
    }

    /** {@code event} is for the cases that give fields, and {@code fields} for those whose events come from the plugin. */
    private void reportUnusedFields(Yaml item, String shared) {
        Predicate<Yaml.Field> usesPlugin =
                named -> PluginInputs.KEYS.stream().anyMatch(named.value().fields()::containsKey);
        List<Yaml.Field> cases = Stream.of("fires", "silent")
                .flatMap(key -> item.get(key).fields().values().stream())
                .toList();
        if (item.get("fields").isPresent()
                && item.get("fires").fields().values().stream().noneMatch(usesPlugin)) {
            report(
                    item.get("fields").line(),
                    "'fields' is compared with what the plugin extracts, and no case under 'fires' runs the plugin",
                    "Give a case `payload`, `payloads`, `lines` or `open`. To describe an event yourself, write 'event' instead.");
        }
        if (item.get(shared).isPresent() && !cases.isEmpty() && cases.stream().allMatch(usesPlugin)) {
            report(
                    item.get(shared).line(),
                    "'" + shared + "' has no effect, since every case gets its events from the plugin",
                    "Remove it. To check what the plugin extracts, write 'fields' instead.");
        }
    }

    private Optional<RuleTest.Case> testCase(Yaml.Field named, boolean mustFire) {
        List<RuleTest.GivenField> changes =
                given(fieldsOf(named.value(), "the case '" + named.key() + "'", "proc.name: bash").stream()
                        .filter(field -> !field.key().equals(ALERTS)));
        try {
            Optional<PluginInput> input = PluginInputs.of(named.value(), path, this::named);
            boolean hasAlerts = input.isEmpty() && named.value().fields().containsKey(ALERTS);
            return Optional.of(new RuleTest.Case(
                    at(named.line()),
                    named.key(),
                    mustFire,
                    hasAlerts
                            ? Optional.of(
                                    named(ALERTS, named.value().get(ALERTS).text()))
                            : Optional.empty(),
                    input.isPresent() ? List.of() : changes,
                    input));
        } catch (Failure mistake) {
            report(mistake.at(at(named.line())));
            return Optional.empty();
        }
    }

    private PackedFile named(String what, String name) {
        Path other = path.resolveSibling(name).normalize();
        return files.apply(other)
                .orElseThrow(() -> Failure.usage(
                        "there is no file of " + what + " at " + other,
                        "Write its path from the folder of this test."));
    }

    private List<RuleTest.GivenField> given(Stream<Yaml.Field> fields) {
        return fields.map(field ->
                        new RuleTest.GivenField(at(field.line()), field.key(), WrittenEvent.plain(field.value())))
                .toList();
    }

    private Collection<Yaml.Field> fieldsOf(Yaml node, String what, String example) {
        if (node instanceof Yaml.Mapping mapping) {
            mapping.repeatedField()
                    .ifPresent(field -> report(
                            field.line(), what + " has the key '" + field.key() + "' twice", "Rename or remove one."));
        } else if (node.isPresent()) {
            report(node.line(), what + " must have keys and values", "Write them as in `" + example + "`.");
        }
        return node.fields().values();
    }

    private List<String> texts(Yaml item, String key) {
        Yaml value = item.get(key);
        List<Yaml> members = value instanceof Yaml.Sequence
                ? value.items()
                : item.fields().containsKey(key) ? List.of(value) : List.of();
        members.stream()
                .filter(member -> member.text().isEmpty())
                .forEach(member -> report(
                        member.line(),
                        "'" + key + "' takes text that is not empty",
                        "Put text that has a colon or brackets in quotes."));
        return members.stream().map(Yaml::text).toList();
    }

    private Location at(int line) {
        return new Location(file.origin(), line);
    }

    private void report(int line, String message, String fix) {
        problems.accept(FindingId.TEST_INVALID.at(at(line), message, fix));
    }

    private void report(Failure failure) {
        if (failure.kind() != Failure.Kind.USAGE) {
            throw failure;
        }
        problems.accept(failure.asFinding(FindingId.TEST_INVALID, at(0)));
    }
}
