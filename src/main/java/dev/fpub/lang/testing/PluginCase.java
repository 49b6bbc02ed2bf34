package dev.fpub.lang.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.binding.Term;
import dev.fpub.lang.eval.CompiledCondition;
import dev.fpub.lang.eval.Ending;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.PluginEvent;
import dev.fpub.lang.eval.PluginInput;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.eval.Reason;
import dev.fpub.lang.eval.Truth;
import dev.fpub.lang.falco.Field;
import dev.fpub.lang.rules.Rule;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a case whose events come from the plugin. It must fire on one of them, or be silent on all. */
final class PluginCase implements PluginRunner.Listener {
    /** A failure on one event. Of a case under {@code fires}, the one that came closest to passing is shown. */
    private record Miss(long label, CaseResult.Failed failed, long closeness) {}

    private final BoundCase bound;
    private final PluginInput input;
    private final PluginRunner plugins;
    private final List<Term.FromField> wanted = new ArrayList<>();
    private final Map<String, Boolean> hadValue = new TreeMap<>();
    /** One event for each way in which the case holds, so that a long file takes no more memory than a short one. */
    private final Map<List<CompiledCondition.Leaf>, Evaluation> evidence = new LinkedHashMap<>();

    /** A crash with all fields. Users cannot mend other people's plugins, so the case runs again without the unread fields of those. */
    private final Optional<Finding> earlierCrash;

    private boolean hasPassed;
    private @Nullable Miss miss;

    PluginCase(BoundCase bound, PluginInput input) {
        this(bound, input, Optional.empty());
    }

    private PluginCase(BoundCase bound, PluginInput input, Optional<Finding> earlierCrash) {
        this.earlierCrash = earlierCrash;
        this.bound = bound;
        this.input = input;
        this.plugins = bound.rulesfile().plugins().orElseThrow();
        Rule rule = bound.rule();
        // The plugin's other fields are extracted too: one that crashes would do so as soon as any rule used it.
        List<Field> underTest = plugins.fieldsUnderTest(rule.source()).stream()
                .filter(field -> earlierCrash.isEmpty() || plugins.isOwn(field.plugin()))
                .toList();
        underTest.forEach(field -> hadValue.put(field.name(), false));
        wanted.addAll(bound.evaluator().fieldsOf(rule.source()));
        wanted.addAll(bound.ownFields());
        wanted.addAll(Term.FromField.bare(underTest));
    }

    CaseResult run() {
        Ending ending;
        try {
            ending = plugins.run(
                    new PluginRunner.Order(
                            input, bound.rule().source(), wanted, /* explains= */ true, PluginRunner.Until.QUIET),
                    this);
        } catch (Failure failure) {
            Finding fault = failure.findingOrThrow();
            if (fault.id() == FindingId.PLUGIN_CRASH
                    && earlierCrash.isEmpty()
                    && plugins.fieldsUnderTest(bound.rule().source()).stream()
                            .anyMatch(field -> !plugins.isOwn(field.plugin()))) {
                return new PluginCase(bound, input, Optional.of(fault)).run();
            }
            boolean isUnchecked = fault.id() == FindingId.PLUGIN_UNCHECKED;
            return CaseResult.failed(
                    bound,
                    new CaseResult.Failed(
                            isUnchecked ? FindingId.TEST_NOT_RUN : fault.id(),
                            (isUnchecked ? "the case could not be run: " : "") + fault.message(),
                            List.of(),
                            fault.fix()));
        }
        return result(ending);
    }

    /** For an event from a start that the case has shared with others. */
    CaseResult on(PluginEvent event) {
        // With one event, there are no ways to tell apart.
        judge(new PluginEvent(1, event.event(), event.unreadable()), any -> List.of());
        return result(new Ending(Ending.Cause.FINISHED, 1, "", Optional.empty(), Optional.empty()));
    }

    private CaseResult result(Ending ending) {
        Optional<CaseResult.Failed> failure = failure(ending);
        return new CaseResult(
                bound,
                failure,
                failure.isPresent() ? List.of() : List.copyOf(evidence.values()),
                hadValue,
                ending.cause() == Ending.Cause.IDLE && !bound.written().mustFire()
                        ? Optional.of(bound.written().location().prefix() + ending.sentence())
                        : earlierCrash.map(crash -> bound.written().location().prefix()
                                + "the case was run with only the fields that the rules read, because "
                                + crash.message()),
                0,
                1);
    }

    @Override
    public boolean accept(PluginEvent event) {
        return judge(
                event,
                each -> Reason.critical(bound.rule(), each).stream()
                        .map(Reason::leaf)
                        .toList());
    }

    /** {@code way} gives the key under which an event that passes is kept as evidence. */
    private boolean judge(PluginEvent event, Function<Evaluation, List<CompiledCondition.Leaf>> way) {
        for (Term.FromField field : wanted) {
            if (event.event().given(field.key()).isKnown()) {
                hadValue.replace(field.field().name(), true);
            }
        }
        Evaluation evaluation = bound.evaluator().ofPartial(event.event());
        CaseResult result = bound.on(event.event(), Optional.empty()).judge(evaluation);
        boolean mustFire = bound.written().mustFire();
        Optional<CaseResult.Failed> failure =
                result.failure().or(() -> mustFire ? wrongField(evaluation) : unreadable(event));
        if (failure.isEmpty()) {
            hasPassed = true;
            result.evidence().forEach(each -> evidence.putIfAbsent(way.apply(each), each));
        } else {
            long closeness = mustFire ? closeness(evaluation) : 0;
            if (miss == null || closeness > miss.closeness) {
                miss = new Miss(event.label(), failure.get(), closeness);
            }
        }
        return mustFire ? hasPassed : miss != null;
    }

    private Optional<CaseResult.Failed> failure(Ending ending) {
        boolean mustFire = bound.written().mustFire();
        if (ending.events() == 0) {
            return failed(
                    FindingId.TEST_FAILED,
                    ending.emptiness(input),
                    !input.appendedLines().isEmpty()
                            ? "See that the plugin can read the lines, and that it follows the file ${LOG_FILE}, which `open` or `init-config` must name. For a plugin that reads a file once, give `open` a file that has the lines."
                            : "Check the input. Many plugins drop what they cannot read, such as JSON that spans several lines. For a plugin that follows a file from its end, give the case `lines`.");
        }
        if (miss != null && !(mustFire && hasPassed)) {
            CaseResult.Failed failed = miss.failed;
            String where = isSingle(ending)
                    ? ""
                    : mustFire && ending.events() > 1
                            ? "none of the " + ending.events() + " events passes; on the closest, "
                                    + input.name(miss.label) + ", "
                            : "on " + input.name(miss.label) + ", ";
            return Optional.of(new CaseResult.Failed(
                    failed.id(),
                    where + failed.problem() + (ending.isCutShort() ? "; " + ending.sentence() : ""),
                    failed.reasons(),
                    failed.fix()));
        }
        return !mustFire && ending.isCutShort()
                ? failed(
                        FindingId.TEST_FAILED,
                        "fpub cannot tell: " + ending.sentence(),
                        "Open something that ends, or give the events as `payloads`.")
                : input instanceof PluginInput.Open open ? dropped(open, ending) : Optional.empty();
    }

    private boolean isSingle(Ending ending) {
        return input instanceof PluginInput.Payloads given
                ? given.all().size() == 1
                : ending.events() == 1 && input.appendedLines().size() == 1;
    }

    /** A rule is silent on a line that the plugin has dropped, whatever that line says. */
    private Optional<CaseResult.Failed> dropped(PluginInput.Open open, Ending ending) {
        String given = "the plugin gave " + Words.count(ending.events(), "event");
        if (open.events().isPresent()) {
            return open.events().getAsLong() == ending.events()
                            || (ending.cause() == Ending.Cause.ENOUGH
                                    && ending.events() < open.events().getAsLong())
                    ? Optional.empty()
                    : failed(
                            FindingId.TEST_FAILED,
                            given + ", and `events` expects " + open.events().getAsLong(),
                            "Correct the input, or the number.");
        }
        if (bound.written().mustFire()) {
            return Optional.empty();
        }
        int appended = open.appendedLines().size();
        // Such plugins often log each line that they read, and the count tells whether they dropped one.
        Optional<String> complaint = ending.complaint()
                .filter(any -> appended == 0 || appended > ending.events())
                .map(line -> "it printed '" + line + "'");
        long records = appended > 0
                ? appended
                : open.paths()
                        .filter(Files::isRegularFile)
                        .findFirst()
                        .map(PluginCase::records)
                        .orElse(0L);
        return records <= ending.events() && complaint.isEmpty()
                ? Optional.empty()
                : failed(
                        FindingId.TEST_VACUOUS,
                        "the case may be vacuous: " + given
                                + (records > ending.events() ? " for " + records + " lines" : "")
                                + complaint.map(text -> ", and " + text).orElse("")
                                + ", so it may have dropped what would match",
                        "Repair or remove the lines that it drops. If that number of events is right, add `events: "
                                + ending.events() + "` to the case.");
    }

    /** The number of lines of a log that has an event on each, or 0 for a packed file or an indented document. */
    private static long records(Path file) {
        try (Stream<String> lines = Files.lines(file, ISO_8859_1)) {
            String start = new String(Content.of(file).read(0, 4096), ISO_8859_1);
            return start.indexOf(0) >= 0 || start.matches("(?s)\\s*[\\[{]\\s*\\n.*")
                    ? 0
                    : lines.filter(line -> !line.isBlank()).count();
        } catch (IOException e) {
            throw Failure.disk("read", file, e);
        }
    }

    private Optional<CaseResult.Failed> wrongField(Evaluation event) {
        return bound.extracted().stream()
                .filter(expected -> !event.field(expected.field()).equals(expected.value()))
                .findFirst()
                .flatMap(expected -> failed(
                        FindingId.TEST_FAILED,
                        Reason.describe(expected.field(), event) + ", and `fields` expects "
                                + (expected.value().isNone()
                                        ? "no value"
                                        : Reason.shown(expected.value(), expected.field())),
                        "Correct the plugin, or the test."));
    }

    /** Every comparison is false on a payload that the plugin cannot read, so its silence proves nothing. */
    private Optional<CaseResult.Failed> unreadable(PluginEvent event) {
        return event.unreadable()
                .filter(any -> !(input instanceof PluginInput.Open))
                .flatMap(
                        error -> failed(
                                FindingId.TEST_VACUOUS,
                                "the case is vacuous: the plugin gave no field a value, and " + error,
                                "Write the payload as the plugin itself would: one whole event, and not a batch of them. If its form is private, or the file is a log as the source reads it, use `open`."));
    }

    /** How many of the rule's top conditions hold. */
    private long closeness(Evaluation event) {
        CompiledCondition whole = bound.evaluator().condition(bound.rule());
        return whole.on(event) == Truth.TRUE
                ? Long.MAX_VALUE
                : whole instanceof CompiledCondition.Junction junction
                        ? junction.parts().stream()
                                .filter(part -> part.on(event) == Truth.TRUE)
                                .count()
                        : 0;
    }

    private static Optional<CaseResult.Failed> failed(FindingId id, String problem, String fix) {
        return Optional.of(new CaseResult.Failed(id, problem, List.of(), fix));
    }
}
