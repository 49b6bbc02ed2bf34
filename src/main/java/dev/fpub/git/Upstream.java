package dev.fpub.git;

import dev.fpub.problem.Failure;
import dev.fpub.tasks.Program;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.lib.ObjectId;

/** The remote named origin. No method changes a local branch. */
interface Upstream {
    String FIX =
            "Check that `git push` works here. In GitHub Actions, give the job `permissions: contents: write`; for a protected branch, use --branch gh-pages.";

    /** The user's git where there is one: only it knows all of their helpers, agents and includes. */
    static Upstream of(Checkout checkout, Map<String, String> environment) {
        String url = checkout.originUrl()
                .orElseThrow(() -> Failure.usage(
                        "the repository has no remote named origin", "Add one with `git remote add origin URL`."));
        boolean ownServer = url.startsWith("http")
                && Remote.parse(url)
                        .filter(remote -> remote.server().equals(Remote.gitHubServer(environment)))
                        .isPresent();
        Optional<String> token =
                Optional.ofNullable(environment.get("GITHUB_TOKEN")).filter(value -> ownServer && !value.isEmpty());
        return Program.find("git", environment)
                .<Upstream>map(git -> new GitProgram(git, checkout, environment, token))
                .orElseGet(() -> new JgitTransport(checkout, token));
    }

    /** Git's messages can repeat the URL with its login. */
    static String withoutLogins(String message) {
        return message.replaceAll("://\\S*@", "://");
    }

    Optional<String> defaultBranch();

    /** The branch's newest commit, with its objects fetched; empty if the branch does not exist. */
    Optional<ObjectId> fetch(String branch);

    /** Never forces. Returns why it failed, or nothing. */
    Optional<String> push(ObjectId commit, String branch);
}
