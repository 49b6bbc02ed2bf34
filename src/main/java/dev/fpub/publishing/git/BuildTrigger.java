package dev.fpub.publishing.git;

import java.util.Optional;

/** What a CI system says that it is building. Outside CI, every part is empty and the checkout speaks for itself. */
public record BuildTrigger(
        Optional<Remote> repository, Optional<String> tag, Optional<String> branch, Optional<String> commit) {
    public BuildTrigger orBranch(Optional<String> fallback) {
        return new BuildTrigger(repository, tag, branch.or(() -> fallback), commit);
    }
}
