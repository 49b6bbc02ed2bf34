package dev.fpub.command.tune;

import static java.util.Objects.requireNonNull;

import dev.fpub.base.files.AtomicFile;
import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.PackedFile;
import dev.fpub.base.files.RealPath;
import dev.fpub.base.problem.Failure;
import dev.fpub.command.eval.AlertLog;
import dev.fpub.command.eval.Tally;
import dev.fpub.command.test.TestRun;
import dev.fpub.command.test.Testing;
import dev.fpub.lang.alert.Group;
import dev.fpub.lang.alert.Groups;
import dev.fpub.lang.alert.Recurrence;
import dev.fpub.lang.eval.Evaluator;
import dev.fpub.lang.eval.Event;
import dev.fpub.lang.rules.EditedFile;
import dev.fpub.lang.rules.Rule;
import dev.fpub.lang.source.RulesFile;
import dev.fpub.lang.testing.CaseResult;
import dev.fpub.lang.testing.TestFiles;
import dev.fpub.publishing.deployment.RulesChoice;
import dev.fpub.publishing.project.Component;
import dev.fpub.publishing.project.DeploymentSpec;
import dev.fpub.publishing.project.Project;
import dev.fpub.publishing.setup.SourceTree;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Takes a person's decision to excuse a group. It tries the exception and its test out in memory, and writes them only if all holds. */
public record Acceptance(Tuning tuning, String logName, Content alerts) {
    /** {@code line} is where the exception's lines start in {@code rulesFile}. */
    public record Accepted(
            Groups.Counted group,
            Exemption exemption,
            Path rulesFile,
            int line,
            Path testFile,
            long silenced,
            long others,
            String tests) {}

    /** What a pass over the log found. */
    private static final class Effect {
        private @Nullable Event sample;
        private long silenced;
        private long others;
    }

    public Accepted accept(String id, String reason) {
        Tuning.Survey survey = reading(in -> tuning.survey(logName, in, List.of()));
        survey.tally().problems().stream().findFirst().ifPresent(problem -> {
            throw Failure.usage(
                    problem.location(),
                    problem.message() + ", so fpub cannot show what an exception does to the log",
                    problem.fix());
        });
        Groups.Counted group = find(id, survey);
        Evaluator before = tuning.rules().newest();
        Exemption exemption = Exemption.of(group.group(), before);
        Rule rule = before.rule(group.group().rule()).orElseThrow();
        Insertion insertion = new ExceptionPlace(before, rule, exemption, reason, valuesFiles()).find();
        refuseGenerated(insertion.path());
        byte[] original = Content.of(insertion.path()).readDocument();
        EditedFile edit = insertion.applied();
        RulesChoice edited = tuning.choice().after(edit);
        Evaluator after = edited.together().newest();
        Effect effect = effect(group, after);

        NearMisses test = new NearMisses(
                group.group(),
                exemption,
                requireNonNull(effect.sample),
                after,
                survey.groups().stream().map(Groups.Counted::group).toList());
        Map<String, Object> nearMisses = test.nearMisses();
        exemption.fields().stream()
                .filter(field -> !nearMisses.containsKey(field))
                .forEach(field -> tuning.log()
                        .notice("the test has no near miss for " + field
                                + ", since fpub found no other value with which the rule fires"));
        Path testFile = testFile(group.group());
        Content text = Content.of(test.text(reason, nearMisses, deploymentsWith(insertion.path())));
        String tests = passing(
                edited,
                TestFiles.parse(
                        Map.of(testFile, new PackedFile("", testFile.toString(), text)), file -> Optional.empty()));

        write(edit, original, testFile, text);
        if (exemption.fields().contains("proc.cmdline")) {
            tuning.log()
                    .notice(
                            "the exception and its test have the whole command line, so see that it holds no secret before you commit them");
        }
        return new Accepted(
                group,
                exemption,
                insertion.path(),
                insertion.after() + 1,
                testFile,
                effect.silenced,
                effect.others,
                tests);
    }

    private <T> T reading(Function<InputStream, T> reader) {
        try (InputStream in = alerts.open()) {
            return reader.apply(in);
        } catch (IOException e) {
            throw Failure.disk("read", logName, e);
        }
    }

    private static Groups.Counted find(String id, Tuning.Survey survey) {
        List<Groups.Counted> named = survey.groups().stream()
                .filter(each -> each.group().id().equals(id))
                .toList();
        if (named.size() != 1) {
            throw Failure.usage(
                    named.isEmpty()
                            ? "no group of alerts that still fire has the id '" + id + "'"
                            : "several groups have the id " + id,
                    "Run `fpub tune` on this log without --accept to see the groups. One that is accepted already is no longer among them.");
        }
        return named.get(0);
    }

    private List<RulesFile> valuesFiles() {
        RulesChoice choice = tuning.choice();
        SourceTree tree = choice.setups().tree();
        return (choice.isOfDeployments()
                        ? choice.named().chosen().get(0).values().stream()
                        : Stream.concat(choice.given().stream(), choice.setups().flags().values().stream()))
                .flatMap(name -> tree.file(tree.directory().resolve(name)).stream())
                .map(SourceTree.Source::file)
                .toList();
    }

    /** The deployments that have the file among their values. An exception there holds for those alone. */
    private List<String> deploymentsWith(Path file) {
        Project project = tuning.choice().project();
        List<String> names = project.deployments().stream()
                .filter(spec -> spec.values().stream()
                        .anyMatch(name ->
                                RealPath.of(project.root().resolve(name)).equals(RealPath.of(file))))
                .map(DeploymentSpec::name)
                .toList();
        return names.isEmpty()
                        && tuning.choice().isOfDeployments()
                        && owners(file).findAny().isEmpty()
                ? List.of(tuning.choice().named().chosen().get(0).name())
                : names;
    }

    private Stream<Component> owners(Path file) {
        return tuning.choice().project().rulesfiles().stream()
                .filter(rules -> rules.isBuilt()
                        && rules.contents().rules().orElseThrow().files().stream()
                                .anyMatch(each ->
                                        RealPath.of(Path.of(each.yaml().name())).equals(RealPath.of(file))));
    }

    private void refuseGenerated(Path file) {
        if (owners(file).anyMatch(rules -> rules.spec().inputs().generated())) {
            throw Failure.refused(
                    file + " is generated, so its next build would lose the exception",
                    "Add the exception that `fpub tune` shows to what the file is generated from.");
        }
    }

    /** Throws unless the alerts that go are exactly those of the group. */
    private Effect effect(Groups.Counted group, Evaluator after) {
        AlertLog log = new AlertLog(tuning.rules().newest(), tuning.since());
        Recurrence recurrence =
                new Recurrence(after, () -> Optional.of(tuning.rules().newest()));
        String name = group.group().rule();
        Effect effect = new Effect();
        Consumer<AlertLog.Entry> compare = entry -> {
            if (entry.result()
                    .filter(result -> result.verdict() == Recurrence.Verdict.FIRES
                            || result.verdict() == Recurrence.Verdict.UNDECIDED)
                    .isEmpty()) {
                return;
            }
            String rule = entry.written().alertOf().orElseThrow();
            Event event = entry.evaluation().event();
            Recurrence.Verdict verdict =
                    recurrence.of(rule, after.ofPartial(event)).verdict();
            boolean isOfGroup = rule.equals(name) && group.holds(rule, log.grouping(entry));
            if (isOfGroup
                    ? verdict != Recurrence.Verdict.SILENCED
                    : verdict != Recurrence.Verdict.FIRES
                            && verdict != entry.result().get().verdict()) {
                throw new Failure(
                        Failure.Kind.REFUSED,
                        entry.written().location(),
                        isOfGroup
                                ? "the exception would not silence this alert of its group, so nothing was written"
                                : "the exception " + (verdict == Recurrence.Verdict.UNDECIDED ? "may" : "would")
                                        + " also silence this alert, which is of another group, so nothing was written",
                        isOfGroup
                                ? "Write the exception by hand, and try it with `fpub eval`."
                                : "If that alert is harmless too, accept its group first. If it lacks a field of the exception, tune a log without it.");
            }
            effect.sample = isOfGroup && effect.sample == null ? event : effect.sample;
            effect.silenced += isOfGroup ? 1 : 0;
            effect.others += isOfGroup ? 0 : 1;
        };
        return reading(in -> {
            log.read(logName, in, new Tally(), compare);
            return effect;
        });
    }

    private Path testFile(Group group) {
        Project project = tuning.choice().project();
        List<Path> named = project.file().checking().testPaths().orElse(List.of()).stream()
                .map(project.root()::resolve)
                .toList();
        Path folder = named.isEmpty()
                ? project.root().resolve(TestFiles.USUAL_FOLDER)
                : named.stream()
                        .filter(Files::isDirectory)
                        .findFirst()
                        .orElseThrow(() -> Failure.usage(
                                "`tests` in fpub.yaml names no folder, so a new test would not be run",
                                "Add a folder to it."));
        String stem = group.rule()
                .toLowerCase(Locale.ROOT)
                .replaceAll("[^a-z0-9]+", "-")
                .replaceAll("^-|-$", "");
        return folder.resolve(stem.substring(0, Math.min(stem.length(), 80)) + "-" + group.id() + ".yaml");
    }

    /** Runs every test on the given rules, and on the project too if this folder is one. Returns the counts. */
    private String passing(RulesChoice edited, TestFiles more) {
        RulesChoice whole = edited.ofWholeProject();
        boolean isProject = !edited.project().rulesfiles().isEmpty()
                || !edited.project().deployments().isEmpty();
        TestRun run = new Testing(isProject ? whole : edited, tuning.log()).runWith(more);
        if (!run.findings().isEmpty()) {
            run.findings().stream().limit(Limits.BAD_EVENTS_SHOWN).forEach(tuning.log()::finding);
            throw Failure.refused(
                    "with the exception, not every test passes, so nothing was written",
                    "If a case demands this very alert, the alert is no false alarm, or else that case must go. `fpub test` shows what fails already.");
        }
        return CaseResult.summary(run.results());
    }

    private static void write(EditedFile edit, byte[] original, Path testFile, Content test) {
        if (!Arrays.equals(original, Content.of(edit.path()).readDocument())) {
            throw Failure.refused(
                    edit.path() + " has changed meanwhile, so nothing was written", "Run the command again.");
        }
        if (!AtomicFile.create(testFile, test)) {
            throw Failure.refused(
                    testFile + " exists already, so nothing was written", "Remove it, and run the command again.");
        }
        try {
            AtomicFile.replace(RealPath.of(edit.path()), edit.content());
        } catch (Failure failure) {
            boolean unused = testFile.toFile().delete();
            throw failure;
        }
    }
}
