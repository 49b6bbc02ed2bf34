package dev.fpub.cli;

import dev.fpub.credentials.Credential;
import dev.fpub.git.BuildTrigger;
import dev.fpub.git.GitIdentity;
import dev.fpub.http.Http;
import dev.fpub.project.SignSettings;
import dev.fpub.store.Network;
import java.util.Map;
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
        Function<Http, SignSettings> keylessIdentity) {

    /** The settings with this job's identity, if they ask for a keyless signature and do not state one. */
    SignSettings completing(SignSettings settings, Network network) {
        boolean needed =
                settings.method().filter(SignSettings.Keyless.class::isInstance).isPresent()
                        && (settings.issuer().isEmpty()
                                || settings.identityPattern().isEmpty());
        return needed ? settings.or(keylessIdentity.apply(network.http())) : settings;
    }
}
