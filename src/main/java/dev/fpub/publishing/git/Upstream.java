package dev.fpub.publishing.git;

import dev.fpub.base.problem.Failure;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** The remote named origin. No method changes a local branch. */
interface Upstream {
    String FIX =
            "Check that `git push` works here. In GitHub Actions, give the job `permissions: contents: write`; for a protected branch, use --branch gh-pages.";

    /**
     * Uses the installed git where there is one, since only it knows all of the user's helpers, agents and includes.
     */
    static Upstream of(Checkout checkout, Map<String, String> environment, GitIdentity identity) {
        String url = checkout.originUrl()
                .orElseThrow(() -> Failure.usage(
                        "the repository has no remote named origin" + checkout.unreadConfig(),
                        "Add one with `git remote add origin URL`."));
        Optional<String> server =
                Remote.parse(url).filter(remote -> url.startsWith("http")).map(Remote::server);
        Optional<GitIdentity.Token> token =
                identity.token().filter(issued -> server.equals(Optional.of(issued.server())));
        return checkout.git()
                .<Upstream>map(git -> new GitProgram(git, checkout, environment, token))
                .orElseGet(() -> new JgitTransport(checkout, token));
    }

    /** Removes the login from any URL that git's message repeats. */
    static String withoutLogins(String message) {
        return message.replaceAll("://\\S*@", "://");
    }

    Optional<String> defaultBranch();

    /** The branch's newest commit, with its objects fetched; empty if the branch does not exist. */
    Optional<ObjectId> fetch(String branch);

    /** Pushes without force. Returns the reason if origin refused, and otherwise nothing. */
    Optional<String> push(ObjectId commit, String branch);
}
