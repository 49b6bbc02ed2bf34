package dev.fpub.lang.rules;

import dev.fpub.base.problem.Location;

/** A setting that keeps a rule from alerting. {@code reason} follows "since". */
public record Cause(Location location, String reason) {
    @Override
    public String toString() {
        return location.equals(Location.NOWHERE) ? reason : reason + " (" + location + ")";
    }
}
