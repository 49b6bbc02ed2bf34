package dev.fpub.base.version;

import java.util.List;

/** What an artifact needs: requirements on the Falco that loads it, and other artifacts to install with it. */
public record Needs(List<Need> requirements, List<Dependency> dependencies) {
    public static final Needs NONE = new Needs(List.of(), List.of());

    /** As in falcoctl, each list that flags give takes the place of the whole list that the files state. */
    public Needs replacedBy(Needs flagged) {
        return new Needs(
                flagged.requirements.isEmpty() ? requirements : Need.sorted(flagged.requirements),
                flagged.dependencies.isEmpty() ? dependencies : Dependency.sorted(flagged.dependencies));
    }
}
