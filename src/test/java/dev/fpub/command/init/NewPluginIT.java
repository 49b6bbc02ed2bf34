package dev.fpub.command.init;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Keys;
import dev.fpub.support.Peers;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code init --plugin} and {@code init --sign}, from an empty folder. */
class NewPluginIT {
    @TempDir
    Path folder;

    private Repo empty(String name) {
        return new Repo(Samples.write(folder.resolve(name).resolve(".keep"), "").getParent());
    }

    private static void make(Repo repo) {
        Shell.building(repo.root()).run("make").ok();
    }

    private static Map<String, String> files(Repo repo) {
        return repo.git("ls-files --others --cached")
                .lines()
                .collect(toMap(
                        name -> name,
                        name -> new String(Samples.bytes(repo.root().resolve(name)), ISO_8859_1)));
    }

    @Test
    void itBuildsPassesItsTestsAndIsReleasedAtEachTag() {
        Repo repo = empty("new");
        String base = RealRegistry.open().fresh();
        repo.fpub("init --plugin ssh-log --plain-http --registry", base).ok();
        make(repo);

        repo.fpub("test --coverage").ok().prints("5 cases: 5 passed");
        repo.fpub("fields --check --update README.md").ok();
        assertThat(Shell.building(repo.root())
                        .script("gofmt -l .; go vet ./...")
                        .ok()
                        .out())
                .isEmpty();
        Shell.in(repo.root())
                .run("actionlint .github/workflows/release.yaml .github/workflows/check.yaml")
                .ok();
        for (String tag : List.of("0.1.0", "v0.2.0-rc1", "v0.2.0")) {
            make(repo.commit().tag(tag));
            repo.fpub("push").ok();
        }
        assertThat(RealRegistry.tags(base + "/plugin/ssh-log")).contains("0.1.0", "0.2.0-rc1", "0.2.0", "latest");
        assertThat(repo.git("ls-files")).doesNotContain(".so");
    }

    @Test
    void theRealFalcoAlertsWithTheSnippet() {
        Path falco = Peers.find("falco");
        Repo repo = empty("a ${HOME} b");
        repo.fpub("init --plugin sshlog").ok();
        repo.fpub("snippet falco").exits(2).says("Build the project's plugin");
        make(repo);

        Path configuration = Samples.write(
                folder.resolve("falco.yaml"), repo.fpub("snippet falco").ok().out());

        Shell.in(repo.root())
                .run(falco, "--disable-source syscall -c", configuration)
                .ok()
                .prints("Warning Root logged in | user=root address=192.0.2.7", "Events detected: 1");
    }

    @Test
    void initEndsWithTheSameProjectBeforeAndAfterTheBuild() {
        List<Repo> repos = List.of(empty("before"), empty("after"));
        for (Repo repo : repos) {
            repo.fpub("init --plugin sshlog").ok();
            Shell.in(repo.root()).run("rm -r fpub.yaml .github tests").ok();
        }
        repos.get(0).fpub("init").ok();

        for (Repo repo : repos) {
            make(repo);
            repo.fpub("init").ok();
        }

        assertThat(files(repos.get(0))).containsKey("fpub.yaml").isEqualTo(files(repos.get(1)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
--plugin Ssh           |          | cannot be a plugin's name
--plugin ../up         |          | cannot be a plugin's name
--plugin k8saudit      |          | is taken
--plugin proc          |          | is taken
--plugin func          |          | is taken
--plugin a --name b    |          | takes no --from or --name
--plugin a             | Makefile | Makefile exists
--plugin a             | pkg      | pkg exists
--plugin a             | liba.so  | already has a plugin
--plain-http           |          | fpub init --plugin NAME
""")
    void aRefusalWritesNothing(String flags, String existing, String message) {
        Repo repo = empty("new");
        Optional.ofNullable(existing).ifPresent(file -> repo.write(file, "mine"));
        List<Path> before = Samples.filesIn(repo.root());

        repo.fpub("init", flags).exits(2).says(message);

        assertThat(Samples.filesIn(repo.root())).isEqualTo(before);
    }

    @Test
    void theKeyIsCosignsStaysOutOfGitAndSignsEachRelease() {
        Repo repo = Repo.empty(folder).write("rules/web.yaml", Samples.SYSCALL_RULES);
        String base = RealRegistry.open().fresh();
        repo.fpub("init --name web-rules --plain-http --registry", base).ok();

        Keys.FPUB.run("init --sign -C", folder).ok().says("SIGNING_KEY and COSIGN_PASSWORD");
        Keys.FPUB.run("init --sign -C", folder).ok();
        Keys.FPUB.run("push -C", repo.commit().tag("1.0.0").root()).ok();

        assertThat(repo.git("ls-files")).contains("cosign.pub").doesNotContain("cosign.key");
        assertThat(repo.read(".github/workflows/release.yaml")).contains("sign-key: ${{ secrets.SIGNING_KEY }}");
        assertThat(Keys.cosign("public-key --key", folder.resolve("cosign.key"))
                        .ok()
                        .out())
                .isEqualTo(repo.read("cosign.pub"));
        Keys.cosign("verify --insecure-ignore-tlog --key", folder.resolve("cosign.pub"), base + "/ruleset/web:1.0.0")
                .ok();
        repo.fpub("snippet falcoctl --index-url https://acme.example/index.yaml")
                .ok()
                .prints("as the file cosign.pub", "TUF_MIRROR");

        Keys.FPUB
                .run(
                        "push --sign-key",
                        Keys.key("a"),
                        "-C",
                        repo.write("rules/web.yaml", Samples.SYSCALL_RULES + "# more\n")
                                .commit()
                                .tag("1.0.1")
                                .root())
                .exits(1)
                .says("does not belong to the public key at cosign.pub");
        assertThat(RealRegistry.tags(base + "/ruleset/web")).contains("1.0.0").doesNotContain("1.0.1");

        Shell.in(folder).run("rm cosign.key cosign.pub").ok();
        repo.fpub("init --sign").exits(2).says("signed already");
    }

    @Test
    void rulesThatAreOnlyMacrosGetNoAdviceThatCannotHelp() {
        Repo repo = Repo.empty(folder)
                .write(
                        "rules/a.yaml",
                        "- required_engine_version: 0.31.0\n- {macro: mine, condition: proc.name = a}\n");

        assertThat(repo.fpub("init --registry r.example/a").ok().err()).doesNotContain("once `fpub check` passes");
        repo.fpub("check").ok();
    }
}
