package dev.fpub.publishing.git;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IndexCommitIT {
    @TempDir
    Path folder;

    private Repo origin;
    private Repo seed;

    @BeforeEach
    void makeOrigin() {
        seed = Repo.empty(folder.resolve("seed"))
                .write("README.md", "hello")
                .write("index.yaml", "# ours\n" + Samples.entry("kept", "asset", "r.example/kept"))
                .commit()
                .tag("1.0.0");
        seed.git("branch -m trunk");
        seed.write("later.txt", "after the tag").commit().git("clone -q --bare . ../origin.git");
        origin = new Repo(folder.resolve("origin.git"));
    }

    /** As a workflow has it: shallow and detached at the tag, with an entry that a push has just written. */
    private Repo checkoutWith(String entry) {
        seed.git("clone -q --depth 1 --branch 1.0.0", Shell.word(origin.root().toUri()), folder.resolve(entry));
        Repo clone = new Repo(folder.resolve(entry));
        clone.fpub(Pushes.of("r.example/" + entry, "1.0.0", "--layout ../out --index index.yaml"))
                .ok();
        return clone;
    }

    private static Fpub withGit(boolean installed) {
        return installed ? Fpub.PLAIN : Fpub.PLAIN.with("PATH", "");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void commitsOnlyTheIndexToTheRemotesOwnBranchAndOnlyOnce(boolean gitInstalled) {
        Repo clone = checkoutWith("new").write("README.md", "staged");
        clone.git("add README.md");
        String before = clone.git("status --porcelain --branch") + clone.git("rev-parse HEAD");
        String tip = origin.git("rev-parse trunk");

        withGit(gitInstalled).run("index --commit --push -C", clone.root()).ok().says("pushed");
        withGit(gitInstalled).run("index --commit --push -C", clone.root()).ok().says("trunk is current");
        assertThat(origin.git("rev-parse trunk~1")).isEqualTo(tip);
        assertThat(origin.git("diff --name-only trunk~1 trunk")).isEqualTo("index.yaml");
        assertThat(origin.git("show trunk:index.yaml"))
                .isEqualTo(clone.read("index.yaml").strip());
        assertThat(clone.git("status --porcelain --branch") + clone.git("rev-parse HEAD"))
                .isEqualTo(before);
        origin.git("fsck --strict");
    }

    @ParameterizedTest
    @ValueSource(strings = {"trunk", "gh-pages"})
    void racingRunsAllLand(String branch) {
        // Holds each push until all have started, so that all but one must lose.
        Samples.write(
                origin.root().resolve("hooks/pre-receive"),
                "#!/bin/sh\ntouch arrived.$$\nfor i in $(seq 600); do [ $(ls arrived.* | wc -l) -lt 3 ] || break; sleep 0.1; done\n");
        Shell.in(origin.root()).run("chmod +x hooks/pre-receive").ok();
        List<Run> runs = Parallel.map(
                Stream.of("a", "b", "c").map(this::checkoutWith).toList(),
                (Repo clone) ->
                        clone.fpub("index --commit --push --branch", branch).ok());

        assertThat(runs).filteredOn(run -> run.err().contains("has moved")).hasSize(2);
        assertThat(origin.git("show", branch + ":index.yaml"))
                .containsSubsequence("# ours", "name: a", "name: b", "name: c", "name: kept");
        assertThat(origin.git("ls-tree --name-only", branch).contains("README.md"))
                .isEqualTo(branch.equals("trunk"));
    }

    @Test
    void anOldTagDoesNotUndoWhatTheBranchHasGained() {
        seed.write(
                        "index.yaml",
                        Samples.entry("kept", "asset", "r.example/moved")
                                + Samples.entry("new", "rulesfile", "r.example/new") + "  description: By hand\n")
                .commit()
                .git("push -q ../origin.git trunk");
        Repo clone = checkoutWith("new");
        clone.write(
                        "index.yaml",
                        clone.read("index.yaml")
                                + "  description: Derived\n  signature: {cosign: {key: k, ignore-tlog: true}}\n")
                .fpub("index --commit --push")
                .ok();
        assertThat(origin.git("show trunk:index.yaml"))
                .contains("repository: moved", "By hand", "ignore-tlog: true")
                .doesNotContain("Derived");
    }

    private Repo cloneOf(Object... flags) {
        seed.git("clone -q", Shell.words(flags), Shell.word(origin.root().toUri()), folder.resolve("clone"));
        return new Repo(folder.resolve("clone"));
    }

    private void changeOrigin(String index) {
        seed.write("index.yaml", index).commit().git("push -q ../origin.git trunk");
    }

    @ParameterizedTest
    @CsvSource({"uncommitted,still", "committed,still", "uncommitted,moved", "committed,moved"})
    void handEditsReachTheBranch(String edits, String branch) {
        String two = seed.read("index.yaml") + "  home: https://a.example\n"
                + Samples.entry("old", "asset", "r.example/old");
        changeOrigin(two);
        Repo clone = cloneOf()
                .write(
                        "index.yaml",
                        seed.read("index.yaml")
                                .replace("  home: https://a.example\n", "  # mine\n")
                                .replaceFirst("(?s)- name: old.*", ""));
        if (edits.equals("committed")) {
            clone.fpub("index --commit").ok();
        }
        if (branch.equals("moved")) {
            changeOrigin(two + Samples.entry("theirs", "asset", "r.example/theirs"));
        }

        clone.fpub("index --commit --push").ok().says("pushed");
        assertThat(origin.git("show trunk:index.yaml"))
                .contains("# ours", "# mine", branch.equals("moved") ? "theirs" : "kept")
                .doesNotContain("old", "home");
        clone.fpub("index --commit --push").ok().says("is current");
    }

    @Test
    void commentsThatCannotBothBeKeptAreAConflict() {
        Repo clone = cloneOf().write("index.yaml", seed.read("index.yaml").replace("# ours", "# mine"));
        changeOrigin(seed.read("index.yaml").replace("# ours", "# theirs"));

        clone.fpub("index --commit --push").exits(1).says("conflict", "# mine");
        assertThat(origin.git("show trunk:index.yaml")).contains("# theirs");
    }

    @Test
    void aRemovalThatIsCommittedHereReachesABranchThatOnlyPublishes() {
        Repo clone = cloneOf();
        clone.fpub("index --commit --push --branch gh-pages").ok();

        clone.write("index.yaml", "[]\n")
                .commit()
                .fpub("index --commit --push --branch gh-pages")
                .ok();
        assertThat(origin.git("show gh-pages:index.yaml")).isEqualTo("[]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"blob:none", "tree:0"})
    void aPartialCloneFetchesWhatItLacks(String filter) {
        origin.git("config uploadpack.allowFilter true");
        Repo clone = cloneOf("--filter=" + filter)
                .write("index.yaml", seed.read("index.yaml") + Samples.entry("mine", "asset", "r.example/mine"));
        changeOrigin(Samples.entry("first", "asset", "r.example/first") + seed.read("index.yaml"));

        clone.fpub("index --commit --push").ok();
        assertThat(origin.git("show trunk:index.yaml")).contains("first", "kept", "mine");
    }

    @Test
    void aLeftOverLockIsNamedBeforeTheBranchMoves() {
        String head = seed.write(".git/index.lock", "").git("rev-parse HEAD");

        seed.fpub("index --remove kept --commit").exits(3).says("index.lock exists", "remove the file");
        assertThat(seed.git("rev-parse HEAD")).isEqualTo(head);
    }

    @ParameterizedTest
    @ValueSource(strings = {"seed", "origin.git"})
    void aWorktreeCommitsToItsOwnBranch(String main) {
        new Repo(folder.resolve(main)).git("worktree add -q -b side ../side");
        Repo side = new Repo(folder.resolve("side"));
        if (main.equals("seed")) {
            side.fpub("index --remove kept --commit --branch trunk").exits(1).says("checked out in another worktree");
            seed.git("remote add origin", origin.root());
        } else {
            side.git("remote set-url origin", origin.root());
        }

        side.fpub("index --remove kept --commit").ok();
        assertThat(side.git("status --porcelain") + seed.git("status --porcelain"))
                .isEmpty();
        assertThat(side.git("log -1 --format=%s")).isEqualTo("Update index.yaml");
        side.fpub("index --commit --push").ok().says("pushed");
    }

    @Test
    void aConditionalIncludeIsFollowedOrNamed() {
        Path included = Samples.write(
                folder.resolve("included"),
                "[remote \"origin\"]\nurl = " + origin.root() + "\n[user]\nname = Included\n");
        seed.git("config includeIf.onbranch:trunk.path", included);

        withGit(false)
                .run("index --remove kept --commit --push -C", seed.root())
                .exits(2)
                .says("includeIf");
        seed.fpub("index --remove kept --commit --push").ok();
        assertThat(origin.git("log -1 --format=%an trunk")).isEqualTo("Included");
    }

    @Test
    void aConfigWithCrlfWorksOrIsNamed() {
        String config = seed.read(".git/config");
        seed.write(".git/config", config.replace("\n", "\r\n"))
                .fpub("index --remove kept --commit")
                .ok();

        seed.write(".git/config", (config + "[core]\n\tignorecase\n").replace("\n", "\r\n"))
                .fpub("index --commit")
                .exits(3)
                .says("CRLF", "config");
    }

    @Test
    void aLocalCommitLeavesACleanStatus() {
        seed.write("README.md", "edited").fpub("index --remove kept --commit").ok();
        assertThat(seed.git("status --porcelain")).isEqualTo("M README.md");
        assertThat(seed.git("show HEAD:index.yaml")).isEqualTo("# ours\n[]");
    }

    @Test
    void aRejectedPushIsQuoted() {
        Samples.write(origin.root().resolve("hooks/pre-receive"), "#!/bin/sh\necho protected branch >&2; exit 1\n");
        Shell.in(origin.root()).run("chmod +x hooks/pre-receive").ok();
        checkoutWith("new")
                .fpub("index --commit --push")
                .exits(3)
                .says("protected branch", "was not updated", "index-branch", "`token`", "pull request");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void usesGitHubTokenForTheWorkflowsOwnServerAlone(boolean gitInstalled) {
        try (Server server = new Server(call -> serveGit(call, "x-access-token:ghs_secret"))) {
            Repo clone = checkoutWith("new");
            clone.git("remote set-url origin", server.url("/origin.git"));
            clone.git("config credential.helper", Shell.word("store --file " + folder.resolve("stored")));
            Fpub workflow =
                    withGit(gitInstalled).with("GITHUB_TOKEN", "ghs_secret").with("GIT_TERMINAL_PROMPT", 0);

            workflow.run("index --commit --push -C", clone.root()).exits(3);
            assertThat(server.takeCalls())
                    .isNotEmpty()
                    .allMatch(call -> call.header("Authorization").isEmpty());
            workflow.with("GITHUB_SERVER_URL", server.url(""))
                    .run("index --commit --push -C", clone.root())
                    .ok();
            assertThat(origin.git("show trunk:index.yaml")).contains("name: new");
            assertThat(folder.resolve("stored")).doesNotExist();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTokenInputWinsOverTheJobsTokenAndCheckoutsHeader(boolean gitInstalled) {
        try (Server server = new Server(call -> serveGit(call, "x-access-token:chosen"))) {
            Repo clone = checkoutWith("new");
            clone.git("remote set-url origin", server.url("/origin.git"));
            clone.git(
                    "config http." + server.url("/") + ".extraheader",
                    Shell.word("AUTHORIZATION: " + Certificates.basic("x-access-token:job")));
            Fpub job = withGit(gitInstalled)
                    .with("GIT_TERMINAL_PROMPT", 0)
                    .with("GITHUB_SERVER_URL", server.url(""))
                    .with("GITHUB_TOKEN", "job")
                    .with("FPUB_DEFAULT_TOKEN", "job")
                    .with("FPUB_INPUT_COMMAND", "index")
                    .with("FPUB_INPUT_ARGS", "--commit\n--push\n-C\n" + clone.root());

            job.with("FPUB_INPUT_TOKEN", "job").run("github-action").exits(3);
            job.with("FPUB_INPUT_TOKEN", "chosen").run("github-action").ok();
            assertThat(origin.git("show trunk:index.yaml")).contains("name: new");
        }
    }

    @Test
    void usesTheMaintainersCredentialHelper() {
        try (Server server = new Server(call -> serveGit(call, "me:mine"))) {
            Repo clone = checkoutWith("new");
            clone.git("remote set-url origin", server.url("/origin.git"));
            clone.git("config credential.helper", Shell.word("!f() { echo username=me; echo password=mine; }; f"));
            clone.fpub("index --commit --push").ok();
            assertThat(origin.git("show trunk:index.yaml")).contains("name: new");
        }
    }

    /** Git's own HTTP backend, behind a password. */
    private Server.Reply serveGit(Server.Call call, String login) {
        if (!call.header("Authorization").equals(Certificates.basic(login))) {
            return Server.Reply.of(401, "").with("WWW-Authenticate", "Basic realm=\"git\"");
        }
        Path exchange = Samples.write(folder.resolve(UUID.randomUUID() + "/in"), call.body())
                .getParent();
        Shell.in(exchange)
                .with("GIT_PROJECT_ROOT", folder)
                .with("GIT_HTTP_EXPORT_ALL", 1)
                .with("REMOTE_USER", "me")
                .with("PATH_INFO", call.path())
                .with("REQUEST_METHOD", call.method())
                .with("QUERY_STRING", requireNonNullElse(call.uri().getRawQuery(), ""))
                .with("CONTENT_TYPE", call.header("Content-type"))
                .with("HTTP_CONTENT_ENCODING", call.header("Content-encoding"))
                .script("git http-backend < in > out")
                .ok();
        String[] answer = new String(Samples.bytes(exchange.resolve("out")), ISO_8859_1).split("\r\n\r\n", 2);
        return new Server.Reply(
                200,
                Map.of("Content-Type", answer[0].replaceFirst("(?s).*Content-Type: (\\S+).*", "$1")),
                answer[1].getBytes(ISO_8859_1));
    }
}
