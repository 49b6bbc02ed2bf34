package dev.fpub.publishing.deployment;

import dev.fpub.base.problem.Location;
import dev.fpub.lang.eval.PluginRunner;
import dev.fpub.lang.loader.LoadedRules;
import dev.fpub.lang.testing.LoadedRulesfile;
import dev.fpub.publishing.artifact.BaseRules;
import dev.fpub.publishing.check.RulesCheck;
import java.util.List;
import java.util.function.Supplier;

/**
 * One artifact's rules, loaded where they are to run.
 *
 * @param base the names of the base, with the pins of the lock
 * @param plugins makes a host for the plugins that are at hand
 */
public record DeployedRules(
        String name, LoadedRules loaded, List<BaseRules> base, Location location, Supplier<PluginRunner> plugins) {
    public RulesCheck check() {
        return new RulesCheck(name, loaded, base, location);
    }

    public LoadedRulesfile evaluable() {
        return LoadedRulesfile.of(name, loaded).runBy(plugins.get());
    }
}
