package dev.fpub.publishing.publish;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.yaml.Json;
import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Run;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RaceIT {
    private static final int STRIDE = 4;

    private final ModelRegistry registry = new ModelRegistry();
    private final String repository = registry.host() + "/demo";

    @AfterEach
    void stop() {
        registry.close();
    }

    /** Runs the rival to its end just before the registry acts on the first matching write. */
    private void interpose(String path, Runnable rival) {
        AtomicBoolean first = new AtomicBoolean(true);
        registry.when(call -> call.is("PUT", path) && first.getAndSet(false), call -> {
            rival.run();
            return registry.act(call);
        });
    }

    @Test
    void releasesThatRunAtOnceEndWithEachTagOnTheHighest() {
        for (int seed : Sweep.points("six releases", 12, 4)) {
            Random delays = new Random(seed);
            registry.answerWith(call -> {
                Shell.pause(delays.nextInt(12));
                return registry.act(call);
            });
            String name = "r" + seed;
            Parallel.each(
                    List.of("1.0.0", "1.0.1", "1.1.0", "2.0.0", "2.0.1", "3.0.0-rc1"),
                    (String version) ->
                            Pushes.push(registry.host() + "/" + name, version).ok());
            assertThat(Stream.of("1.0", "1.1", "1", "2.0", "2", "latest").map(tag -> registry.versionAt(name, tag)))
                    .as("seed %d", seed)
                    .containsExactly("1.0.1", "1.1.0", "1.1.0", "2.0.1", "2.0.1", "2.0.1");
        }
    }

    @Test
    void aHigherReleaseDuringTheUploadIsNeverUndone() {
        interpose("uploads", () -> Pushes.push(repository, "2.0.0").ok());
        Pushes.push(repository, "1.0.0").ok().says("latest held: 2.0.0");
        assertThat(registry.tagHistory()).doesNotContain("demo:latest 1.0.0");
    }

    @Test
    void aPushWhoseOnlyTagIsTakenMeanwhileIsRefused() {
        interpose("uploads", () -> Pushes.push(repository, "2.0.0").ok());
        Pushes.push(repository + ":latest", "1.0.0").exits(1).says("none of the tags that you named", "--tag 1.0.0");
    }

    @Test
    void aHigherReleaseAtTheLastMomentIsRestored() {
        interpose("latest", () -> Pushes.push(repository, "2.0.0").ok());
        Json result = Pushes.push(repository, "1.0.0", "--format json").ok().artifact(0);
        assertThat(Run.texts(result.get("tags"))).containsExactly("1.0.0", "1.0", "1");
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("2.0.0");
    }

    /** Runs the rival to its end before the first job's request of the given number. Returns whether there was one. */
    private static boolean race(ModelRegistry registry, int request, Supplier<Run> first, Supplier<Run> rival) {
        AtomicInteger seen = new AtomicInteger();
        AtomicReference<Run> second = new AtomicReference<>();
        registry.when(call -> seen.getAndIncrement() == request, call -> {
            second.set(rival.get());
            return registry.act(call);
        });
        first.get().ok();
        registry.behave();
        return Optional.ofNullable(second.get()).map(Run::ok).isPresent();
    }

    @ParameterizedTest
    @CsvSource({"1.4.0,1.4.0", "1.2.1,1.2.1", "1.3.0,1.2.0"})
    void aYankAndAPushEndWithTheRightTagsWhereverTheyMeet(String pushed, String latest) {
        Pushes.push(repository, "1.2.0").ok();
        Pushes.push(repository, "1.3.0", pushed.equals("1.3.0") ? "-t 1.3.0" : "")
                .ok();
        Parallel.each(List.of(0, 1), (Integer order) -> {
            for (int request = Sweep.first(pushed + order, STRIDE); ; request += Sweep.isWhole() ? 1 : STRIDE) {
                try (ModelRegistry copy = new ModelRegistry()) {
                    copy.copyFrom(registry);
                    List<Supplier<Run>> jobs = List.of(
                            () -> Pushes.push(copy.host() + "/demo", pushed),
                            () -> Fpub.fpub("tags --plain-http --yank 1.3.0", copy.host() + "/demo"));
                    if (!race(copy, request, jobs.get(order), jobs.get(1 - order))) {
                        assertThat(request).isGreaterThan(5);
                        return;
                    }
                    assertThat(Stream.of("1", "latest").map(tag -> copy.versionAt("demo", tag)))
                            .as("job %d, request %d", order, request)
                            .containsOnly(latest);
                }
            }
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"uploads", "latest"})
    void twoBuildsOfOneVersionAreReportedAndTheTagsAgree(String moment) {
        interpose(
                moment,
                () -> Pushes.push(repository, "1.0.0", "--force -r other:1").ok());
        Pushes.push(repository, "1.0.0").exits(1).says("another build of", "concurrency group");
        assertThat(Set.copyOf(registry.tags().values())).hasSize(1);
    }
}
