package dev.fpub.registry.credentials;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.fpub.base.files.Content;
import dev.fpub.base.files.Limits;
import dev.fpub.base.files.TextFile;
import dev.fpub.base.problem.Failure;
import dev.fpub.base.problem.Location;
import dev.fpub.base.tasks.Memo;
import dev.fpub.base.tasks.Program;
import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Hosts;
import dev.fpub.registry.oci.Repository;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The logins in Docker's and Podman's files, and behind their credential helpers. */
final class DockerLogins {
    private static final Duration HELPER_LIMIT = Duration.ofSeconds(60);
    private static final String DOCKER_HUB_KEY = "https://index.docker.io/v1/";

    private final Map<String, String> environment;

    /** A helper may ask its user to unlock a store, so it runs once for each host. */
    private final Memo<Question, Optional<Credential>> helpers =
            new Memo<>(question -> askHelper(question.helper, question.host, question.file));

    private record Question(String helper, String host, Path file) {}

    DockerLogins(Map<String, String> environment) {
        this.environment = environment;
    }

    Optional<Credential> find(Repository repository, Optional<Path> named) {
        return named.or(() -> folder("DOCKER_CONFIG")
                        .or(() -> folder("HOME").map(home -> home.resolve(".docker")))
                        .map(folder -> folder.resolve("config.json")))
                .filter(Files::isRegularFile)
                .flatMap(file -> find(repository, file));
    }

    /** Podman, buildah and skopeo keep logins in the same form. */
    Optional<Credential> findPodmans(Repository repository) {
        Optional<Path> configuration =
                folder("XDG_CONFIG_HOME").or(() -> folder("HOME").map(home -> home.resolve(".config")));
        return folder("REGISTRY_AUTH_FILE")
                .map(Stream::of)
                .orElseGet(() -> Stream.concat(folder("XDG_RUNTIME_DIR").stream(), configuration.stream())
                        .map(folder -> folder.resolve("containers/auth.json")))
                .filter(Files::isRegularFile)
                .flatMap(file -> find(repository, file).stream())
                .findFirst();
    }

    private Optional<Credential> find(Repository repository, Path file) {
        String text =
                TextFile.decode(Content.of(file).read(0, Limits.MANIFEST_BYTES)).text();
        Json config = Json.parse(text.isBlank() ? "{}" : text)
                .orElseThrow(() -> Failure.usage(
                        Location.of(file),
                        "the Docker config is not valid JSON",
                        "Fix it, or remove it and log in again."));
        String helper = closest(config.get("credHelpers"), repository)
                .orElse(config.get("credsStore"))
                .text();
        Optional<Credential> helped = helper.isEmpty()
                ? Optional.empty()
                : helpers.get(new Question(helper, Hosts.canonical(repository.host()), file));
        return helped.or(() -> closest(config.get("auths"), repository).flatMap(login -> inline(login, file)));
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

    private Optional<Credential> askHelper(String helper, String host, Path file) {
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

    /** Podman may key a login by a namespace, as in quay.io/team-a. The longest key that holds the repository wins. */
    private static Optional<Json> closest(Json byKey, Repository repository) {
        String host = Hosts.canonical(repository.host());
        return byKey.members().keySet().stream()
                .filter(key ->
                        Hosts.canonical(key).equals(host) && (repository.path() + "/").startsWith(namespace(key)))
                .max(Comparator.<String>comparingInt(key -> namespace(key).length())
                        .thenComparing(host::equals))
                .map(byKey::get);
    }

    /** With a slash at its end, or empty text. Docker's keys may be URLs, whose path is that of the API. */
    private static String namespace(String key) {
        String path = key.contains("://")
                ? ""
                : key.strip().replaceFirst("^[^/]*/?", "").replaceFirst("/$", "");
        return path.matches("|v[12]") ? "" : path + "/";
    }

    private Optional<Path> folder(String variable) {
        return Optional.ofNullable(environment.get(variable))
                .filter(value -> !value.isEmpty())
                .map(Path::of);
    }
}
