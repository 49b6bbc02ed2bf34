package dev.fpub.app.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.app.report.CiJob;
import dev.fpub.base.files.Content;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.git.Remote;
import dev.fpub.publishing.project.Globs;
import dev.fpub.publishing.project.SignSettings;
import dev.fpub.registry.http.Http;
import dev.fpub.registry.http.Origin;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.signing.CertificateIdentity;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out whom a keyless certificate from this job will name. */
record KeylessIdentity(
        Optional<Remote> repository, Optional<Path> workspace, Optional<String> tokenUrl, Optional<String> secret) {
    private static final String ISSUER = "https://token.actions.githubusercontent.com";
    private static final String FOLDER = ".github/workflows/";
    private static final Pattern CALLABLE = Pattern.compile("(?m)^[^#\\n]*\\bworkflow_call\\b");

    /**
     * A certificate names the workflow that defines the job, whoever called that. So the pattern accepts the repository's
     * workflows that nobody can call, and a reusable one only if this job is defined there.
     */
    CiJob.Keyless settings(Http http) {
        if (repository.isEmpty()) {
            return new CiJob.Keyless(SignSettings.ofIdentity(Optional.empty(), Optional.empty()), Optional.empty());
        }
        String own = repository.get().url() + "/" + FOLDER;
        Map<String, Boolean> isReusable = workflows();
        Optional<String> reusable = jobsWorkflow(http)
                .map(reference -> repository.get().server() + "/" + reference.replaceFirst("@.*", ""))
                .filter(job -> !job.startsWith(own) || isReusable.getOrDefault(job.substring(own.length()), false));
        Stream<String> closed = isReusable.containsValue(true)
                ? isReusable.entrySet().stream()
                        .filter(file -> !file.getValue())
                        .map(file -> own + file.getKey() + "@")
                : Stream.of(own);
        List<String> prefixes = Stream.concat(closed, reusable.map(job -> job + "@").stream())
                .map(CertificateIdentity::escaped)
                .toList();
        String pattern =
                prefixes.size() == 1 ? "^" + prefixes.get(0) + ".+$" : "^(" + String.join("|", prefixes) + ").+$";
        return new CiJob.Keyless(
                SignSettings.ofIdentity(
                        Optional.of(ISSUER), prefixes.isEmpty() ? Optional.empty() : Optional.of(pattern)),
                reusable);
    }

    /** The checkout's workflows by file name, and whether each can be called. */
    private Map<String, Boolean> workflows() {
        Map<String, Boolean> isReusable = new TreeMap<>();
        for (Path file : workspace
                .map(top -> Globs.find(top, FOLDER + "*.{yaml,yml}", Location.NOWHERE))
                .orElse(List.of())) {
            isReusable.put(
                    String.valueOf(file.getFileName()),
                    CALLABLE.matcher(new String(Content.of(file).readDocument(), UTF_8))
                            .find());
        }
        return isReusable;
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
}
