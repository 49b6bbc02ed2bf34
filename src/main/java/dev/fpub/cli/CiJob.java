package dev.fpub.cli;

import dev.fpub.credentials.Credential;
import dev.fpub.git.BuildTrigger;
import dev.fpub.git.GitIdentity;
import dev.fpub.project.SignSettings;
import java.util.Map;

/**
 * What the CI system that runs fpub provides, as plain values.
 *
 * @param logins the job's credentials for the CI system's own registry, by host
 * @param keylessIdentity the issuer and the identity that a keyless signature made in this job will have
 */
public record CiJob(
        BuildTrigger trigger, Map<String, Credential> logins, GitIdentity gitIdentity, SignSettings keylessIdentity) {}
