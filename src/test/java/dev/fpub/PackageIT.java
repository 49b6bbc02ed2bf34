package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.app.cli.Commands;
import dev.fpub.app.main.Main;
import dev.fpub.app.training.Training;
import dev.fpub.base.files.Content;
import dev.fpub.base.tasks.Parallel;
import dev.fpub.registry.oci.Digest;
import dev.fpub.support.Bundle;
import dev.fpub.support.Keys;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.support.Sweep;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The tar.gz and the launchers. */
class PackageIT {
    private static final String NAME = "fpub-" + Main.version();
    private static final Path PACKAGE = Shell.CHECKOUT.resolve("target/" + NAME + ".tar.gz");

    @TempDir
    Path folder;

    private Shell shell() {
        return Shell.in(folder).with("FPUB_JAR", "").with("HOME", folder.resolve("home"));
    }

    private Path unpack() {
        shell().script("mkdir -p 'my apps' bin; tar xzf " + PACKAGE + " -C 'my apps'; ln -s '../my apps/" + NAME
                        + "/bin/fpub' bin/fpub")
                .ok();
        return folder.resolve("my apps/" + NAME);
    }

    @Test
    void unpackedElsewhereItRunsTheMainJobEvenWhenTwoStartAtOnce() {
        Path home = unpack();
        assertThat(Samples.text(Path.of("pom.xml"))).contains("<version>" + Main.version() + "</version>");
        assertThat(Parallel.map(List.of(1, 2), (Integer run) -> shell().run("bin/fpub --version")))
                .containsOnly(new Run(0, "fpub " + Main.version() + "\n", ""));
        List<Path> archives = Samples.filesIn(home.resolve("lib")).stream()
                .filter(file -> file.toString().contains(".jsa"))
                .toList();
        assertThat(archives)
                .singleElement()
                .satisfies(archive -> assertThat(archive).isNotEmptyFile());

        Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        shell().with("FPUB_JAVA_OPTS", "-Xshare:on")
                .run(
                        "bin/fpub push -C repo --plain-http --registry",
                        RealRegistry.open().fresh(),
                        "--sign-key",
                        Keys.key("p256"),
                        "--public-key",
                        Keys.publicUrl("p256"))
                .ok();
        assertThat(shell().run("bin/fpub verify -C repo --plain-http --format json")
                        .ok()
                        .findings())
                .isEmpty();
        assertThat(folder.resolve("home")).doesNotExist();

        // What another JDK left behind is as useless to this one.
        shell().script(
                        "for archive in my*/*/lib/*.jsa; do rm \"$archive\"; head -c 9999 /dev/urandom > \"$archive\"; done")
                .ok();
        assertThat(shell().run("bin/fpub --version")).isEqualTo(new Run(0, "fpub " + Main.version() + "\n", ""));
    }

    @Test
    void theRunThatMakesTheArchiveReachesOnlyItsOwnServer() {
        Samples.write(folder.resolve("no-hosts"), "");

        shell().run(
                        "java -Djdk.net.hosts.file=no-hosts -cp",
                        unpack().resolve("lib/fpub.jar"),
                        Training.class.getName(),
                        "printed")
                .ok();

        assertThat(Samples.text(folder.resolve("printed")))
                .contains("127.0.0.1:", "3 cases: 3 passed")
                .doesNotContain("ghcr.io", "does not resolve");
    }

    @Test
    void aReadOnlyInstallWorksSilently() {
        unpack();
        shell().script("chmod -R a+rX,a-w 'my apps'; chmod 755 .; mkdir -m 777 cache")
                .ok();
        String asNobody = Bundle.asStranger();
        Run expected = new Run(0, "fpub " + Main.version() + "\n", "");
        assertThat(shell().with("HOME", "/nonexistent").run(asNobody, "bin/fpub --version"))
                .isEqualTo(expected);
        assertThat(shell().with("XDG_CACHE_HOME", folder.resolve("cache")).run(asNobody, "bin/fpub --version"))
                .isEqualTo(expected);
        assertThat(Samples.filesIn(folder.resolve("cache")))
                .singleElement()
                .satisfies(archive -> assertThat(archive).isNotEmptyFile());
    }

    @Test
    void hasWorkingCompletionsAndAManPageForEachCommand() {
        Shell share = Shell.in(unpack().resolve("share"));
        String complete =
                "source bash-completion/completions/fpub; COMP_WORDS=(%s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _fpub; echo ${COMPREPLY[*]}";
        assertThat(share.script(complete.replace("%s", "fpub pu")).ok().out()).isEqualTo("push pull\n");
        assertThat(share.script(complete.replace("%s", "fpub push --no")).ok().out())
                .isEqualTo("--no-index --no-load\n");
        share.run("shellcheck bash-completion/completions/fpub").ok();
        share.run("zsh -n zsh/site-functions/_fpub").ok();
        Commands.names()
                .forEach(name -> assertThat(Samples.text(share.directory().resolve("man/man1/fpub-" + name + ".1")))
                        .contains(".SH OPTIONS", ".SH EXAMPLES"));
    }

    @Test
    void aCheckoutElsewhereBuildsOnFirstUseAndGivesTheSameBytes() {
        Samples.write(folder.resolve("other checkout/.mvn/maven.config"), "--offline");
        Shell.in(Shell.CHECKOUT)
                .run(
                        "cp -r --parents .mvn fpub pom.xml LICENSE src/main src/assembly",
                        folder.resolve("other checkout"))
                .ok();
        Shell elsewhere = Shell.building(folder).with("FPUB_NO_ARCHIVE", 1).with("TZ", "Asia/Tokyo");
        assertThat(elsewhere
                        .script("umask 077; ln -s 'other checkout/fpub' link; cd /; '" + folder + "/link' --version")
                        .ok()
                        .says("building fpub")
                        .out())
                .isEqualTo("fpub " + Main.version() + "\n");
        assertThat(elsewhere.run("./link --version").ok().err()).isEmpty();

        // A second build takes half a minute, so only the nightly run compares the package's bytes.
        if (!Sweep.isWhole()) {
            return;
        }
        elsewhere
                .script("umask 077; cd 'other checkout'; mvn -B -q -Dmaven.test.skip package")
                .ok();
        assertThat(Digest.of(Content.of(folder.resolve("other checkout/target").resolve(PACKAGE.getFileName()))))
                .isEqualTo(Digest.of(Content.of(PACKAGE)));
    }
}
