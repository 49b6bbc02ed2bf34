package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Finding;
import dev.fpub.base.problem.FindingId;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Task;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import java.util.List;
import java.util.stream.Stream;

/** Some rules, what they were loaded with, and what came of it. */
public record LoadResult(RulesFiles rules, Environment environment, LoadedRules loaded, Verdict verdict) {
    /** For a caller that reads the loaded rules, and names no Falco. */
    public static LoadResult of(RulesFiles rules, Environment environment) {
        return of(rules, environment, FalcoChoice.NONE, Location.NOWHERE);
    }

    /** {@code location} is where a finding goes that is about no file of the rules in particular. */
    public static LoadResult of(RulesFiles rules, Environment environment, FalcoChoice falco, Location location) {
        refuseTooLarge(
                Stream.concat(environment.base().files().stream(), rules.files().stream())
                        .toList(),
                location);
        LoadedRules loaded = Task.onDeepStack(() -> RuleLoader.load(rules, environment));
        return new LoadResult(rules, environment, loaded, Verdict.of(loaded, falco, location));
    }

    /** The base on its own, judged as if it were the author's. */
    public LoadResult ofBase() {
        return of(
                RulesFiles.of(environment.base().files()),
                new Environment(Base.NONE, environment.plugins(), environment.ownPlugins(), environment.required()));
    }

    /** With findings about what the rules were loaded with. */
    public LoadResult besides(List<Finding> findings) {
        return new LoadResult(rules, environment, loaded, verdict.besides(findings));
    }

    public LoadResult answeredBy(Verdict.Answer answer) {
        return new LoadResult(rules, environment, loaded, verdict.with(answer));
    }

    /** For a Falco that is run with {@code rule_matching: all}, where no rule hides another. */
    public LoadResult matchingAll() {
        return new LoadResult(rules, environment, loaded, verdict.without(FindingId.RULES_HIDDEN));
    }

    private static void refuseTooLarge(List<RulesFile> files, Location location) {
        long items =
                files.stream().mapToLong(file -> file.yaml().items().size()).sum();
        long needed = Limits.heapToLoad(
                files.stream().mapToLong(file -> file.text().length()).sum(), items);
        if (needed > Runtime.getRuntime().maxMemory()) {
            throw new Failure(
                    Failure.Kind.REFUSED,
                    location,
                    "loading these " + items + " rules, macros and lists takes " + Limits.describe(needed)
                            + ", which is past the limit of Java's heap",
                    "Give it more, as in FPUB_JAVA_OPTS=-Xmx" + ((2 * needed) >> 20) + "m.");
        }
    }
}
