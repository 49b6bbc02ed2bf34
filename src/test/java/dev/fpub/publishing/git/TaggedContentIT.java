package dev.fpub.publishing.git;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.base.files.TextFile;
import dev.fpub.support.Fpub;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What is published is what the commit holds. */
class TaggedContentIT {
    private static final String FILE = "rules/demo_rules.yaml";
    private static final String EDITED = Samples.RULES + "# edited\n";

    @TempDir
    Path folder;

    private static Run push(Releaser project) {
        return project.json("push --dry-run --version 1.0.0");
    }

    private static void assertUncommitted(Releaser project, String words) {
        assertThat(push(project).exits(1).says(words).findings()).contains("error git-uncommitted-release");
    }

    @Test
    void rulesInASubmoduleMustBeAsRecorded() {
        Repo shared =
                Repo.empty(folder.resolve("shared")).write("more.yaml", "[]\n").commit();
        Releaser project = Releaser.in(folder, "join: true\n");
        project.repo().git("-c protocol.file.allow=always submodule -q add", shared.root(), "rules/shared");
        project.repo().commit();
        push(project).ok();

        Repo inner = new Repo(project.repo().root().resolve("rules/shared")).write("more.yaml", "[]\n# edited\n");
        assertUncommitted(project, "rules/shared/more.yaml: the file has uncommitted changes");
        inner.commit();
        assertUncommitted(project, "the submodule is not checked out at");
        project.repo().commit().git("submodule -q deinit rules/shared");
        assertUncommitted(project, "git submodule update --init");
    }

    @Test
    void anIgnoredFileIsRefusedUnlessItIsGenerated() {
        Releaser project = Releaser.in(folder, "");
        project.repo().write(".gitignore", "*.so\nmade.yaml\n").commit().write("rules/made.yaml", "[]\n");
        assertUncommitted(project, "git ignores it");

        project.repo()
                .write("fpub.yaml", "registry: r.example\nrulesfiles: [{generated: true, join: true}]\n")
                .commit()
                .write(FILE, EDITED);
        assertThat(push(project).ok().findings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"--assume-unchanged", "--skip-worktree"})
    void anEditThatGitWasToldToOverlookIsRefused(String flag) {
        Releaser project = Releaser.in(folder, "");
        project.repo().git("update-index", flag, FILE);
        push(project).ok();

        project.repo().write(FILE, EDITED);
        assertUncommitted(project, "told not to show");
    }

    @ParameterizedTest
    @CsvSource({"ident,''", "ident eol=crlf,''", "working-tree-encoding=UTF-16,''", "ident,git"})
    void whatACheckoutAddsIsNoChange(String attributes, String program) {
        Releaser project = Releaser.in(folder, "");
        Repo repo = project.repo()
                .write(FILE, "# $Id$\n" + Samples.RULES)
                .commit()
                .write(".git/info/attributes", "*_rules.yaml " + attributes + "\n");
        Shell.in(repo.root())
                .script("rm " + FILE + "; git checkout -q " + FILE + "; touch -d tomorrow " + FILE)
                .ok();
        Supplier<Run> push = () -> (program.isEmpty() ? Fpub.PLAIN.with("PATH", "") : Fpub.PLAIN)
                .run("push --dry-run --strict --version 1.0.0 --layout out -C", repo.root());
        push.get().ok();

        Samples.write(
                repo.root().resolve(FILE),
                TextFile.decode(Samples.bytes(repo.root().resolve(FILE))).encode(EDITED));
        push.get().exits(1);
    }

    @ParameterizedTest
    @CsvSource({
        "asset,pointer,git-lfs-pointer",
        "rulesfile,pointer,git-lfs-pointer",
        "rulesfile,'',rules-empty",
        "rulesfile,# to do,rules-empty"
    })
    void aStandInForAFileIsRefusedInBothFormsOfPush(String type, String text, String id) {
        Releaser project = Releaser.in(
                folder,
                "plugins: []\nrulesfiles: []\n".replace("rulesfiles: []", type.equals("asset") ? "rulesfiles: []" : "")
                        + type + "s: [{name: a, files: a.yaml}]\n");
        project.repo()
                .write("a.yaml", text.equals("pointer") ? Samples.LFS_POINTER : text)
                .commit();

        assertThat(push(project).exits(1).findings()).contains("error " + id);
        assertThat(project.json("push r.example/a a.yaml --version 1.0.0 --type", type)
                        .exits(1)
                        .findings())
                .contains("error " + id);
    }

    @Test
    void anotherUsersRepositoryRunsNoProgramWithoutConsent() {
        assumeTrue(System.getProperty("user.name").equals("root"), "only root can give a folder away");
        Releaser project = Releaser.in(folder, "");
        Path trace = folder.resolve("ran");
        Repo repo = project.repo()
                .write(".git/info/attributes", "*.yaml filter=spy\n")
                .write(".git/hooks/pre-push", "#!/bin/sh\ntouch " + trace + "\n");
        repo.git("clone -q --bare . ../origin.git");
        repo.git("remote set-url origin", folder.resolve("origin.git"));
        repo.git("config filter.spy.clean", Shell.word("touch " + trace + "; cat"));
        repo.git("config core.fsmonitor", Shell.word("touch " + trace));
        Shell.in(repo.root())
                .script("chmod +x .git/hooks/pre-push; touch -d tomorrow " + FILE + "; chown -R 4242 .")
                .ok();

        project.fpub("push --version 1.0.0").ok();
        repo.fpub("index --commit --push").ok().says("pushed");
        assertThat(trace).doesNotExist();

        Samples.write(folder.resolve("home/.gitconfig"), "[safe]\ndirectory = " + repo.root() + "\n");
        Fpub.PLAIN
                .with("HOME", folder.resolve("home"))
                .run("push --version 1.0.0 --layout ../out -C", repo.root())
                .ok();
        assertThat(trace).exists();
    }
}
