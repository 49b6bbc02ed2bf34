package dev.fpub.app.report;

import dev.fpub.base.problem.Log;
import dev.fpub.command.sign.SigningSetup;
import dev.fpub.publishing.git.BuildTrigger;
import dev.fpub.publishing.git.GitIdentity;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.publishing.remote.Network;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.http.Http;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the CI system that runs fpub provides, as plain values.
 *
 * @param logins the job's credentials for the CI system's own registry, by host
 * @param keylessIdentity finds out the issuer and the identity that a keyless signature made in this job will have
 */
public record CiJob(
        BuildTrigger trigger,
        Map<String, Credential> logins,
        GitIdentity gitIdentity,
        Function<Http, Keyless> keylessIdentity) {
    /** How users are to know a job's keyless signatures, and the reusable workflow that they would have to accept for that. */
    public record Keyless(SignSettings identity, Optional<String> reusableWorkflow) {}

    /** How this job signs. Keyless settings that state no identity get the job's own. */
    public Optional<SigningSetup> signing(SignSettings settings, Network network, Log log) {
        if (!settings.isKeyless()
                || (settings.issuer().isPresent() && settings.identityPattern().isPresent())) {
            return SigningSetup.of(settings, Optional.empty(), network, log);
        }
        Keyless own = keylessIdentity.apply(network.http());
        return SigningSetup.of(
                settings.or(own.identity),
                settings.identityPattern().isEmpty() ? own.reusableWorkflow : Optional.empty(),
                network,
                log);
    }
}
