package dev.fpub.registry.store;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.JsonObject;
import dev.fpub.registry.http.Request;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.registry.oci.Manifest;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Server.Call;
import dev.fpub.support.Server.Reply;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Models of what hosted registries do. Their names reach the model through HTTP_PROXY, which is loopback. */
class HostedRegistriesIT {
    private final ModelRegistry registry = new ModelRegistry();
    private final Server elsewhere = new Server(registry::act);
    private final String repository = registry.host() + "/demo";
    private final Fpub proxied = Fpub.PLAIN.with("HTTP_PROXY", registry.url(""));
    private final Fpub loggedIn = proxied.with("FPUB_USERNAME", "me").with("FPUB_PASSWORD", "hunter2");

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        registry.close();
        elsewhere.close();
    }

    private void withPassword(Function<Call, Reply> behaviour) {
        registry.answerWith(call -> call.header("Authorization").equals(Certificates.basic("me:hunter2"))
                ? behaviour.apply(call)
                : Reply.of(401, "").with("WWW-Authenticate", "Basic realm=\"r\""));
    }

    /** Tokens for GITHUB_TOKEN alone, and 403 for a package that has nothing in it yet. */
    private void likeGhcr(boolean mayWrite, boolean isPublic) {
        AtomicBoolean exists = new AtomicBoolean();
        registry.answerWith(call -> {
            if (call.path().equals("/token")) {
                boolean known = call.header("Authorization").equals(Certificates.basic("octo:ghs_secret"));
                boolean allowed = known ? mayWrite || !call.parameter("scope").contains("push") : isPublic;
                return allowed
                        ? Reply.of(200, "{\"token\":\"djE6\"}")
                        : Reply.error(403, "DENIED", "permission_denied: write_package");
            }
            if (!call.header("Authorization").equals("Bearer djE6")) {
                return Reply.of(401, "")
                        .with(
                                "WWW-Authenticate",
                                "Bearer realm=\"http://ghcr.io/token\",service=\"ghcr.io\",scope=\"repository:user/image:pull\"");
            }
            exists.compareAndSet(false, call.method().equals("PUT"));
            return exists.get() || call.writes() ? registry.act(call) : Reply.error(403, "DENIED", "denied");
        });
    }

    private Run pushToGhcr(String version, Object... more) {
        return proxied.with("GITHUB_TOKEN", "ghs_secret")
                .with("GITHUB_ACTOR", "octo")
                .run(Pushes.of("ghcr.io/acme/demo", version, more));
    }

    @Test
    void ghcrsFirstPackageIsNewOnlyOncePushAccessIsProvenAndIsPrivate() {
        likeGhcr(true, false);
        pushToGhcr("1.0.0", "--dry-run").exits(3).says("--layout");
        pushToGhcr("1.0.0").ok().says("package-private", "Change visibility");
        assertThat(pushToGhcr("1.0.1").ok().err()).doesNotContain("package-private");
        assertThat(registry.takeCalls()).noneMatch(call -> call.method().equals("PATCH"));
    }

    @Test
    void aPublicPackageGetsNoWarning() {
        likeGhcr(true, true);
        assertThat(pushToGhcr("1.0.0").ok().err()).doesNotContain("warning");
    }

    @Test
    void ghcrsRefusalNamesThePermission() {
        likeGhcr(false, false);
        pushToGhcr("1.0.0")
                .exits(3)
                .says("from GITHUB_TOKEN", "DENIED: permission_denied: write_package", "packages: write");
    }

    @Test
    void aDeniedWriteIsQuotedThoughOrasJavaDropsItsBody() {
        registry.when(
                Call::writes,
                call -> Reply.error(403, "DENIED", "installation not allowed to Write organization package"));
        Pushes.push(repository, "1.0.0").exits(3).says("installation not allowed to Write", "packages: write");
    }

    @Test
    void ghcrsDescriptionLimitIsKept() {
        Repo.guide(folder, "1.0.0")
                .tag("1.0.0")
                .fpub("push --plain-http --registry", registry.host(), "--description", "é".repeat(600))
                .ok();
        assertThat(registry.document("plugin/demo", registry.tags().get("plugin/demo:latest"))
                        .get("annotations")
                        .get(Annotations.DESCRIPTION)
                        .text())
                .hasSize(512);
    }

    @ParameterizedTest
    @ValueSource(ints = {401, 403, 500, 200})
    void stopsWhenTagsCannotBeListed(int status) {
        registry.when(call -> call.is("GET", "tags/list"), call -> Reply.of(status, "<html><h1>Sorry</h1></html>"));
        Pushes.push(repository, "1.0.0", "--retries 0").exits(3);
        assertThat(registry.tags()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "</v2/demo/tags/list?page=NEXT>; rel=\"next\"",
                "<?page=NEXT>;rel=next",
                "<a>; rel=prev, <ORIGIN/v2/demo/tags/list?page=NEXT>; title=\"a,b\"; rel=\"next\""
            })
    void readsEveryPageOfTags(String link) {
        List<String> tags = Stream.concat(
                        IntStream.range(0, 230).mapToObj(i -> "sha256-" + i + ".sig"),
                        Stream.of("main", "0.5", "9.0.0"))
                .toList();
        registry.when(call -> call.is("GET", "tags/list"), call -> {
            int page = Integer.parseInt("0" + call.parameter("page"));
            Reply reply = ModelRegistry.listing(
                    call.parameter("n").equals("0")
                            ? List.of()
                            : tags.stream().skip(page * 50L).limit(50).toList());
            return page == 4
                    ? reply
                    : reply.with(
                            "Link",
                            link.replace("NEXT", String.valueOf(page + 1)).replace("ORIGIN", registry.url("")));
        });
        Pushes.push(repository, "1.0.0").ok().says("latest  held: 9.0.0");
    }

    @Test
    void nullTagsAreNoTagsAndALostPageIsAnError() {
        registry.when(call -> call.is("GET", "tags/list"), call -> Reply.of(200, "{\"tags\": null}"));
        Pushes.push(repository, "1.0.0").ok();
        registry.when(
                call -> call.is("GET", "tags/list"),
                call -> call.parameter("last").isEmpty()
                        ? ModelRegistry.listing(List.of("a")).with("Link", "<?last=a>; rel=next")
                        : Reply.of(404, ""));
        Pushes.push(repository, "0.9.0").exits(3);
    }

    @Test
    void noCredentialFollowsARedirectALocationOrALinkToAnotherOrigin() {
        withPassword(call -> {
            if (call.is("POST", "uploads")) {
                // Google's Location has no query.
                return Reply.of(202, "").with("Location", elsewhere.url("/v2/demo/blobs/uploads/1"));
            }
            if (call.is("GET", "tags/list")) {
                return ModelRegistry.listing(List.of())
                        .with(
                                "Link",
                                registry.tags().isEmpty() ? "" : "<" + elsewhere.url(call.path()) + ">; rel=next");
            }
            boolean moved = call.is("GET", "blobs/") || call.is("PUT", "manifests/latest");
            return moved
                    ? Reply.of(307, "").with("Location", elsewhere.url(call.path() + "?X-Amz-Signature=signed"))
                    : registry.act(call);
        });
        Run push = loggedIn.run(Pushes.of(repository, "1.0.0", "-v")).ok();
        Run pull =
                loggedIn.run("pull -v --plain-http", repository, "-o", folder).ok();
        assertThat(push.err() + pull.err()).doesNotContain("signed");
        assertThat(elsewhere.takeCalls())
                .allMatch(call -> call.header("Authorization").isEmpty())
                .extracting(call -> call.method() + " " + call.path().split("/")[3])
                .contains("PUT blobs", "PUT manifests", "GET tags", "GET blobs");
    }

    @Test
    void aChallengeFromAnotherOriginIsNotAnswered() {
        withPassword(call -> Reply.of(302, "").with("Location", elsewhere.url(call.path())));
        elsewhere.answerWith(
                call -> Reply.of(401, "").with("WWW-Authenticate", "Bearer realm=\"" + elsewhere.url("/token") + "\""));
        loggedIn.run("inspect --plain-http", repository).exits(3);
        assertThat(elsewhere.takeCalls())
                .singleElement()
                .matches(call -> call.header("Authorization").isEmpty());
    }

    @ParameterizedTest
    @ValueSource(ints = {301, 307, 308})
    void followsARelativeRedirectOfAWriteButNotALoop(int status) {
        registry.when(
                call -> call.writes() && call.parameter("moved").isEmpty(),
                call -> Reply.of(status, "").with("Location", Request.withQuery(call.uri(), Map.of("moved", "yes"))));
        Pushes.push(repository, "1.0.0").ok();
        assertThat(registry.tagsOf("demo")).hasSize(4);
        registry.when(Call::writes, call -> Reply.of(status, "").with("Location", call.path()));
        Pushes.push(repository, "2.0.0").exits(3).says("redirected more than 10 times");
    }

    @Test
    void renewsATokenThatExpiresInMidRun() {
        AtomicInteger generation = new AtomicInteger();
        Set<String> stages = ConcurrentHashMap.newKeySet();
        registry.answerWith(call -> {
            if (call.path().equals("/token")) {
                return Reply.of(200, "{\"token\":\"t" + generation.get() + "\"}");
            }
            if (call.method().equals("PUT") && stages.add(call.path().split("/")[3])) {
                generation.incrementAndGet();
            }
            return call.header("Authorization").equals("Bearer t" + generation.get())
                    ? registry.act(call)
                    : Reply.of(401, "").with("WWW-Authenticate", "Bearer realm=\"" + registry.url("/token") + "\"");
        });
        loggedIn.run(Pushes.of(repository, "1.0.0")).ok();
        assertThat(generation).hasValue(2);
    }

    @Test
    void dockerHubHasItsOwnApiHostAndTwoSegments() {
        withPassword(call -> call.uri().getHost().equals("registry-1.docker.io")
                        && call.path().matches("/v2/\\w+/\\w+/(tags|blobs|manifests).*")
                ? registry.act(call)
                : Reply.error(401, "UNAUTHORIZED", "authentication required"));
        Samples.write(
                folder.resolve("config.json"),
                "{\"auths\":{\"https://index.docker.io/v1/\":{\"username\":\"me\",\"password\":\"hunter2\"}}}");
        proxied.with("DOCKER_CONFIG", folder)
                .run(Pushes.of("docker.io/acme/demo", "1.0.0"))
                .ok();
        loggedIn.run(Pushes.of("docker.io/acme/ruleset/demo", "1.0.0"))
                .exits(3)
                .says("authentication required", "only two path segments");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "POST | uploads | 404 | NAME_UNKNOWN | The repository does not exist | aws ecr create-repository --repository-name demo",
                "PUT | latest | 400 | TAG_INVALID | cannot be overwritten because the repository is immutable | Exempt latest",
                "PUT | latest | 412 | PRECONDITION | not allowed | Exempt latest",
                "PUT | manifests | 400 | MANIFEST_INVALID | unknown media type | GitLab does from 16.3",
                "POST | uploads | 400 | NAME_INVALID | invalid repository name | two segments below the project"
            })
    void eachRefusalHasTheRegistrysWordsAndTheFix(
            String method, String path, int status, String code, String words, String fix) {
        registry.when(call -> call.is(method, path), call -> Reply.error(status, code, words));
        Pushes.push(repository, "1.0.0").exits(3).says(code + ": " + words, fix);
    }

    @Test
    void anHtmlErrorIsQuotedAsText() {
        registry.when(
                Call::writes, call -> Reply.of(400, "<html><title>Bad</title>\n<p>Quota \u001b[2Jexceeded</p></html>"));
        Pushes.push(repository, "1.0.0").exits(3).says("400: Bad Quota \\u001b[2Jexceeded");
    }

    @Test
    void anImmutableTagIsWrittenOnceEvenWhenItsAnswerIsLost() {
        registry.when(
                call -> call.is("PUT", "manifests/1.0.0"),
                call -> registry.tagsOf("demo").contains("1.0.0")
                        ? Reply.error(412, "PRECONDITION", "immutable")
                        : Reply.of(registry.act(call).status() + 301, ""));
        Pushes.push(repository, "1.0.0").ok();
        registry.takeCalls();
        Pushes.push(repository, "1.0.0").ok();
        assertThat(registry.takeCalls()).isNotEmpty().noneMatch(Call::writes);
    }

    @Test
    void writesInOrderThroughOrasJavaAndKeepsTheUploadsQuery() {
        Repo.guide(folder, "1.0.0")
                .tag("1.0.0")
                .fpub("push --plain-http --registry", registry.host())
                .ok();
        List<Call> calls = registry.takeCalls();
        List<Call> puts =
                calls.stream().filter(call -> call.method().equals("PUT")).toList();
        assertThat(puts)
                .isNotEmpty()
                .allMatch(call ->
                        call.header("User-agent").toLowerCase(Locale.ROOT).contains("oras"));
        assertThat(puts)
                .filteredOn(call -> call.is("PUT", "uploads"))
                .hasSize(4)
                .allMatch(call -> call.parameter("_state").equals("abc"));
        assertThat(puts.stream()
                        .map(call -> call.path().matches(".*(uploads|sha256).*")
                                ? "c"
                                : call.path().endsWith("1.0.0") ? "e" : "f")
                        .collect(joining()))
                .isEqualTo("ccccccceeffffff");
        assertThat(calls)
                .filteredOn(call -> call.is("GET", "manifests"))
                .isNotEmpty()
                .allSatisfy(call -> assertThat(call.header("Accept"))
                        .contains(Manifest.INDEX, Manifest.IMAGE, "manifest.list.v2", "manifest.v2"));
    }

    @Test
    void aRerunWritesOnlyWhatIsMissing() {
        Pushes.push(repository, "1.0.0", "-t 1.0.0").ok();
        registry.lose(
                "demo",
                registry.document("demo", registry.tags().get("demo:1.0.0"))
                        .get("layers")
                        .items()
                        .get(0)
                        .get("digest")
                        .text());
        registry.takeCalls();
        Pushes.push(repository, "1.0.0").ok();
        assertThat(registry.takeCalls().stream()
                        .filter(call -> call.method().equals("PUT"))
                        .map(call -> call.path().replaceAll("/v2/demo/|/uploads.*", "")))
                .containsExactlyInAnyOrder("blobs", "manifests/1.0", "manifests/1", "manifests/latest");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            403 | DENIED  | the tag cannot be updated due to immutability settings
            403 | DENIED  | requested access to the resource is denied
            400 | UNKNOWN | Repository does not allow updating assets
            """)
    void anImmutableTagGetsNoAdviceAboutLogins(int status, String code, String message) {
        Pushes.push(repository, "1.0.0").ok();
        registry.when(call -> call.is("PUT", "manifests/latest"), call -> Reply.error(status, code, message));
        assertThat(Pushes.push(repository, "1.0.1")
                        .exits(3)
                        .says("keeps this tag immutable")
                        .err())
                .doesNotContain("account", "Log in");
    }

    @Test
    void aFullPageWithNoLinkDoesNotEndTheListing() {
        String digest = Pushes.push(repository, "9.0.0", "--tag 9.0.0").ok().digest();
        IntStream.range(0, 1000).forEach(i -> registry.setTag("demo", "0.0.0-snapshot.g" + i, digest));
        registry.when(call -> call.is("GET", "tags/list"), call -> {
            List<String> page = registry.tagsOf("demo").stream()
                    .sorted()
                    .filter(tag -> tag.compareTo(call.parameter("last")) > 0)
                    .limit(1000)
                    .toList();
            return Reply.of(200, new JsonObject().put("tags", page).toString());
        });
        Pushes.push(repository, "1.0.0").ok().says("held: 9.0.0 is published");
    }
}
