package dev.fpub.app.github;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.Origin;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import java.util.Base64;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Works out whom a keyless certificate from this job will name. */
record KeylessIdentity(Optional<Remote> repository, Optional<String> tokenUrl, Optional<String> secret) {
    private static final String ISSUER = "https://token.actions.githubusercontent.com";

    /** The pattern accepts any workflow of the repository, and the reusable workflow of another that this job is from. */
    SignSettings settings(Http http) {
        Optional<String> pattern = repository.map(remote -> {
            String own = remote.url() + "/.github/workflows/";
            return jobsWorkflow(http)
                    .map(reference -> remote.server() + "/" + reference.replaceFirst("@.*", "@"))
                    .filter(called -> !called.startsWith(own))
                    .map(called -> "^(" + escaped(own) + "|" + escaped(called) + ").+$")
                    .orElse("^" + escaped(own) + ".+$");
        });
        return SignSettings.ofIdentity(pattern.map(known -> ISSUER), pattern);
    }

    /** No variable names the file that defines the job. Only its identity token does, which a job that may sign can get. */
    private Optional<String> jobsWorkflow(Http http) {
        return tokenUrl.flatMap(Origin::parseUrl)
                .filter(any -> secret.isPresent())
                .map(url -> {
                    Response answer =
                            http.send(Request.of("GET", Request.withQuery(url, Map.of("audience", "sigstore")))
                                    .authorized("Bearer " + secret.orElseThrow()));
                    return claims(Json.parseOrEmpty(answer.bytes()).get("value").text())
                            .map(claims -> claims.get("job_workflow_ref").text())
                            .filter(reference -> reference.contains("@"))
                            .orElseThrow(
                                    () -> Failure.unavailable(
                                            "GitHub gave no identity token that names this job's workflow (status "
                                                    + answer.status() + ")",
                                            "Give the job `permissions: id-token: write`, or set sign.issuer and sign.identity-regexp in fpub.yaml."));
                });
    }

    private static Optional<Json> claims(String token) {
        try {
            return Stream.of(token.split("\\."))
                    .skip(1)
                    .findFirst()
                    .flatMap(part -> Json.parse(Base64.getUrlDecoder().decode(part)));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }

    private static String escaped(String text) {
        return text.replaceAll("[\\\\.+*?()|\\[\\]{}^$]", "\\\\$0");
    }
}
