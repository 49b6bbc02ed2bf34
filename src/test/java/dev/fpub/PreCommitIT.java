package dev.fpub;

import dev.fpub.support.Repo;
import dev.fpub.support.Shell;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the hooks of .pre-commit-hooks.yaml with the real pre-commit, from a repository that has this checkout's files. */
class PreCommitIT {
    @TempDir
    Path folder;

    @Test
    void aCommitStopsOnAnErrorOrAFailedTestInAnyFile() {
        Repo hooks = Repo.empty(folder.resolve("hooks"));
        Shell.in(Shell.CHECKOUT)
                .run("cp --parents .pre-commit-hooks.yaml scripts/pre-commit", hooks.root())
                .ok();
        Repo project = Repo.empty(folder.resolve("project"))
                .write(
                        ".pre-commit-config.yaml",
                        "repos: [{repo: " + hooks.root() + ", rev: "
                                + hooks.commit().git("rev-parse HEAD")
                                + ", hooks: [{id: fpub-check}, {id: fpub-test}]}]")
                .write("fpub.yaml", "base: []\nrulesfiles: [{name: ours}]")
                .write("rules/ours.yaml", Upstream.RULES)
                .write("tests/a.yaml", "- {rule: Shell, fires: {a: {evt.type: execve, proc.name: sh}}}");
        Shell shell = Shell.in(project.root())
                .with("FPUB", Shell.LAUNCHER)
                .with("FPUB_NO_ARCHIVE", 1)
                .with("PRE_COMMIT_HOME", folder.resolve("home"));
        String commit = "git add -A; git -c user.name=test -c user.email=test@example.com commit -m change";
        shell.run("pre-commit install").ok();
        shell.script(commit).ok().says("fpub check", "fpub test", "Passed");

        project.write("rules/ours.yaml", Upstream.RULES.replace("[bash, sh]", "[bash]"));
        shell.script(commit).exits(1).says("should fire in the case 'a'");
        project.write("rules/ours.yaml", Upstream.RULES + "- {macro: m, condition: undefined}");
        shell.script(commit).exits(1).says("rules-undefined-macro");
    }
}
