package dev.fpub.publishing.git;

import java.util.Optional;

/**
 * Who fpub is when it commits and pushes.
 *
 * @param name the author, where neither git's config nor its variables name one
 */
public record GitIdentity(String name, String email, Optional<Token> token) {
    public static final GitIdentity DEFAULT = new GitIdentity("fpub", "fpub@localhost", Optional.empty());

    /**
     * A CI job's token, which is sent to no server but the one that issued it.
     *
     * @param chosen whether it wins over a login that git's config has as a header
     */
    public record Token(String server, String secret, boolean chosen) {
        @Override
        public String toString() {
            return "a token for " + server;
        }
    }

    public GitIdentity withToken(Optional<Token> given) {
        return new GitIdentity(name, email, given);
    }
}
