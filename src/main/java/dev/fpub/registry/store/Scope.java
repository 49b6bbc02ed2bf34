package dev.fpub.registry.store;

import dev.fpub.registry.http.Challenge;
import dev.fpub.registry.oci.Repository;
import dev.fpub.registry.oci.Stores;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The rights that a token is asked for. A writer reads with its push token, since Quay cannot widen one later.
 *
 * @param special the actions that a challenge has named in place of pull and push, or empty text
 */
record Scope(Repository repository, Stores.Access access, String special) {
    private static final Set<String> USUAL = Set.of("pull", "push", "delete", "*");

    boolean writes() {
        return access == Stores.Access.WRITE;
    }

    /**
     * The scope that meets a challenge. It is this one, unless the challenge names another kind of action on the same
     * repository, as ACR's metadata_read. Any other repository in it is a placeholder.
     */
    Scope answering(Challenge challenge) {
        String own = "repository:" + repository.path() + ":";
        return Stream.of(challenge.parameter("scope").split(" "))
                .filter(scope -> scope.startsWith(own))
                .map(scope -> scope.substring(own.length()))
                .filter(actions -> !USUAL.containsAll(List.of(actions.split(",")))
                        && (writes() || !actions.matches(".*(push|write|delete|\\*).*")))
                .findFirst()
                .map(actions -> new Scope(repository, access, actions))
                .orElse(this);
    }

    @Override
    public String toString() {
        return "repository:" + repository.path() + ":"
                + (!special.isEmpty() ? special : writes() ? "pull,push" : "pull");
    }
}
