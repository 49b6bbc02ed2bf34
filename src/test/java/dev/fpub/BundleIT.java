package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.fpub.app.main.Main;
import dev.fpub.base.yaml.Json;
import dev.fpub.support.Bundle;
import dev.fpub.support.Certificates;
import dev.fpub.support.FileServer;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The bundle, its install script, the released Action's step and the image. */
class BundleIT {
    private static final Path INSTALL = Shell.CHECKOUT.resolve("scripts/install.sh");

    @TempDir
    Path folder;

    /** Runs a command as a stranger with no home, Java or git. */
    private Run bare(Map<String, String> variables, Object... command) {
        if (!Files.exists(folder.resolve("tools"))) {
            Bundle.bareTools(folder.resolve("tools"));
            Shell.in(folder).run("chmod -R a+rX .").ok();
        }
        List<String> settings =
                variables.entrySet().stream().map(Object::toString).toList();
        return Shell.in(folder)
                .run(
                        Bundle.asStranger(),
                        "env -i HOME=/nonexistent PATH=" + folder.resolve("tools"),
                        settings,
                        Shell.words(command));
    }

    @Test
    void readOnlyAndWithNoJavaGitOrHomeItLoadsSignsAndPushesOverTls() {
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0")
                .tag("1.0.0")
                .copy(Keys.key("cosign"), "../key")
                .copy(Certificates.CERTIFICATE, "../roots.pem");
        Shell.in(folder)
                .with("BUNDLE", Bundle.archive())
                .script(
                        "mkdir 'my apps'; tar xzf \"$BUNDLE\" -C 'my apps'; chmod -R a-w 'my apps'; ln -s my*/*/bin/fpub fpub; mkdir -m 777 out")
                .ok();
        // With AOTMode on, Java does not start unless the cache fits.
        Map<String, String> variables = Map.of(
                "FPUB_JAVA_OPTS",
                "-XX:AOTMode=on",
                "COSIGN_PASSWORD",
                Keys.PASSWORD,
                "SSL_CERT_FILE",
                folder + "/roots.pem");

        try (RealRegistry registry = new RealRegistry(Certificates.tlsSection(), "")) {
            List<String> target = Shell.words(
                    "--format json --registry", registry.fresh(), "--index", folder.resolve("out/index.yaml"));
            Run pushed = bare(
                            variables,
                            "./fpub push -C repo",
                            target,
                            "--sign-key",
                            folder.resolve("key"),
                            "--public-key",
                            Keys.publicUrl("cosign"))
                    .ok();
            assertThat(pushed.findings()).isEmpty();
            assertThat(bare(variables, "./fpub verify --format json --index out/index.yaml")
                            .ok()
                            .findings())
                    .isEmpty();
            assertThat(pushed.each("digest"))
                    .as("the digests that the tests' own JDK gives")
                    .hasSize(2)
                    .isEqualTo(repo.fpub("push --no-index --format json --layout", folder.resolve("layout"))
                            .ok()
                            .each("digest"));
            bare(Map.of(), "./fpub verify --index out/index.yaml").says("not trusted");
        }
        Shell.in(folder).run("chmod -R u+w .").ok();
    }

    @Test
    void theInstallScriptInstallsAndReplaces() {
        for (int run = 0; run < 2; run++) {
            Shell.in(folder)
                    .with("HOME", folder)
                    .with("FPUB_JAR", "")
                    .run("sh", INSTALL, "--from", Bundle.server().url(""))
                    .ok()
                    .prints("to your PATH");
        }
        assertThat(Shell.in(folder).with("FPUB_JAR", "").run(".local/bin/fpub --version"))
                .isEqualTo(new Run(0, "fpub " + Main.version() + "\n", ""));
        assertThat(folder.resolve(".local/opt").toFile().list()).hasSize(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"wget", "node"})
    void theInstallScriptDownloadsWithoutCurl(String downloader) {
        Shell.in(Bundle.bareTools(folder.resolve("tools")))
                .script("rm curl; ln -s \"$(type -P " + downloader + ")\" .; chmod -R a+rX ..; mkdir -m 777 ../to")
                .ok();
        Samples.write(folder.resolve("install.sh"), Samples.text(INSTALL));
        String install = "sh install.sh --prefix " + folder + "/to --from";

        bare(Map.of(), install, Bundle.server().url("absent")).exits(3).says("SHA256SUMS could not be downloaded");
        bare(Map.of(), install, Bundle.server().url("")).ok();

        bare(Map.of(), "to/bin/fpub --version").ok().prints(Main.version());
    }

    @Test
    void theInstallScriptLinksThroughABinThatIsALink() {
        Shell.in(folder)
                .script("mkdir -p to elsewhere/deep/bin; ln -s ../elsewhere/deep/bin to/bin")
                .ok();
        Shell.in(folder)
                .run("sh", INSTALL, "--prefix to --from", Bundle.server().url(""))
                .ok();
        Shell.in(folder).run(folder.resolve("to/bin/fpub"), "--version").ok().prints(Main.version());
    }

    @ParameterizedTest
    @ValueSource(strings = {"curl", "wget", "node"})
    void theInstallScriptGivesUpOnAStalledDownload(String downloader) {
        Shell.in(Bundle.bareTools(folder.resolve("tools")))
                .script("program=$(type -P " + downloader
                        + "); rm curl; ln -s \"$program\" .; chmod -R a+rX ..; mkdir -m 777 ../to")
                .ok();
        Samples.write(folder.resolve("install.sh"), Samples.text(INSTALL));
        try (Server silent = new Server(call -> {
            Shell.stall(new AtomicLong());
            return Server.Reply.CUT;
        })) {
            bare(
                            Map.of("FPUB_DOWNLOAD_TIMEOUT", "1"),
                            "sh install.sh --prefix " + folder + "/to --from",
                            silent.url(""))
                    .exits(3)
                    .says("could not be downloaded");
        }
    }

    @Test
    void theInstallScriptInstallsNothingThatItCannotCheck() {
        Function<FileServer, Run> install =
                server -> Shell.in(folder).run("sh", INSTALL, "--prefix to --from", server.url(""));
        try (FileServer server = new FileServer(folder.resolve("served"))) {
            install.apply(server).exits(3).says("SHA256SUMS could not be downloaded");
            Samples.write(server.root().resolve("SHA256SUMS"), "<html>");
            install.apply(server).exits(2).says("no bundle for linux-");
            Samples.write(
                    server.root().resolve("SHA256SUMS"),
                    Samples.text(Bundle.server().root().resolve("SHA256SUMS")));
            Samples.write(server.root().resolve(Bundle.archive().getFileName()), "cut short");
            install.apply(server).exits(1).says("checksum", "nothing was installed");
        }
        assertThat(folder.resolve("to/opt")).isEmptyDirectory();
    }

    private Run step(String downloadUrl) {
        return bare(
                Map.of(
                        "RUNNER_TEMP",
                        folder + "/temp",
                        "GITHUB_ACTIONS",
                        "true",
                        "GITHUB_OUTPUT",
                        folder + "/temp/outputs",
                        "FPUB_INPUT_COMMAND",
                        "push",
                        "FPUB_INPUT_INDEX",
                        "false",
                        "FPUB_INPUT_DOWNLOAD_URL",
                        downloadUrl,
                        "FPUB_INPUT_REGISTRY",
                        RealRegistry.open().fresh(),
                        "FPUB_INPUT_ARGS",
                        "--plain-http\n-C\nrepo"),
                "action/scripts/action");
    }

    @Test
    void aBuildFromSourceSeesNoneOfTheJobsSecrets() {
        Shell.in(Shell.CHECKOUT)
                .run("cp --parents pom.xml scripts/action src/main/sh/fpub", folder)
                .ok();
        Samples.write(folder.resolve("fpub"), "env > seen; mkdir -p target/lib; cp '" + Shell.JAR + "' target/lib\n");
        Samples.write(folder.resolve("rules/web.yaml"), Samples.SYSCALL_RULES);
        Samples.write(folder.resolve("fpub.yaml"), "rulesfiles: [{name: web-rules, files: rules/web.yaml}]\n");
        Shell job = Shell.in(folder).with("RUNNER_TEMP", folder.resolve("temp")).with("FPUB_INPUT_COMMAND", "check");
        for (String name : Shell.words(
                "FPUB_INPUT_TOKEN INPUT_PASSWORD GITHUB_TOKEN GITHUB_TOKEN_BOT COSIGN_PASSWORD ACTIONS_ID_TOKEN_REQUEST_TOKEN")) {
            job = job.with(name, "hunter2");
        }

        job.script("chmod +x fpub; scripts/action").ok().prints("no findings");

        assertThat(folder.resolve("seen")).content().contains("JAVA_HOME=").doesNotContain("hunter2");
    }

    @Test
    void aReleasedActionRunsItsOwnBundleOnAnotherUsersWorkspaceAndNoOther() {
        Repo.guide(folder.resolve("repo"), "1.0.0").tag("v1.0.0");
        Bundle.releasedAction(folder.resolve("action"));
        Shell.in(folder).run("mkdir -m 777 temp").ok();
        try (FileServer mirror = new FileServer(folder.resolve("mirror"))) {
            Samples.write(mirror.root().resolve(Bundle.archive().getFileName()), "another file");
            step(mirror.url("")).exits(1).prints("::error", "checksum");
            assertThat(folder.resolve("temp/fpub")).isEmptyDirectory();
        }

        Bundle.server().takeCalls();
        step("").ok();
        step("").ok();
        assertThat(Bundle.server().takeCalls()).hasSize(1);
        assertThat(Samples.text(folder.resolve("temp/outputs"))).contains("1.0.0,1.0,1,latest");
    }

    @Test
    void theImageBuildsAndPushesTheExampleAsAnUnprivilegedUser() {
        assumeTrue(System.getProperty("user.name").equals("root"), "buildah's chroot isolation needs root");
        String buildah = "buildah --root " + folder + "/store --runroot " + folder + "/run --storage-driver vfs";
        // The base has a shell and glibc, and no Java.
        Shell.building(folder)
                .with("B", buildah)
                .with("SRC", Shell.CHECKOUT)
                .with("RUNTIME", Bundle.home().resolve("runtime"))
                .script("""
                mkdir -p root/usr/{bin,lib,lib64} root/etc; mkdir -m 1777 root/tmp; ln -s usr/bin usr/lib usr/lib64 root/
                programs=$(for name in sh mv mkdir; do type -P $name; done)
                cp -L $programs root/usr/bin
                cp -L --parents $(ldd $programs "$RUNTIME"/lib/{server/libjvm,libzip}.so | grep -o '[[:space:]]/\\(usr/\\)\\?lib[^ ]*' | sort -u) root
                base=$($B from scratch); $B add -q $base root /; $B config --env PATH=/usr/bin $base; $B commit -q --rm $base localhost/base
                $B bud --isolation chroot --pull-never --build-arg BASE=localhost/base -t localhost/fpub $SRC
                cp -r $SRC/examples/c-plugin project; make -B -C project; chmod -R a+rwX project; chmod 755 .
                """)
                .ok();

        Json config = shell().run(buildah, "inspect localhost/fpub")
                .ok()
                .json()
                .get("OCIv1")
                .get("config");
        assertThat(config.get("User").text()).isEqualTo("65532:65532");
        assertThat(Run.texts(config.get("Entrypoint"))).containsExactly("fpub");
        String registry = RealRegistry.open().fresh();
        shell().script(buildah + " run --isolation chroot -v $PWD/project:/work $(" + buildah
                        + " from --pull-never localhost/fpub) -- fpub push --version 0.1.0 --plain-http --registry "
                        + registry)
                .ok();
        assertThat(Fpub.fpub("inspect --plain-http", registry + "/plugin/heartbeat")
                        .ok()
                        .out())
                .contains("plugin_api_version:3.0.0");
    }

    private Shell shell() {
        return Shell.in(folder).with("FPUB_JAR", "");
    }
}
