package dev.fpub.base.files;

import static dev.fpub.support.Fpub.fpub;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.tasks.Parallel;
import dev.fpub.base.yaml.Json;
import dev.fpub.publishing.index.Index;
import dev.fpub.support.Pushes;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Several processes, a disk that takes no more, and Ctrl-C. */
class SharedWritesIT {
    @TempDir
    Path folder;

    @Test
    void parallelProcessesLoseNoEntryAndNoTag() {
        List<Integer> runs = IntStream.range(0, 8).boxed().toList();
        Parallel.each(
                runs,
                (Integer run) -> Shell.in(folder)
                        .run(
                                Shell.LAUNCHER,
                                Pushes.of(
                                        "localhost/shared",
                                        "1." + run + ".0",
                                        "--layout out --index index.yaml --name n" + run))
                        .ok());

        assertThat(Index.read(folder.resolve("index.yaml")).entries()).hasSize(runs.size());
        Json tags = fpub("tags localhost/shared --format json --layout", folder.resolve("out"))
                .json();
        assertThat(tags.get("versions").items()).hasSize(runs.size());
        assertThat(tags.get("floatingTags").items())
                .hasSize(runs.size() + 2)
                .allMatch(tag -> tag.get("status").text().equals("ok"));
        assertThat(Samples.filesIn(folder))
                .noneMatch(file -> file.toString().endsWith(".tmp")
                        && file.getFileName().toString().startsWith(".fpub"));
    }

    @Test
    void aWriteThatFailsLeavesTheOldFileAndNothingElse() {
        String old = IntStream.range(1000, 1200)
                .mapToObj(i -> Samples.entry("n" + i, "asset", "r.example/a"))
                .collect(joining());
        Path index = Samples.write(folder.resolve("index.yaml"), old);
        // A limit on file size fails the write as a full disk does, and needs no root.
        Shell.in(folder)
                .with("FPUB_NO_ARCHIVE", 1)
                .script("ulimit -f 4; " + Shell.LAUNCHER + " index --remove n1000")
                .exits(3)
                .says("cannot write", "free space");
        assertThat(index).hasContent(old);
        assertThat(Samples.filesIn(folder)).containsExactly(index);
    }

    @Test
    void ctrlCLeavesNoTemporaryFileAndNoChild() {
        Process process = Shell.in(folder)
                .with("TMPDIR", folder)
                .start("env --default-signal=INT", Shell.LAUNCHER, "check --load-timeout 600", Samples.plugin("HANGS"));
        Shell.await(
                "the plugin to be loaded",
                () -> process.descendants()
                        .anyMatch(child -> Shell.in(folder)
                                        .run("grep -q libdemo.so /proc/" + child.pid() + "/maps")
                                        .exitCode()
                                == 0));
        List<ProcessHandle> children = process.descendants().toList();
        assertThat(folder).isNotEmptyDirectory();

        Shell.in(folder).script("kill -INT " + process.pid()).ok();
        assertThat(process.onExit().join().exitValue()).isEqualTo(130);
        assertThat(folder).isEmptyDirectory();
        Shell.await(
                "the child to end",
                () -> children.stream().allMatch(child -> child.info().command().isEmpty()));
    }
}
