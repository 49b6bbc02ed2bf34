package dev.fpub.app.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.problem.Secrets;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SecretsTest {
    private static final String KEY = "MC4CAQAwBQYDK2VwBCIEIHhunter2Qx1bW9yZS9vZi90aGUva2V5/aGVyZStub3c0";

    @TempDir
    Path folder;

    private Run push(Object... more) {
        return Fpub.PLAIN
                .reading("x")
                .run(Pushes.of(
                        "r.example/demo",
                        "1.0.0",
                        "--format json --layout",
                        folder,
                        "--index",
                        folder.resolve("index.yaml"),
                        Shell.words(more)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--sign-key " + KEY,
                "--sign-key env://" + KEY,
                "--sign-key k.pem --public-key " + KEY,
                "--sign-key k.pem --public-key https://me:hunter2@a.example/k.pub",
                "--password-stdin=hunter2",
                "--username me --password-stdin hunter2",
                "--password=hunter2",
                "-phunter2",
                "--timeout hunter2",
                "--username --sign-key=hunter2"
            })
    void aValueThatMayBeASecretIsNotRepeated(String flags) {
        Run run = push(flags, "--verbose").exits(2);

        assertThat(run.out() + run.err()).doesNotContain("hunter2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--password=hunter2 push", "schema hunter2", "inspect me:p@hunter2@r.example/a"})
    void norIsAMisplacedOne(String command) {
        assertThat(Fpub.fpub(command).exits(2).err()).doesNotContain("hunter2");
    }

    @Test
    void aLoginInAUrlIsNotPublished() {
        String url = "https://me:hunter2@git.example/demo";
        push("--annotation-source", url, "--home", url, "--source", url).ok();

        assertThat(Samples.filesIn(folder).stream().map(Samples::text).collect(joining()))
                .contains("https://git.example/demo")
                .doesNotContain("hunter2");
    }

    @ParameterizedTest
    @CsvSource({
        "https://token@a.example/b,https://a.example/b",
        "https://me:p@ss/word@a.example/b,https://a.example/b",
        "https://me:pa/ss@a.example/b,https://a.example/b",
        "me:pass@a.example/b,a.example/b",
        "ssh://me:pass@a.example/b,ssh://a.example/b",
        "ssh://git@a.example/b,",
        "git@a.example:b/c.git,",
        "mailto:me@a.example,",
        "https://a.example:8080/@me,"
    })
    void onlyALoginIsTakenOut(String given, String published) {
        assertThat(Secrets.withoutLogin(given)).isEqualTo(published == null ? given : published);
    }

    @ParameterizedTest
    @ValueSource(strings = {"\uFEFF pa ss \r\n", "\r\n pa ss \r\n\r\n"})
    void whatAShellAddsAroundAPasswordIsNotPartOfIt(String input) {
        try (ModelRegistry registry = new ModelRegistry()) {
            String login = Certificates.basic("me: pa ss ");
            registry.when(
                    call -> !call.header("Authorization").equals(login),
                    call -> Server.Reply.of(401, "").with("WWW-Authenticate", "Basic realm=a"));

            Fpub.PLAIN
                    .reading(input)
                    .run(Pushes.of(registry.host() + "/demo", "1.0.0", "--username me --password-stdin"))
                    .ok();
        }
    }
}
