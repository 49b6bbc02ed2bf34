package dev.fpub.publishing.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Sweep;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plugin and its rules stay one release when a push stops halfway, or when jobs cross. */
class ReleaseRaceIT {
    private static final List<String> BOTH = List.of("prod/plugin/demo", "prod/ruleset/demo");

    private final ModelRegistry registry = new ModelRegistry();

    @TempDir
    Path folder;

    @BeforeEach
    void release() {
        Repo.guide(folder, "1.0.0")
                .write(
                        "fpub.yaml",
                        "registry: registry.test/prod\nplugins: [{name: demo, requires: 'plugin_api_version:3.0.0'}]\n")
                .commit();
        Stream.of("1.0.0", "1.1.0", "1.2.0")
                .forEach(version -> run(registry, "push --version " + version).ok());
        run(registry, "promote 1.0.0 --to-tag stable").ok();
    }

    @AfterEach
    void stop() {
        registry.close();
    }

    private Run run(ModelRegistry where, String job) {
        return Fpub.PLAIN
                .with("HTTP_PROXY", where.url(""))
                .run(job, job.startsWith("verify") ? "" : "--no-load", "--plain-http --retries 0 -C", folder);
    }

    private static List<String> versionsAt(ModelRegistry where, String tag) {
        return BOTH.stream().map(repository -> where.versionAt(repository, tag)).toList();
    }

    /** Leaves the plugin's exact tag without that of its rules. */
    private void pushHalfOf(String version) {
        registry.when(call -> call.is("PUT", "ruleset/demo/manifests/" + version), call -> Reply.of(503, ""));
        run(registry, "push --version " + version).exits(3);
        registry.behave();
        assertThat(registry.tagsOf(BOTH.get(0))).contains(version);
    }

    @Test
    void noTagGoesToHalfAReleaseAndVerifySaysToPushAgain() {
        pushHalfOf("1.3.0");
        run(registry, "tags --repair").ok().prints("1.3.0 (incomplete: demo-rules:1.3.0 is missing)");
        Fpub.fpub("tags --repair --plain-http", registry.host() + "/" + BOTH.get(0))
                .ok()
                .says("run the push of 1.3.0 again");
        assertThat(versionsAt(registry, "latest")).containsOnly("1.2.0");
        assertThat(run(registry, "verify")
                        .exits(1)
                        .prints("Run the push of 1.3.0 again")
                        .out())
                .doesNotContain("--repair");
        Fpub.fpub("copy --all --plain-http", registry.host() + "/" + BOTH.get(0), registry.host() + "/mirror")
                .ok();
        assertThat(registry.versionAt("mirror", "latest")).isEqualTo("1.2.0");
        run(registry, "yank 1.2.0").ok();
        assertThat(versionsAt(registry, "latest")).containsOnly("1.1.0");
        assertThat(registry.tagsOf(BOTH.get(0))).doesNotContain("1.3");
        run(registry, "push --version 1.3.0").ok();
        assertThat(versionsAt(registry, "latest")).containsOnly("1.3.0");
    }

    @Test
    void aRepairTakesLatestBackFromHalfARelease() {
        pushHalfOf("1.3.0");
        registry.setTag(BOTH.get(0), "latest", registry.tags().get(BOTH.get(0) + ":1.3.0"));
        run(registry, "verify").exits(1).prints("push");
        run(registry, "tags --repair").ok();
        assertThat(versionsAt(registry, "latest")).containsOnly("1.2.0");
    }

    /** Runs the second job to its end before each request of the first, in turn, and has the outcome looked at. */
    private void cross(String first, String second, BiConsumer<ModelRegistry, List<Run>> check) {
        int requests;
        try (ModelRegistry alone = new ModelRegistry()) {
            alone.copyFrom(registry);
            run(alone, first).ok();
            requests = alone.takeCalls().size();
        }
        Semaphore running = new Semaphore(8);
        Parallel.each(Sweep.points(first, requests, 12), (Integer request) -> {
            running.acquireUninterruptibly();
            try (ModelRegistry copy = new ModelRegistry()) {
                copy.copyFrom(registry);
                AtomicInteger seen = new AtomicInteger();
                AtomicReference<Run> rival = new AtomicReference<>();
                copy.when(call -> seen.getAndIncrement() == request, call -> {
                    rival.set(run(copy, second));
                    return copy.act(call);
                });
                Run own = run(copy, first);
                copy.behave();
                check.accept(copy, List.of(own, rival.get()));
            } finally {
                running.release();
            }
        });
    }

    @Test
    void aChannelNeverStaysOnAVersionThatIsYankedBesideItsPromotion() {
        BiConsumer<ModelRegistry, List<Run>> check = (copy, runs) -> {
            assertThat(versionsAt(copy, "stable")).as("%s", runs).containsOnly("1.0.0");
            assertThat(runs).allMatch(run -> run.exitCode() == 0 || run.err().contains("yanked"));
        };
        cross("promote 1.2.0 --to-tag stable", "yank 1.2.0", check);
        cross("yank 1.2.0", "promote 1.2.0 --to-tag stable", check);
    }

    @Test
    void aYankLeavesAChannelThatWasPromotedMeanwhile() {
        run(registry, "promote 1.1.0 --to-tag stable").ok();
        AtomicBoolean first = new AtomicBoolean(true);
        registry.when(call -> call.is("PUT", "yanked-") && first.getAndSet(false), call -> {
            run(registry, "promote 1.2.0 --to-tag stable").ok();
            return registry.act(call);
        });
        run(registry, "yank 1.1.0").ok().says("another run has moved it to 1.2.0");
        assertThat(versionsAt(registry, "stable")).containsOnly("1.2.0");
    }

    @Test
    void promotionsThatCrossEndOnOneReleaseOrSaySo() {
        cross(
                "promote 1.1.0 --to-tag stable",
                "promote 1.2.0 --to-tag stable",
                (copy, runs) -> assertThat(
                                Set.copyOf(versionsAt(copy, "stable")).size() == 1
                                        || runs.stream()
                                                .anyMatch(run -> run.exitCode() == 1
                                                        && run.err().contains("split")))
                        .as("%s", runs)
                        .isTrue());
    }

    @Test
    void aSplitFailsThePromotionAndVerifyReportsIt() {
        registry.when(call -> call.is("PUT", "ruleset/demo/manifests/stable"), call -> {
            Reply reply = registry.act(call);
            registry.setTag(BOTH.get(1), "stable", registry.tags().get(BOTH.get(1) + ":1.2.0"));
            return reply;
        });
        run(registry, "promote 1.1.0 --to-tag stable")
                .exits(1)
                .says("it is split", "demo is on 1.1.0", "demo-rules is on 1.2.0");
        registry.behave();
        assertThat(run(registry, "verify --format json").exits(1).findings()).containsExactly("error channel-split");
        run(registry, "promote 1.2.0 --to-tag stable").ok();
        assertThat(run(registry, "verify --format json").ok().findings()).isEmpty();
    }
}
