package dev.fpub.publishing.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Breaks every request of a yank, a promotion and a copy, in turn, on a registry whose listings lag. */
class JobSweepIT {
    @TempDir
    static Path folder;

    private static ModelRegistry start;

    private static Run run(ModelRegistry registry, String job, Object... more) {
        Path project = folder.resolve("project");
        String place = job.startsWith("copy")
                ? "--index " + project.resolve("index.yaml") + " -o " + folder.resolve(UUID.randomUUID() + ".yaml")
                : "--no-load -C " + project;
        return Fpub.PLAIN.with("HTTP_PROXY", registry.url("")).run(job, place, "--plain-http", Shell.words(more));
    }

    /** 1.0.0 and 1.1.0 are released, and the mirror has only the latter. 1.2.0 is in staging. */
    @BeforeAll
    static void release() {
        start = new ModelRegistry();
        Repo repo = Repo.guide(folder.resolve("project"), "1.0.0")
                .write(
                        "fpub.yaml",
                        "registry: registry.test/prod\nplugins: [{name: demo, requires: 'plugin_api_version:3.0.0'}]\n")
                .commit();
        run(start, "push --version 1.0.0 -t stable -t latest --add-floating-tags")
                .ok();
        run(start, "push --version 1.1.0 -t stable -t latest --add-floating-tags")
                .ok();
        run(
                        start,
                        "push --version 1.2.0 --no-index --registry registry.test/stage --sign-format tag --sign-key "
                                + Keys.key("p256"))
                .ok();
        run(start, "copy --to registry.test/mirror").ok();
        assertThat(repo.read("index.yaml")).contains("prod/plugin/demo");
        start.close();
    }

    @ParameterizedTest
    @CsvSource({
        "'',yank 1.1.0 --reason broken",
        "'',promote 1.2.0 --from registry.test/stage --to-tag stable",
        "yank 1.1.0,copy --to registry.test/mirror"
    })
    void leavesEachTagOldOrNewAndARerunFinishes(String earlier, String job) {
        try (ModelRegistry before = new ModelRegistry();
                ModelRegistry clean = new ModelRegistry()) {
            before.copyFrom(start);
            Stream.of(earlier)
                    .filter(words -> !words.isEmpty())
                    .forEach(words -> run(before, words).ok());
            clean.copyFrom(before);
            run(clean, job).ok();
            assertThat(clean.tags()).isNotEqualTo(before.tags());

            Parallel.each(
                    Sweep.points(job, clean.takeCalls().size(), 12),
                    (Integer request) -> breakAt(request, job, before, clean));
        }
    }

    private static void breakAt(int request, String job, ModelRegistry before, ModelRegistry clean) {
        try (ModelRegistry registry = new ModelRegistry()) {
            registry.copyFrom(before);
            registry.lag();
            AtomicInteger seen = new AtomicInteger();
            registry.when(call -> seen.getAndIncrement() == request, call -> {
                // Every other write arrives, and only its answer is lost.
                if (request % 2 == 1) {
                    registry.act(call);
                }
                return Reply.of(503, "");
            });

            Run broken = run(registry, job, "--retries 0");
            String label = job + ", request " + request + ": " + broken.err();
            assertThat(broken.exitCode()).as(label).isIn(0, 3);
            assertThat(broken.err()).doesNotContain("unexpected");
            registry.tags()
                    .forEach((tag, digest) -> assertThat(digest)
                            .as(label + tag)
                            .isIn(before.tags().get(tag), clean.tags().get(tag)));

            registry.behave();
            registry.replicate();
            run(registry, job).ok();
            assertThat(registry.tags()).as(label).isEqualTo(clean.tags());
        }
    }
}
