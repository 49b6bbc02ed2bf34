package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.RulesFile;
import java.util.List;
import java.util.stream.Stream;

/**
 * Where some rules run: the releases of Falco, its settings, the files that it loads before them, and its plugins.
 * Whatever asks what Falco does with rules makes one of these, and loads it.
 *
 * @param falco the releases that must load the rules; with none, those that their engine version admits
 * @param matchesAll whether Falco is run with {@code rule_matching: all}, so that no rule hides another
 */
public record Deployment(RulesFiles rules, Base base, Plugins plugins, FalcoChoice falco, boolean matchesAll) {
    /** Rules of which nothing else is known. */
    public static Deployment of(RulesFiles rules) {
        return new Deployment(rules, Base.UNKNOWN, Plugins.NONE, FalcoChoice.NONE, /* matchesAll= */ false);
    }

    /** The same place with other rules, such as those of another release. */
    public Deployment holding(RulesFiles others) {
        return new Deployment(others, base, plugins, falco, matchesAll);
    }

    public Deployment after(Base other) {
        return new Deployment(rules, other, plugins, falco, matchesAll);
    }

    public Deployment with(Plugins others) {
        return new Deployment(rules, base, others, falco, matchesAll);
    }

    public Deployment on(FalcoChoice releases) {
        return new Deployment(rules, base, plugins, releases, matchesAll);
    }

    /** The base on its own, judged as if it were the author's. */
    public Deployment ofBase() {
        return of(RulesFiles.of(base.files())).after(Base.NONE).with(plugins);
    }

    public LoadedRules load() {
        return load(Location.NOWHERE);
    }

    /** {@code location} is where a finding goes that is about no file of the rules in particular. */
    public LoadedRules load(Location location) {
        refuseTooLarge(location);
        return RuleLoader.load(this, location);
    }

    private void refuseTooLarge(Location location) {
        List<RulesFile> files =
                Stream.concat(base.files().stream(), rules.files().stream()).toList();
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
