package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.support.Fpub;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OddMachinesIT {
    @TempDir
    Path folder;

    private Shell shell() {
        Samples.write(folder.resolve("tmp/libdemo.so"), Samples.bytes(Samples.plugin("")));
        return Shell.in(folder);
    }

    @ParameterizedTest
    @CsvSource({
        "TMPDIR,tmp",
        "TMPDIR,/proc",
        "JAVA_TOOL_OPTIONS,-XX:+UseG1GC",
        "_JAVA_OPTIONS,-XX:+UseParallelGC",
        "JDK_JAVA_OPTIONS,-Xmx40m"
    })
    void aPluginLoadsWhateverTheVariablesSay(String variable, String value) {
        shell().with(variable, value)
                .run(Shell.LAUNCHER, "fields tmp/libdemo.so")
                .ok()
                .prints("demo.user");
    }

    @Test
    void aTemporaryFolderThatCannotBeWrittenIsNamed() {
        Samples.write(folder.resolve("large"), Samples.noise(1 << 20));

        shell().with("TMPDIR", "/proc")
                .run(Shell.LAUNCHER, "push localhost/a large --type asset --version 1.0.0 --layout out")
                .exits(3)
                .says("/proc", "TMPDIR");
    }

    @Test
    void aPluginLoadsWhereNothingMayBeRun() {
        String mount = "mkdir -p noexec; mount -t tmpfs -o noexec tmpfs noexec";
        assumeTrue(shell().run("unshare -m sh -ec", Shell.word(mount)).exitCode() == 0, "this user cannot mount");

        shell().with("TMPDIR", folder.resolve("noexec"))
                .run(
                        "unshare -m sh -ec",
                        Shell.word(
                                mount + "; cp tmp/libdemo.so noexec; " + Shell.LAUNCHER + " fields noexec/libdemo.so"))
                .ok()
                .prints("demo.user");
    }

    @Test
    void aResultThatCannotBeWrittenIsAFailure() {
        shell().script(Shell.LAUNCHER + " schema > /dev/full").exits(3).says("standard output");
    }

    @Test
    void aLibraryFromTheRunpathWarnsUnlessItIsShipped() {
        Shell.in(folder)
                .script(
                        "echo 'int help(void) { return 1; }' | gcc -shared -o libhelp.so -xc -; gcc -shared -fPIC -o libdemo.so "
                                + Shell.CHECKOUT.resolve("src/test/resources/plugin.c")
                                + " -L. -Wl,--no-as-needed -lhelp -Wl,-rpath,'$ORIGIN'; tar czf all.tar.gz lib*.so")
                .ok();

        assertThat(Fpub.fpub("check --format json libdemo.so -C", folder)
                        .ok()
                        .prints("libhelp.so")
                        .findings())
                .containsExactly("warning plugin-private-library");
        assertThat(Fpub.fpub("check --format json --no-load all.tar.gz -C", folder)
                        .ok()
                        .findings())
                .isEmpty();
    }
}
