package dev.fpub.registry.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.credentials.Credential;
import dev.fpub.registry.http.Response;
import dev.fpub.registry.oci.Hosts;
import dev.fpub.registry.oci.Repository;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Turns a registry's answer into an error with its own words and the likely fix.
 *
 * @param hasWritten whether the repository has taken a write from this login
 */
record RegistryError(
        Response response, Scope scope, Optional<Credential> credential, Set<String> secrets, boolean hasWritten) {
    private static final String IMMUTABLE = "Exempt latest, X and X.Y from that rule, or push with --tag X.Y.Z alone.";
    private static final int LONGEST_QUOTE = 400;

    Failure failure() {
        String words = words();
        if (response.status() == 412 && words.contains("PROJECTPOLICYVIOLATION")) {
            return policyViolation(words);
        }
        boolean denied = (response.status() == 401 || response.status() == 403) && !response.isRateLimit();
        String who = denied
                ? credential.map(found -> " with the credentials from " + found).orElse(" without credentials")
                : "";
        return new Failure(
                denied
                        ? Failure.Kind.DENIED
                        : response.lacksUpload() ? Failure.Kind.INCOMPLETE : Failure.Kind.UNAVAILABLE,
                Location.NOWHERE,
                response.request() + who + " was answered with " + response.status()
                        + (words.isEmpty() ? "" : ": " + words),
                isImmutable(words.toLowerCase(Locale.ROOT))
                        ? "The registry keeps this tag immutable. " + IMMUTABLE
                        : denied
                                ? fixForDenial()
                                        + (refusesTag() && !isGitHub()
                                                ? " If the tag exists, the registry may keep it immutable instead. "
                                                        + IMMUTABLE
                                                : "")
                                : fix(words.toLowerCase(Locale.ROOT)));
    }

    /** zot says no more than "denied", but then it has taken the manifest from the same login. */
    private boolean isImmutable(String words) {
        return (response.status() == 412 && !response.request().uri().getPath().matches(".*/manifests/sha256-\\w+"))
                || words.contains("immutab")
                || (refusesTag()
                        && (words.matches(".*(not allow updat|cannot be updated|redeploy).*")
                                || (hasWritten && !isGitHub())));
    }

    private boolean refusesTag() {
        return response.request().method().equals("PUT")
                && response.request().uri().getPath().matches(".*/manifests/(?!sha256[-:])[^/]+")
                && (response.status() == 400 || response.status() == 403)
                && !response.isRateLimit()
                && !response.lacksUpload();
    }

    private boolean isGitHub() {
        return Hosts.canonical(scope.repository().host()).equals(Hosts.GHCR);
    }

    /** Harbor answers with the same status for an immutable tag, and tells the two apart by this code. */
    private Failure policyViolation(String words) {
        return new Failure(
                Failure.Kind.DENIED,
                Location.NOWHERE,
                response.request() + " was refused by a policy of the Harbor project: " + words,
                words.toLowerCase(Locale.ROOT).contains("vulnerab")
                        ? "Change the project's policy 'Prevent vulnerable images from running'."
                        : "Harbor's policy against unsigned artifacts (Deployment security) serves no manifest without a signature, a platform's included. Push with --sign-key or --sign-keyless. For earlier releases, turn the policy off while you run `fpub sign "
                                + scope.repository() + " --all`.");
    }

    private String words() {
        byte[] body = response.bytes();
        Json json = Json.parseOrEmpty(body);
        String words = Stream.concat(
                        json.get("errors").items().stream()
                                .flatMap(error ->
                                        Stream.of("code", "message", "detail").map(error::get)),
                        Stream.of("error", "error_description", "message", "details")
                                .map(json::get))
                .map(Json::text)
                .filter(text -> !text.isEmpty())
                .collect(joining(": "));
        // A server may echo what it was sent.
        String text = hidden(words.isEmpty() && !json.isObject() ? new String(body, UTF_8) : words);
        text = (json.isObject() ? text : text.replaceAll("<[^<>]*+>", " "))
                .replaceAll("\\s+", " ")
                .strip();
        return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
    }

    private String hidden(String text) {
        String safe = text;
        for (String secret : secrets.stream()
                .sorted(Comparator.comparingInt(String::length).reversed())
                .toList()) {
            safe = safe.replace(secret, "***");
        }
        return safe;
    }

    private String fixForDenial() {
        Repository repository = scope.repository();
        String host = Hosts.canonical(repository.host());
        if (host.equals(Hosts.DOCKER_HUB) && repository.path().split("/").length > 2) {
            return "Docker Hub allows only two path segments, as in docker.io/acme/hello. Use such a reference, or set each artifact's `path` in fpub.yaml.";
        }
        if (!host.equals(Hosts.GHCR)
                && (credential.isPresent() || response.status() == 403)
                && response.request().uri().getPath().endsWith("/tags/list")) {
            return "fpub must list the tags of " + repository
                    + ", so that none moves back. Check the login, and allow it that: ecr:ListImages on ECR, metadata_read on ACR.";
        }
        if (host.equals(Hosts.GHCR) || (response.status() == 403 && scope.writes())) {
            return (host.equals(Hosts.GHCR)
                            ? ""
                            : "Use an account that may push to " + repository + ". On GitHub's registry: ")
                    + (scope.writes()
                            ? "Give the job `permissions: packages: write` and GITHUB_TOKEN, or use a token with write:packages. A package that exists must grant this repository write access in its settings."
                            : "ghcr.io answers so for a package that is private or does not exist yet. Make it public, or use a token with read:packages. To try a first release, add --layout DIR.");
        }
        return credential.isEmpty()
                ? "Log in with `docker login " + repository.host()
                        + "`, FPUB_USERNAME and FPUB_PASSWORD, or FALCOCTL_REGISTRY_AUTH_BASIC."
                : "Check that the credentials are current and may " + (scope.writes() ? "push to " : "pull ")
                        + repository + ".";
    }

    private String fix(String words) {
        if (response.request().method().equals("PUT")
                && response.request().uri().getPath().matches(".*/manifests/sha256-\\w+")
                && response.status() / 100 == 4
                && !response.isRateLimit()) {
            return "The registry has no referrers API, and refuses the index that stands in for it, as some versions of GitLab do. Add --sign-format tag, which every falcoctl accepts.";
        }
        if (words.contains("name_unknown")) {
            return "Create the repository first. On ECR: aws ecr create-repository --repository-name "
                    + scope.repository().path();
        }

        if (words.contains("media type") || words.contains("mediatype")) {
            return "The registry must allow Falco's media types; GitLab does from 16.3.";
        }
        if (words.contains("name_invalid")) {
            return "Shorten the path: GitLab allows two segments below the project. Set each artifact's `path` in fpub.yaml.";
        }
        if (words.contains("https")) {
            return "The server expects TLS: drop --plain-http.";
        }
        if (response.isRateLimit() || response.lacksUpload() || response.status() >= 500) {
            String wait = response.header("retry-after");
            return "Run the command again later, which is safe."
                    + (wait.matches("\\d+") ? " The registry asks for " + wait + " s." : "");
        }
        return "Check that " + scope.repository()
                + " is the right repository in an OCI registry; --verbose shows each request.";
    }
}
