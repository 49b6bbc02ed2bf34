package dev.fpub.registry.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Hosts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The logins in Docker's and Podman's files, and behind their credential helpers. */
final class DockerLogins {
    private static final Duration HELPER_LIMIT = Duration.ofSeconds(60);
    private static final String DOCKER_HUB_KEY = "https://index.docker.io/v1/";

    private DockerLogins() {}

    static Optional<Credential> find(String host, Optional<Path> named, Map<String, String> environment) {
        return named.or(() -> folder(environment, "DOCKER_CONFIG")
                        .or(() -> folder(environment, "HOME").map(home -> home.resolve(".docker")))
                        .map(folder -> folder.resolve("config.json")))
                .filter(Files::isRegularFile)
                .flatMap(file -> find(host, file, environment));
    }

    /** Podman, buildah and skopeo keep logins in the same form. */
    static Optional<Credential> findPodmans(String host, Map<String, String> environment) {
        Optional<Path> configuration = folder(environment, "XDG_CONFIG_HOME")
                .or(() -> folder(environment, "HOME").map(home -> home.resolve(".config")));
        return folder(environment, "REGISTRY_AUTH_FILE")
                .map(Stream::of)
                .orElseGet(() -> Stream.concat(folder(environment, "XDG_RUNTIME_DIR").stream(), configuration.stream())
                        .map(folder -> folder.resolve("containers/auth.json")))
                .filter(Files::isRegularFile)
                .flatMap(file -> find(host, file, environment).stream())
                .findFirst();
    }

    private static Optional<Credential> find(String host, Path file, Map<String, String> environment) {
        String text =
                TextFile.decode(Content.of(file).read(0, Limits.MANIFEST_BYTES)).text();
        Json config = Json.parse(text.isBlank() ? "{}" : text)
                .orElseThrow(() -> Failure.usage(
                        Location.of(file),
                        "the Docker config is not valid JSON",
                        "Fix it, or remove it and log in again."));
        String helper = forHost(config.get("credHelpers"), host)
                .orElse(config.get("credsStore"))
                .text();
        Optional<Credential> helped = helper.isEmpty() ? Optional.empty() : askHelper(helper, host, file, environment);
        return helped.or(() -> forHost(config.get("auths"), host).flatMap(login -> inline(login, file)));
    }

    private static Optional<Credential> inline(Json login, Path file) {
        String source = file.toString();
        String identityToken = login.get("identitytoken").text();
        if (!identityToken.isEmpty()) {
            return Optional.of(new Credential(Credential.Kind.IDENTITY_TOKEN, "", identityToken, "", source));
        }
        String registryToken = login.get("registrytoken").text();
        if (!registryToken.isEmpty()) {
            return Optional.of(new Credential(Credential.Kind.REGISTRY_TOKEN, "", registryToken, "", source));
        }
        if (login.get("auth").text().isEmpty()) {
            return Optional.of(Credential.password(
                            login.get("username").text(), login.get("password").text(), source))
                    .filter(found -> !found.secret().isEmpty());
        }
        String[] pair = decoded(login.get("auth").text()).split(":", 2);
        if (pair.length < 2) {
            throw Failure.usage(
                    Location.of(file),
                    "an 'auth' value is not USER:PASSWORD in base64",
                    "Log in again with `docker login`.");
        }
        return Optional.of(Credential.password(pair[0], pair[1], source));
    }

    private static String decoded(String base64) {
        try {
            return new String(Base64.getMimeDecoder().decode(base64), UTF_8);
        } catch (IllegalArgumentException malformed) {
            return "";
        }
    }

    private static Optional<Credential> askHelper(
            String helper, String host, Path file, Map<String, String> environment) {
        String name = "docker-credential-" + helper;
        Path program = Program.find(name, environment)
                .filter(found -> !helper.contains("/"))
                .orElseThrow(() -> Failure.usage(
                        Location.of(file),
                        "the credential helper " + name + " is not on the PATH",
                        "Install it, remove it from the file, or log in with FPUB_USERNAME and FPUB_PASSWORD."));
        Program.Outcome outcome = new Program(
                        List.of(program.toString(), "get"), environment, Path.of(""), HELPER_LIMIT)
                .run(host.equals(Hosts.DOCKER_HUB) ? DOCKER_HUB_KEY : host);
        if (!outcome.succeeded() && (outcome.output() + outcome.errors()).contains("credentials not found")) {
            return Optional.empty();
        }
        Optional<Json> answer = Json.parse(outcome.output());
        if (!outcome.succeeded() || answer.isEmpty()) {
            // What a helper prints may be the secret itself, so it is not repeated.
            throw Failure.unavailable(
                    name + " gave no credential for " + host + " ("
                            + (outcome.timedOut() ? "no answer in time" : "exit code " + outcome.exitCode()) + ")",
                    "Run `echo " + host + " | " + name + " get` to see why, or log in again.");
        }
        return answer.map(json -> Credential.password(
                        json.get("Username").text(), json.get("Secret").text(), name))
                .filter(found -> !found.secret().isEmpty());
    }

    private static Optional<Json> forHost(Json byRegistry, String host) {
        return Optional.of(byRegistry.get(host))
                .filter(Json::isPresent)
                .or(() -> byRegistry.members().entrySet().stream()
                        .filter(entry -> Hosts.canonical(entry.getKey()).equals(host))
                        .map(Map.Entry::getValue)
                        .findFirst());
    }

    private static Optional<Path> folder(Map<String, String> environment, String variable) {
        return Optional.ofNullable(environment.get(variable))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
