package dev.fpub.loader;

import dev.fpub.falco.FalcoChoice;
import dev.fpub.problem.Location;
import dev.fpub.rules.Rules;
import dev.fpub.tasks.Task;

/** Some rules, what they were loaded with, and what came of it. */
public record Load(Rules rules, Surroundings surroundings, LoadedRules loaded, Verdict verdict) {
    /** {@code location} is where a finding goes that is about no file of the rules in particular. */
    public static Load of(Rules rules, Surroundings surroundings, FalcoChoice falco, Location location) {
        LoadedRules loaded = Task.onDeepStack(() -> Loader.load(rules, surroundings));
        return new Load(rules, surroundings, loaded, Verdict.of(loaded, falco, location));
    }

    public Load answeredBy(Verdict.Answer answer) {
        return new Load(rules, surroundings, loaded, verdict.with(answer));
    }
}
