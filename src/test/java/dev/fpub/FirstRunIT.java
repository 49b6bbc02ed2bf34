package dev.fpub;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.index.Entry;
import dev.fpub.publishing.index.Index;
import dev.fpub.support.Act;
import dev.fpub.support.Bundle;
import dev.fpub.support.Certificates;
import dev.fpub.support.Fpub;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The workflows that {@code fpub init} writes, under act, with the released Action and a registry that has TLS and a
 * password. There is no Docker here, so jobs run outside their containers, and for amd64 alone.
 */
class FirstRunIT {
    private static final String RUST_PLUGIN = """
            use std::os::raw::{c_char, c_void};
            macro_rules! text {
                ($($name:ident $value:expr),*) => {$(
                    #[no_mangle] pub extern "C" fn $name() -> *const c_char { concat!($value, "\\0").as_ptr().cast() }
                )*};
            }
            text!(plugin_get_required_api_version "3.0.0", plugin_get_version env!("CARGO_PKG_VERSION"),
                plugin_get_name "crab", plugin_get_description "Crabs", plugin_get_contact "crab@example.com",
                plugin_get_last_error "", plugin_get_fields r#"[{"type":"string","name":"crab.shell","desc":"Its shell"}]"#);
            #[no_mangle] pub unsafe extern "C" fn plugin_init(_: *const c_void, code: *mut i32) -> *mut c_void { *code = 0; code.cast() }
            #[no_mangle] pub extern "C" fn plugin_destroy() {}
            #[no_mangle] pub extern "C" fn plugin_extract_fields() -> i32 { 0 }
            """;

    @TempDir
    Path folder;

    private final RealRegistry registry = new RealRegistry(Certificates.tlsSection(), Certificates.passwordSection());
    private final String base = registry.fresh();
    private Repo repo;
    private Act act;

    @BeforeEach
    void makeRepositoryAndStandIns() {
        repo = Repo.empty(folder.resolve("web")).write("LICENSE", "Apache License\nVersion 2.0, January 2004\n");
        String stored = folder + "/artifacts/${{ inputs.name }}";
        act = new Act(folder.resolve("act"), Bundle.releasedAction(folder.resolve("action")))
                .standIn("actions/setup-go@v6", List.of("go-version-file"), "test -f ${{ inputs.go-version-file }}")
                .standIn(
                        "actions/upload-artifact@v6",
                        List.of("name", "path", "overwrite"),
                        "mkdir -p " + stored + "; cp -r ${{ inputs.path }}/. " + stored)
                .standIn(
                        "actions/download-artifact@v7",
                        List.of("name", "pattern", "merge-multiple", "path"),
                        "mkdir -p ${{ inputs.path }}; for one in " + stored
                                + "${{ inputs.pattern }}; do [ ! -d $one ] || cp -r $one/. ${{ inputs.path }}; done")
                .standIn(
                        "goreleaser/goreleaser-action@v7",
                        List.of("args", "workdir"),
                        "echo \"${{ inputs.args }} $GORELEASER_CURRENT_TAG\" >> " + folder + "/goreleaser\n"
                                // A release would go to GitHub.
                                + "[[ '${{ inputs.args }}' == release* ]] || { cd ${{ inputs.workdir }}; goreleaser ${{ inputs.args }}; }");
    }

    @AfterEach
    void stopRegistry() {
        registry.close();
    }

    private void copyExample(String name, String to) {
        Shell.in(repo.root())
                .script("mkdir -p " + to + "; cp -r " + Shell.CHECKOUT + "/examples/" + name + "/. " + to + "; rm -f "
                        + to + "/{*.so,fpub.yaml}")
                .ok();
    }

    private Run init() {
        Run run = repo.fpub("init --action acme/fpub@v1 --registry", base)
                .ok()
                .says("REGISTRY_USERNAME and REGISTRY_PASSWORD");
        Shell.in(repo.root())
                .run("actionlint .github/workflows/release.yaml .github/workflows/check.yaml")
                .ok();
        // These lines need a container, or would change this machine.
        Shell.in(repo.root())
                .script(
                        "sed -i -e '/^ *container:/d' -e 's/git config --global/true/; s/apt-get .*/true/' .github/workflows/*")
                .ok();
        repo.commit().git("clone -q --bare . ../origin.git");
        repo.git("remote add origin", folder.resolve("origin.git"));
        return run;
    }

    private Run workflow(String event, String ref) {
        return act.run(
                repo,
                event,
                ref,
                "--matrix arch:amd64 -s REGISTRY_USERNAME=me -s REGISTRY_PASSWORD=" + Certificates.PASSWORD,
                "--env SSL_CERT_FILE=" + Certificates.CERTIFICATE);
    }

    private void assertReleases(String... names) {
        assertReleasesAt("v0.1.0", names);
    }

    private void assertReleasesAt(String tag, String... names) {
        repo.tag(tag);
        workflow("push", "refs/tags/" + tag).ok();
        Path index = Samples.write(
                folder.resolve("index.yaml"), new Repo(folder.resolve("origin.git")).git("show main:index.yaml"));
        assertThat(Index.read(index).entries().stream().map(Entry::name)).containsExactly(names);
        Fpub.PLAIN
                .with("FPUB_USERNAME", "me")
                .with("FPUB_PASSWORD", Certificates.PASSWORD)
                .with("FPUB_REGISTRY", base)
                .run("verify --ca-file", Certificates.CERTIFICATE, "--index", index)
                .ok();
    }

    @Test
    void rulesAloneAndThenAPullRequest() {
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES);
        init();
        workflow("pull_request", "refs/pull/1/merge").ok();
        assertReleases("web-rules");
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES.replace("evt.type", "evt.typo"))
                .commit();
        workflow("pull_request", "refs/pull/2/merge").exits(1).prints("evt.typo");
    }

    @Test
    void aGoPlugin() {
        copyExample("go-plugin", ".");
        repo.git("clean -fq .goreleaser.yaml");
        init().says("build it");
        assertReleases("linelog", "linelog-rules");
        assertThat(folder.resolve("goreleaser")).doesNotExist();
    }

    @Test
    void goReleaserAnnouncesOnlyWhatPassedTheChecks() {
        Shell.in(folder).run("goreleaser --version").ok();
        copyExample("go-plugin", ".");
        init();
        workflow("pull_request", "refs/pull/1/merge").ok();
        repo.tag("v0.1.0-rc1");
        assertReleases("linelog", "linelog-rules");
        repo.write("rules/broken.yaml", "- {macro: broken, condition: (}\n")
                .commit()
                .tag("v0.2.0");
        workflow("push", "refs/tags/v0.2.0").exits(1).prints("broken.yaml");
        assertThat(folder.resolve("goreleaser")).hasContent("""
                        build --single-target --clean --snapshot\s
                        build --single-target --clean v0.1.0
                        release --clean v0.1.0
                        build --single-target --clean v0.2.0
                        """);
    }

    @Test
    void aRustPlugin() {
        repo.write(
                        "Cargo.toml",
                        "[package]\nname = \"crab\"\nversion = \"0.1.0\"\nedition = \"2021\"\n[lib]\ncrate-type = [\"cdylib\"]\n")
                .write("src/lib.rs", RUST_PLUGIN);
        init();
        assertReleases("crab");
    }

    @Test
    void aPluginInASubfolderAndThenAPullRequest() {
        copyExample("c-plugin", "plugins/heartbeat");
        init();
        assertReleases("heartbeat", "heartbeat-rules");
        workflow("pull_request", "refs/pull/1/merge").ok();
    }

    @Test
    void aMonorepoBuildsOnlyThePluginOfItsTag() {
        copyExample("c-plugin", "plugins/heartbeat");
        repo.write("plugins/broken/Makefile", "libbroken.so:\n\tfalse\n")
                .write("plugins/broken/a.c", "plugin_get_required_api_version");
        init();
        assertReleasesAt("plugins/heartbeat/v0.1.0", "heartbeat", "heartbeat-rules");
    }

    @Test
    void aPluginBuiltWithCMake() {
        copyExample("c-plugin", ".");
        repo.git("clean -fq Makefile");
        repo.write("CMakeLists.txt", """
                cmake_minimum_required(VERSION 3.22)
                project(heartbeat C)
                add_library(heartbeat SHARED heartbeat.c)
                target_compile_definitions(heartbeat PRIVATE VERSION="0.1.0")
                """);
        init();
        assertReleases("heartbeat", "heartbeat-rules");
    }
}
