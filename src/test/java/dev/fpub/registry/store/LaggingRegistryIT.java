package dev.fpub.registry.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server.Call;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Registries that answer late, or wrongly, as their vendors and users report. */
class LaggingRegistryIT {
    private final ModelRegistry registry = new ModelRegistry();
    private final String repository = registry.host() + "/demo";

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        registry.close();
    }

    private Run signedPush(String version, Object... more) {
        return Pushes.push(repository, version, "--sign-key", Keys.key("p256"), Shell.words(more));
    }

    private void failOnce(Predicate<Call> matches, Reply reply) {
        AtomicInteger left = new AtomicInteger(reply.status() == 403 ? 2 : 1);
        registry.when(call -> matches.test(call) && left.getAndDecrement() > 0, call -> reply);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1.0.0"})
    void whatAFloatingTagPointsAtCountsThoughTheListingLacksIt(String listed) {
        Shell.words(listed).forEach(version -> Pushes.push(repository, version).ok());
        registry.lag();
        Pushes.push(repository, "2.0.0").ok();
        registry.replicate();

        Pushes.push(repository, "1.5.0").ok().says("held: 2.0.0");
        Pushes.push(repository, "2.0.0", "-r other:1").exits(1).says("already published with other content");
        registry.replicate();
        Fpub.fpub("tags --plain-http --repair", repository).ok();
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("2.0.0");
    }

    @ParameterizedTest
    @ValueSource(strings = {"short", "garbled", "missing"})
    void aDamagedConfigBehindLatestStopsThePush(String damage) {
        Pushes.push(repository + ":latest", "2.0.0").ok();
        Map<String, String> before = registry.tags();
        registry.when(
                call -> call.is("GET", "/blobs/"),
                call -> Reply.of(
                        damage.equals("missing") ? 404 : 200, damage.equals("short") ? "{\"name\"" : "x".repeat(200)));

        Pushes.push(repository, "1.5.0").exits(3).says("which version latest is on", "--force");
        assertThat(registry.tags()).isEqualTo(before);
        Fpub.fpub("tags --plain-http", repository).ok();
        Pushes.push(repository, "2.0.1", "--force").ok();
    }

    @Test
    void aYankThatTheListingLacksStillHolds() {
        Stream.of("1.2.0", "1.3.0", "1.4.0")
                .forEach(version -> Pushes.push(repository, version).ok());
        registry.lag();
        for (String job : List.of("--yank 1.3.0", "--yank 1.4.0", "--repair")) {
            Fpub.fpub("tags --plain-http", repository, job).ok();
            registry.replicate();
        }
        Pushes.push(repository, "1.4.0").ok().says("1.4.0 is yanked");
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("1.2.0");

        Pushes.push(repository, "1.2.1").ok();
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("1.2.1");
    }

    @Test
    void signingWaitsForAManifestToShow() {
        Map<String, AtomicInteger> hidden = new ConcurrentHashMap<>();
        registry.when(call -> call.path().contains("/manifests/"), call -> {
            if (call.writes()) {
                hidden.put(call.path(), new AtomicInteger(3));
            }
            return !call.writes()
                            && hidden.getOrDefault(call.path(), new AtomicInteger())
                                            .getAndDecrement()
                                    > 0
                    ? Reply.of(404, "")
                    : registry.act(call);
        });

        signedPush("1.0.0").ok();
        assertThat(registry.takeCalls())
                .filteredOn(call -> call.is("PUT", ".sig"))
                .hasSize(1);
    }

    @ParameterizedTest
    @CsvSource({
        "PUT,/manifests/,400,MANIFEST_BLOB_UNKNOWN,blob unknown",
        "PUT,/uploads/,404,BLOB_UPLOAD_UNKNOWN,upload unknown",
        "PUT,/uploads/,403,DENIED,You have exceeded a secondary rate limit",
        "GET,/tags/,403,DENIED,You have exceeded a secondary rate limit",
        "GET,/referrers/,429,TOOMANYREQUESTS,wait"
    })
    void aPassingRefusalIsRetried(String method, String path, int status, String code, String message) {
        failOnce(call -> call.is(method, path), Reply.error(status, code, message));
        signedPush("1.0.0").ok();

        registry.when(call -> call.is(method, path), call -> Reply.error(status, code, message));
        signedPush("1.0.1", "--retries 0").exits(3).says("later");
    }

    @Test
    void aBlobThatTheRegistryLostIsUploadedAgain() {
        failOnce(call -> call.is("PUT", "/uploads/"), Reply.of(201, ""));

        Pushes.push(repository, "1.0.0", "--retries 0").ok();
    }

    @Test
    void referrersThatRedirectToALimitedPageAreTakenAsAbsent() {
        registry.when(
                call -> call.path().matches(".*/(referrers/.*|page)"),
                call -> call.path().endsWith("/page")
                        ? Reply.of(429, "")
                        : Reply.of(303, "").with("Location", "/page"));

        String digest = signedPush("1.0.0", "--retries 1").ok().digest();
        assertThat(registry.tagsOf("demo")).contains(digest.replace(':', '-'));
    }

    @Test
    void aRefusedFallbackIndexHasAWayOut() {
        registry.when(
                call -> call.writes() && call.path().matches(".*/sha256-\\w+"),
                call -> Reply.error(400, "MANIFEST_INVALID", "invalid"));

        signedPush("1.0.0").exits(3).says("--sign-format tag");
        assertThat(registry.tagsOf("demo")).doesNotContain("latest");
        Keys.cosignVerify(
                        "p256",
                        repository + "@"
                                + signedPush("1.0.0", "--sign-format tag").ok().digest())
                .ok();
    }

    @Test
    void theScopeThatAChallengeNamesIsAskedForAndNothingOutsideTheRepository() {
        registry.answerWith(call -> {
            if (call.path().equals("/token")) {
                return Reply.of(
                        200,
                        new JsonObject().put("token", call.parameter("scope")).toString());
            }
            String action = call.path().endsWith("/tags/list") ? "metadata_read" : "pull";
            return call.header("Authorization").contains(action)
                    ? registry.act(call)
                    : Reply.of(401, "")
                            .with(
                                    "WWW-Authenticate",
                                    "Bearer realm=\"" + registry.url("/token")
                                            + "\",scope=\"repository:other:x repository:demo:" + action + "\"");
        });

        signedPush("1.0.0").ok();
        assertThat(registry.takeCalls())
                .allMatch(call -> call.path().startsWith("/v2/demo/")
                        || call.parameter("scope").matches("repository:demo:(pull,push|metadata_read)"));
    }

    @Test
    void aDeniedListingNamesThePermission() {
        registry.when(call -> call.is("GET", "/tags/"), call -> Reply.error(403, "DENIED", "not authorized"));

        Pushes.push(repository, "1.0.0").exits(3).says("ecr:ListImages");
    }

    @ParameterizedTest
    @CsvSource({
        "REGISTRY_AUTH_FILE,a.json,a.json",
        "XDG_RUNTIME_DIR,'',containers/auth.json",
        "HOME,'',.config/containers/auth.json"
    })
    void podmansLoginsAreRead(String variable, String value, String file) {
        String login = Certificates.basic("me:mine");
        Samples.write(
                folder.resolve(file),
                "{\"auths\":{\"" + registry.host() + "\":{\"auth\":\"" + login.substring("Basic ".length()) + "\"}}}");
        registry.when(
                call -> !call.header("Authorization").equals(login),
                call -> Reply.of(401, "").with("WWW-Authenticate", "Basic realm=a"));

        Fpub.PLAIN
                .with(variable, folder.resolve(value))
                .run(Pushes.of(repository, "1.0.0"))
                .ok();
    }

    @Test
    void aSignedPushTakesNoMoreRequestsForMoreVersionsOnceTheIndexDemandsIt() {
        List<Integer> requests = new ArrayList<>();
        for (int versions : List.of(5, 500)) {
            String name = "r" + versions;
            List<String> signed = Shell.words(
                    "--sign-key",
                    Keys.key("p256"),
                    "--public-key",
                    Keys.publicUrl("p256"),
                    "--index",
                    folder.resolve("index.yaml"));
            String digest = Pushes.push(registry.host() + "/" + name, "1.0.0", signed)
                    .ok()
                    .digest();
            IntStream.range(1, versions).forEach(i -> registry.setTag(name, "0." + i + ".0", digest));
            registry.takeCalls();
            Pushes.push(registry.host() + "/" + name, "1.0.1", signed).ok();
            requests.add(registry.takeCalls().size());
        }
        assertThat(requests.get(1)).isEqualTo(requests.get(0));
    }
}
