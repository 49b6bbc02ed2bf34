package dev.fpub.lang.loader;

import dev.fpub.base.files.Limits;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.lang.falco.FalcoChoice;
import dev.fpub.lang.rules.FalcoConfig;
import dev.fpub.lang.rules.RulesFiles;
import dev.fpub.lang.source.Node;
import dev.fpub.lang.source.RulesFile;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Where some rules run: the releases of Falco, its settings, the files that it loads before them, and its plugins.
 * Whatever asks what Falco does with rules makes one of these, and loads it.
 *
 * @param falco the releases that must load the rules; with none, those that their engine version admits
 * @param order every file of the base and the rules in the order in which Falco loads them, which may name one twice.
 *     With none, the base comes first
 */
public record Deployment(
        RulesFiles rules, Base base, Plugins plugins, FalcoChoice falco, FalcoConfig config, List<LoadedFile> order) {
    /** Rules of which nothing else is known. */
    public static Deployment of(RulesFiles rules) {
        return new Deployment(rules, Base.UNKNOWN, Plugins.NONE, FalcoChoice.NONE, FalcoConfig.DEFAULT, List.of());
    }

    /** {@code isComplete} is whether Falco is known to load no other file. */
    public static Deployment of(List<LoadedFile> order, boolean isComplete) {
        Function<Node.Origin, List<RulesFile>> files = origin -> order.stream()
                .filter(file -> file.origin() == origin)
                .flatMap(file -> file.parts().stream())
                .toList();
        return new Deployment(
                RulesFiles.of(files.apply(Node.Origin.OWN)),
                new Base(files.apply(Node.Origin.BASE), isComplete),
                Plugins.NONE,
                FalcoChoice.NONE,
                FalcoConfig.DEFAULT,
                order);
    }

    /** The same place with other rules after the base, such as those of another release. */
    public Deployment holding(RulesFiles others) {
        return new Deployment(others, base, plugins, falco, config, List.of());
    }

    public Deployment after(Base other) {
        return new Deployment(rules, other, plugins, falco, config, List.of());
    }

    public Deployment with(Plugins others) {
        return new Deployment(rules, base, others, falco, config, order);
    }

    public Deployment with(FalcoConfig other) {
        return new Deployment(rules, base, plugins, falco, other, order);
    }

    public Deployment on(FalcoChoice releases) {
        return new Deployment(rules, base, plugins, releases, config, order);
    }

    /** The base on its own, judged as if it were the author's. */
    public Deployment ofBase() {
        return of(RulesFiles.of(base.files())).after(Base.NONE).with(plugins);
    }

    /** In load order. */
    public List<LoadedFile> files() {
        return order.isEmpty()
                ? Stream.concat(
                                base.files().stream().map(file -> LoadedFile.of(file, Node.Origin.BASE)),
                                LoadedFile.of(rules, Node.Origin.OWN).stream())
                        .toList()
                : order;
    }

    /** The files as a real Falco is to get them, in load order. */
    public List<RulesFile> installed() {
        return order.isEmpty()
                ? Stream.concat(base.files().stream(), rules.installed().stream())
                        .toList()
                : order.stream().flatMap(file -> file.parts().stream()).toList();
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
