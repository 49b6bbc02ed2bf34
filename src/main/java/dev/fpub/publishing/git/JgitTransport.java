package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.fpub.base.problem.Failure;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import org.eclipse.jgit.api.Git;
import org.eclipse.jgit.api.TransportCommand;
import org.eclipse.jgit.api.errors.GitAPIException;
import org.eclipse.jgit.api.errors.JGitInternalException;
import org.eclipse.jgit.lib.Constants;
import org.eclipse.jgit.lib.ObjectId;
import org.eclipse.jgit.lib.Ref;
import org.eclipse.jgit.transport.PushResult;
import org.eclipse.jgit.transport.RefSpec;
import org.eclipse.jgit.transport.RemoteRefUpdate;
import org.eclipse.jgit.transport.TagOpt;
import org.eclipse.jgit.transport.TransportHttp;
import org.eclipse.jgit.transport.UsernamePasswordCredentialsProvider;

/** Fetches and pushes over HTTP or the file system where no git program is installed, as in the container image. */
record JgitTransport(Checkout checkout, Optional<GitIdentity.Token> token) implements Upstream {
    private static final int TIMEOUT_SECONDS = 120;

    @Override
    public Optional<String> defaultBranch() {
        return advertised(Constants.HEAD)
                .filter(Ref::isSymbolic)
                .map(head -> head.getTarget().getName().substring(Constants.R_HEADS.length()));
    }

    @Override
    public Optional<ObjectId> fetch(String branch) {
        String ref = Constants.R_HEADS + branch;
        return advertised(ref)
                .map(found -> call(git().fetch().setRefSpecs(new RefSpec(ref)).setTagOpt(TagOpt.NO_TAGS))
                        .getAdvertisedRef(ref)
                        .getObjectId());
    }

    @Override
    public Optional<String> push(ObjectId commit, String branch) {
        for (PushResult result :
                call(git().push().setRefSpecs(new RefSpec(commit.name() + ":" + Constants.R_HEADS + branch)))) {
            for (RemoteRefUpdate update : result.getRemoteUpdates()) {
                if (update.getStatus() != RemoteRefUpdate.Status.OK
                        && update.getStatus() != RemoteRefUpdate.Status.UP_TO_DATE) {
                    return Optional.of(update.getStatus() + " " + requireNonNullElse(update.getMessage(), ""));
                }
            }
        }
        return Optional.empty();
    }

    private Optional<Ref> advertised(String name) {
        return call(git().lsRemote()).stream()
                .filter(ref -> ref.getName().equals(name))
                .findFirst();
    }

    private Git git() {
        return Git.wrap(checkout.repository());
    }

    private <T> T call(TransportCommand<?, T> command) {
        command.setTimeout(TIMEOUT_SECONDS);
        token.ifPresent(given -> command.setCredentialsProvider(
                new UsernamePasswordCredentialsProvider("x-access-token", given.secret())));
        token.filter(GitIdentity.Token::chosen).ifPresent(given -> {
            // The header that actions/checkout leaves would be sent in the token's place.
            String login = Base64.getEncoder().encodeToString(("x-access-token:" + given.secret()).getBytes(UTF_8));
            command.setTransportConfigCallback(transport -> {
                if (transport instanceof TransportHttp http) {
                    http.setAdditionalHeaders(Map.of("Authorization", "Basic " + login));
                }
            });
        });
        try {
            return command.call();
        } catch (GitAPIException | JGitInternalException e) {
            // The exception is not attached as a cause: --verbose would print it, with the login in its URL.
            throw Failure.unavailable(
                    "cannot reach origin: " + Upstream.withoutLogins(String.valueOf(e.getMessage())),
                    FIX + " SSH and credential helpers need git on the PATH.");
        }
    }
}
