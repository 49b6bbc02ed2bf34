package dev.fpub.publishing.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server.Reply;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Breaks every request of a two-platform release with rules, in turn, before and after the registry acts on it. */
class FaultSweepIT {
    private static final String HOST = "registry.test";
    private static final String FLAGS =
            "push --plain-http --no-load --requires plugin_api_version:3.0.0 --registry " + HOST + " --version";

    enum Fault {
        FAIL,
        CUT,
        STALL,
        KILL,
        /** One 503 with retries on, which the same run must absorb. */
        HICCUP,
        /** The same on a registry whose listings and new manifests lag. */
        LAG
    }

    @TempDir
    static Path folder;

    private static ModelRegistry earlier;
    private static Map<String, String> cleanTags;
    private static String earlierIndex;
    private static String cleanIndex;
    private static int requests;

    private static Path project() {
        return folder.resolve("project");
    }

    private static List<String> release(String version, Path index, String more) {
        return Shell.words(FLAGS, version, "-C", project(), "--index", index, more);
    }

    /** The registry's name leads to a model through a loopback proxy, so every run writes the same index. */
    private static Fpub through(ModelRegistry registry) {
        return Fpub.PLAIN.with("HTTP_PROXY", registry.url(""));
    }

    @BeforeAll
    static void releaseCleanly() {
        Path index = folder.resolve("index.yaml");
        Repo repo = new Repo(project())
                .write("rules/demo_rules.yaml", Samples.RULES)
                .write("fpub.yaml", "plugins: [{name: demo, files: '*/libdemo.so'}]");
        Consumer<String> build = version -> repo.copy(Samples.plugin("VERSION=\"" + version + "\""), "a/libdemo.so")
                .copy(Samples.foreignPlugin("VERSION=\"" + version + "\""), "b/libdemo.so")
                .write("rules/demo_rules.yaml", Samples.RULES + "# " + version);
        earlier = new ModelRegistry();
        build.accept("1.0.0");
        through(earlier).run(release("1.0.0", index, "")).ok();
        earlierIndex = Samples.text(index);
        build.accept("1.1.0");
        try (ModelRegistry registry = new ModelRegistry()) {
            registry.copyFrom(earlier);
            through(registry).run(release("1.1.0", index, "--keyword new")).ok();
            requests = registry.takeCalls().size();
            cleanTags = registry.tags();
            cleanIndex = Samples.text(index);
        }
        earlier.close();
    }

    @ParameterizedTest
    @EnumSource(Fault.class)
    void leavesNothingBrokenAndARerunFinishes(Fault fault) {
        Semaphore running = new Semaphore(fault == Fault.KILL ? 3 : 16);
        Parallel.each(
                Sweep.points(fault.name(), 2 * requests, fault == Fault.KILL ? 3 : fault == Fault.STALL ? 6 : 16),
                (Integer point) -> {
                    running.acquireUninterruptibly();
                    try {
                        breakAt(point / 2, point % 2 == 1, fault);
                    } finally {
                        running.release();
                    }
                });
    }

    /** A request more in a release is a round trip more for every user, so it should be a decision. */
    @Test
    void aReleaseTakesNoMoreRequestsThanItMust() {
        assertThat(requests).isEqualTo(82);
    }

    private static void breakAt(int request, boolean afterActing, Fault fault) {
        Path index = Samples.write(folder.resolve(UUID.randomUUID() + "/index.yaml"), earlierIndex);
        String label = fault + (afterActing ? " after" : " before") + " request " + request;
        try (ModelRegistry registry = new ModelRegistry()) {
            registry.copyFrom(earlier);
            if (fault == Fault.LAG) {
                registry.lag();
            }
            boolean absorbed = fault == Fault.HICCUP || fault == Fault.LAG;
            AtomicInteger seen = new AtomicInteger();
            AtomicLong clock = new AtomicLong();
            CompletableFuture<Process> process = new CompletableFuture<>();
            registry.when(call -> seen.getAndIncrement() == request, call -> {
                if (afterActing) {
                    registry.act(call);
                }
                return injure(fault, process, clock);
            });
            List<String> arguments = release("1.1.0", index, "--keyword new");
            if (fault == Fault.KILL) {
                process.complete(
                        Shell.in(folder).with("HTTP_PROXY", registry.url("")).start(Shell.LAUNCHER, arguments));
                assertThat(process.join().onExit().join().exitValue()).as(label).isEqualTo(137);
            } else {
                Run run = through(registry).timedBy(clock).run(arguments, absorbed ? "" : "--retries 0");
                assertThat(run.exitCode()).as(label + run.err()).isIn(absorbed ? List.of(0) : List.of(0, 3));
                assertThat(run.err()).as(label).doesNotContain("unexpected");
            }
            assertThat(seen.get()).as(label + " was reached").isGreaterThan(request);
            assertWhole(registry, index, label);

            registry.behave();
            registry.replicate();
            through(registry).run(arguments).ok();
            assertThat(registry.tags()).as(label).isEqualTo(cleanTags);
            assertThat(index).as(label).hasContent(cleanIndex);
        }
    }

    private static Reply injure(Fault fault, CompletableFuture<Process> process, AtomicLong clock) {
        switch (fault) {
            case STALL -> Shell.stall(clock);
            case KILL -> process.join().destroyForcibly().onExit().join();
            default -> {}
        }
        return List.of(Fault.FAIL, Fault.HICCUP, Fault.LAG).contains(fault) ? Reply.of(503, "") : Reply.CUT;
    }

    /** The model takes no manifest whose parts it lacks, so what is left to ask is about tags. */
    private static void assertWhole(ModelRegistry registry, Path index, String label) {
        Map<String, String> tags = registry.tags();
        tags.forEach((name, digest) -> {
            assertThat(digest).as(label + ": " + name).isIn(earlier.tags().get(name), cleanTags.get(name));
            String[] parts = name.split(":");
            // Of two artifacts that depend on each other, one exact tag has to be written first.
            if (!parts[1].equals("1.1.0")) {
                String version = registry.config(parts[0], digest)
                        .get("dependencies")
                        .items()
                        .get(0)
                        .get("version")
                        .text();
                assertThat(tags)
                        .as(label + ": " + name)
                        .containsKeys("plugin/demo:" + version, "ruleset/demo:" + version);
            }
        });
        assertThat(tags.keySet()).as(label).containsAll(earlier.tags().keySet());
        assertThat(registry.tagHistory()).as(label).allMatch(write -> write.endsWith(" 1.1.0"));
        assertThat(Samples.text(index)).as(label).isIn(earlierIndex, cleanIndex);
        assertThat(Samples.filesIn(index.getParent())).as(label).containsExactly(index);
    }
}
