package dev.fpub.app.github;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.app.report.CiJob;
import dev.fpub.publishing.git.BuildTrigger;
import dev.fpub.publishing.git.GitIdentity;
import dev.fpub.publishing.git.Remote;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WorkflowTest {
    @Test
    void outsideActionsTheJobIsEmpty() {
        CiJob job = new Workflow(Map.of("GITHUB_TOKEN", "", "GITHUB_REF", "")).job();
        assertThat(job.trigger())
                .isEqualTo(new BuildTrigger(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty()));
        assertThat(job.logins()).isEmpty();
        assertThat(job.gitIdentity()).isEqualTo(GitIdentity.DEFAULT);
    }

    @ParameterizedTest
    @CsvSource({
        "refs/tags/demo/v1.0.0,'',demo/v1.0.0,",
        "refs/heads/feature/x,'',,feature/x",
        "refs/pull/7/merge,topic,,topic"
    })
    void theRefIsATagOrABranch(String ref, String headRef, String tag, String branch) {
        BuildTrigger trigger = new Workflow(Map.of("GITHUB_REF", ref, "GITHUB_HEAD_REF", headRef))
                .job()
                .trigger();
        assertThat(List.of(trigger.tag(), trigger.branch()))
                .containsExactly(Optional.ofNullable(tag), Optional.ofNullable(branch));
    }

    @Test
    void theTokenIsForGhcrAndTheJobsOwnServerAndIsNeverShown() {
        CiJob job = new Workflow(Map.of(
                        "GITHUB_TOKEN",
                        "hunter2",
                        "GITHUB_SERVER_URL",
                        "https://Git.Example/",
                        "GITHUB_REPOSITORY",
                        "Acme/demo"))
                .job();
        assertThat(job.logins()).containsOnlyKeys("ghcr.io");
        assertThat(job.gitIdentity().token()).contains(new GitIdentity.Token("https://git.example", "hunter2", false));
        assertThat(job.trigger().repository().map(Remote::url)).contains("https://git.example/Acme/demo");
        assertThat(job.toString()).doesNotContain("hunter2");
    }
}
