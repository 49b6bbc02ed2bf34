package dev.fpub.lang.testing;

import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Words;
import dev.fpub.lang.eval.Evaluation;
import dev.fpub.lang.eval.Reason;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How one case went on one release of Falco.
 *
 * @param evidence the evaluations that made it pass. There is none if the case failed, or passed because its rule is
 *     disabled
 * @param pluginFields for each field of a plugin that was run, whether it had a value on any event
 * @param notice what the user should know though the case passed
 * @param alertLine the line in the case's file of alerts, or 0 if it has no file with several
 * @param count how many alerts passed one after the other from that line on; 1 for any other result
 */
public record CaseResult(
        BoundCase bound,
        Optional<Failed> failure,
        List<Evaluation> evidence,
        Map<String, Boolean> pluginFields,
        Optional<String> notice,
        int alertLine,
        int count) {
    private static final int REASONS_SHOWN = 6;

    /** What went wrong, and the comparisons that decided it. */
    public record Failed(FindingId id, String problem, List<Reason> reasons, String fix) {
        public List<String> explanation() {
            return Stream.concat(
                            reasons.stream().limit(REASONS_SHOWN).map(Reason::toString),
                            reasons.size() > REASONS_SHOWN
                                    ? Stream.of("and " + (reasons.size() - REASONS_SHOWN) + " more comparisons")
                                    : Stream.empty())
                    .toList();
        }
    }

    static CaseResult passed(BoundCase bound, List<Evaluation> evidence) {
        return new CaseResult(bound, Optional.empty(), evidence, Map.of(), Optional.empty(), 0, 1);
    }

    static CaseResult failed(BoundCase bound, Failed failed) {
        return new CaseResult(bound, Optional.of(failed), List.of(), Map.of(), Optional.empty(), 0, 1);
    }

    CaseResult ofAlerts(int firstLine, int alerts) {
        return new CaseResult(bound, failure, evidence, pluginFields, notice, firstLine, alerts);
    }

    /** For a failure that more alerts of the same group share. */
    CaseResult likewise(long more) {
        Failed failed = failure.orElseThrow();
        String problem = failed.problem + "; the same goes for " + Words.count(more, "more alert") + " of its group";
        return new CaseResult(
                bound,
                Optional.of(new Failed(failed.id, problem, failed.reasons, failed.fix)),
                evidence,
                pluginFields,
                notice,
                alertLine,
                count);
    }

    /** Whether it is for alerts that passed, and that end just before the line. */
    boolean passedUpTo(int line) {
        return failure.isEmpty() && alertLine + count == line;
    }

    /** One result for each case and for each alert. */
    public static Stream<CaseResult> each(List<CaseResult> results) {
        return results.stream()
                .flatMap(result ->
                        IntStream.range(0, result.count).mapToObj(i -> result.ofAlerts(result.alertLine + i, 1)));
    }

    /** Such as "5 cases: 4 passed, 1 failed". */
    public static String summary(List<CaseResult> results) {
        long all = results.stream().mapToLong(CaseResult::count).sum();
        long failed =
                results.stream().filter(result -> result.failure.isPresent()).count();
        return Words.count(all, "case") + ": " + (all - failed) + " passed"
                + (failed == 0 ? "" : ", " + failed + " failed");
    }

    public String caseName() {
        return bound.written().nameAt(alertLine);
    }

    public String name() {
        return caseName() + releaseSuffix() + deploymentSuffix();
    }

    /** The release is named only if the case ran on several. */
    private String releaseSuffix() {
        return bound.rulesfile().evaluators().size() > 1
                ? ", on Falco " + bound.evaluator().release()
                : "";
    }

    private String deploymentSuffix() {
        return bound.rulesfile()
                .deployment()
                .map(name -> " on the deployment " + name)
                .orElse("");
    }

    public String sentence(Failed failed) {
        return (bound.test().isOfEveryRule()
                        ? "every rule"
                        : "the " + bound.rule().title())
                + (bound.written().mustFire() ? " should fire" : " should be silent")
                + " in the case '" + caseName() + releaseSuffix() + "'" + deploymentSuffix() + ", but "
                + failed.problem();
    }

    public Optional<Finding> finding() {
        return failure.map(failed -> failed.id()
                .at(
                        bound.written().location(),
                        sentence(failed)
                                + failed.explanation().stream()
                                        .map(line -> "; " + line)
                                        .collect(joining()),
                        failed.fix()));
    }
}
