package dev.fpub.command.init;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.PemKeys;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Repositories of the shapes that real ones have, from {@code init} on. */
class MigrationIT {
    private static final String SIGNATURE =
            "    signature: {cosign: {certificate-oidc-issuer: 'https://issuer.example', certificate-identity-regexp: 'https://github.com/acme/'}}\n";
    private static final String GO_MOD =
            "module example.com/demo\nrequire github.com/falcosecurity/plugin-sdk-go v0.8.3\n";
    private static final PemKeys KEYS = PemKeys.generate();

    @TempDir
    Path folder;

    private Repo repo;

    @BeforeEach
    void makeRepository() {
        repo = Repo.empty(folder).write(".gitignore", "*.so\nout\ndist\n");
        repo.git("remote add origin https://github.com/acme/things.git");
    }

    private Run init() {
        Run run = repo.fpub("init --action acme/fpub@v1 --layout out").ok();
        Shell.in(folder)
                .run(
                        "actionlint",
                        run.out()
                                .lines()
                                .filter(file -> file.contains("workflows"))
                                .toList())
                .ok();
        return run;
    }

    private String workflow(String name) {
        return repo.read(".github/workflows/" + name + ".yaml");
    }

    @Test
    void aCatalogueOfRulesStaysTheOneSourceAndItsSignatureIsCarriedOver() {
        String catalogue = "rulesfiles:\n  - name: web-rules\n    description: For the web\n    path: rules/web.yaml\n"
                + SIGNATURE + "  - {name: old-rules, archived: true}\n";
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES)
                .write("rules/unlisted.yaml", "- [")
                .write("registry.yaml", catalogue);
        init();
        assertThat(repo.read("fpub.yaml"))
                .contains("catalogue: registry.yaml", "required: true")
                .doesNotContain("web");
        assertThat(workflow("release")).contains("id-token: write", "cosign-installer", "sign-keyless: true");
        repo.write("registry.yaml", catalogue.replace("For the web", "For shops"))
                .commit()
                .tag("web-rules-1.0.0");

        repo.fpub("push --layout out --dry-run").ok().says("a real run would stop here");
        repo.fpub("push --layout out").exits(1).says("sign.required");
        assertThat(folder.resolve("out")).doesNotExist();
        repo.fpub("index").ok();
        assertThat(repo.read("index.yaml"))
                .contains("repository: acme/things/web-rules", "description: For shops", "certificate-identity-regexp");
    }

    @Test
    void anIndexThatAsksForAKeyGetsAWorkflowThatSignsWithOne() {
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES)
                .write(
                        "index.yaml",
                        Samples.entry("web", "rulesfile", "ghcr.io/acme/things/web")
                                + "  signature: {cosign: {key: key.pub, ignore-tlog: true}}\n")
                .write("key.pub", KEYS.publicKey());
        init().says("SIGNING_KEY");
        assertThat(workflow("release"))
                .contains("sign-key: ${{ secrets.SIGNING_KEY }}", "public-key: key.pub", "COSIGN_PASSWORD")
                .doesNotContain("id-token");
        repo.commit().tag("1.0.0").fpub("push --layout out").exits(1);
        Fpub.PLAIN
                .with("KEY", KEYS.privateKey())
                .run("push --layout out --sign-key env://KEY --public-key key.pub -C", folder)
                .ok();
        repo.fpub("verify --layout out --strict").ok();
    }

    @Test
    void onlyWhatAnOldWorkflowDoesIsSaid() {
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES)
                .write("Makefile", "FALCOCTL := falcoctl\nall:\n\ttrue\npublish:\n\t$(FALCOCTL) registry push x\n")
                .write(
                        ".github/workflows/mentions.yml",
                        "on: {push: {tags: ['*']}}\njobs: {a: {steps: [{run: falcoctl version && make}, {uses: softprops/action-gh-release@v2}]}}")
                .write(".github/workflows/old.yml", """
                        jobs:
                          release:
                            steps:
                              - {name: Push, run: make publish}
                              - {name: Sign, run: cosign sign --yes x}
                              - {name: Attach, run: gh release upload v1 a.yaml}
                        """);
        Run run = init().says(
                        "old.yml also publishes",
                        "remove the steps 'Push' (line 4), 'Sign' (line 5). Keep the step 'Attach' (line 6)");
        assertThat(run.err()).doesNotContain("mentions.yml");
        assertThat(workflow("release")).contains("sign-keyless: true");
    }

    @Test
    void goReleasersPlatformsAreBuiltInReleasesAndPullRequests() {
        repo.write("go.mod", GO_MOD)
                .write(".goreleaser.yaml", "builds: [{binary: libdemo.so, goos: [linux], goarch: [amd64]}]")
                .write(
                        ".github/workflows/old.yml",
                        "jobs: {a: {steps: [{uses: goreleaser/goreleaser-action@v6, with: {args: release --clean}}]}}");
        assertThat(init().says("makes a GitHub release").err()).doesNotContain("no build file names the platforms");
        assertThat(List.of(workflow("release"), workflow("check")))
                .allSatisfy(
                        text -> assertThat(text).contains("arch: amd64").doesNotContain("arm64", "release --clean"));
    }

    @Test
    void theLibraryIsFoundWhereTheBuildLeavesIt() {
        repo.write("go.mod", GO_MOD).write("Makefile", "all:\n\t./build.sh\n");
        init().says("no build file names the platforms");
        assertThat(workflow("check")).contains("--include='*.so'", "arch: arm64");

        repo.copy(Samples.plugin(""), "plugins/libjson.so")
                .copy(Samples.plugin(""), "testdata/libother.so")
                .write("build/libhelper.so", "");
        repo.fpub("check").exits(2).says("Build it first");

        repo.copy(Samples.plugin(""), "build/plugin/demo.so").copy(Samples.plugin(""), "build/plugin/objects/demo.so");
        repo.fpub("check").ok().says("demo starts");
    }

    @Test
    void aMakefileThatIsFixedToOnePlatformIsBuiltOnlyThere() {
        repo.write("go.mod", GO_MOD).write("Makefile", "all:\n\tGOARCH=amd64 go build -buildmode=c-shared\n");
        init();
        assertThat(workflow("check")).contains("arch: amd64").doesNotContain("arch: arm64");
    }

    @Test
    void eachOfSeveralPluginsFindsItsOwnLibrary() {
        writeMonorepo();
        repo.copy(Samples.plugin(""), "dist/linux-amd64/plugins/demo/out/plugin.so");
        assertThat(repo.fpub("check --format json").ok().says("demo starts").findings())
                .containsExactly("unchecked plugin-not-built");
        repo.fpub("check --only crab").exits(2);
    }

    private void writeMonorepo() {
        repo.write("plugins/demo/go.mod", GO_MOD + "replace example.com/shared => ../../shared\n")
                .write("plugins/demo/Makefile", "libdemo.so:\n\ttrue\n")
                .write("plugins/demo/rules/demo.yaml", Samples.RULES)
                .write(
                        "plugins/crab/Cargo.toml",
                        "[package]\nname = \"crab\"\n[dependencies]\nfalco_plugin = \"0.5\"\n")
                .write("shared/go.mod", "module example.com/shared\n")
                .write(
                        "registry.yaml",
                        "plugins:\n  - {name: demo, description: Listed, rules_url: 'https://example.com/rules'}\n  - {name: crab}\n");
        init();
        repo.commit();
    }

    private List<String> listed(Object... more) {
        return repo.fpub("list --format json", Shell.words(more)).ok().each("name");
    }

    @Test
    void aMonorepoIsListedByTagNameAndChange() {
        writeMonorepo();
        assertThat(repo.read("fpub.yaml")).contains("dependencies: declared").doesNotContain("Listed");
        assertThat(workflow("release")).contains("command: list", "fromJSON").doesNotContain("crab", "rust:");
        assertThat(repo.fpub("list --format json").ok().each("folder"))
                .containsExactly("plugins/crab", "plugins/demo", "plugins/demo/rules");
        assertThat(listed("--only crab")).containsExactly("crab");
        assertThat(listed("--changed-since HEAD")).isEmpty();

        repo.git("checkout -qb topic");
        repo.write("shared/a.go", "").commit();
        repo.git("checkout -q main");
        repo.write("plugins/crab/src/lib.rs", "").commit().tag("plugins/crab/v1.0.0");
        assertThat(listed()).containsExactly("crab");
        repo.git("checkout -q topic");
        assertThat(listed("--changed-since main")).containsExactly("demo", "demo-rules");

        repo.write("plugins/demo/rules/demo.yaml", Samples.RULES + "\n");
        Run rulesAlone = repo.fpub("list --format json --changed-since HEAD").ok();
        assertThat(rulesAlone.each("name")).containsExactly("demo-rules");
        assertThat(rulesAlone.json().get("builds").items())
                .map(job -> job.get("name").text() + " " + job.get("arch").text())
                .containsExactly("demo amd64", "demo arm64");
        repo.fpub("list --changed-since nowhere").exits(2).says("no commit 'nowhere'");
    }

    @Test
    void checkGoesOnWithoutThePluginsThatAreNotBuiltAndTakesOnlyWhatChanged() {
        writeMonorepo();
        repo.copy(Samples.plugin(""), "plugins/demo/libdemo.so");
        assertThat(repo.fpub("check --format json").ok().says("demo starts").findings())
                .containsExactly("unchecked plugin-not-built");
        repo.fpub("check --only crab").exits(2);
        repo.write("tests/a.yaml", "- {rule: Root Login, fires: {a: {demo.user: root}}}")
                .commit();
        for (String command : List.of("check", "test", "diff HEAD")) {
            repo.fpub(command, "--changed-since HEAD --layout out").ok().says("no artifact has changed");
        }
        repo.write("plugins/demo/rules/demo.yaml", Samples.RULES.replace("= root", "= admin"));
        repo.fpub("test --changed-since HEAD").exits(1);
        repo.fpub("diff HEAD --changed-since HEAD --layout out").ok().prints("demo.user = admin");
    }

    @Test
    void aSnapshotAddsNoEntryAndCanHaveTheBranchsTagAlone() {
        repo.write("rules/web.yaml", Samples.SYSCALL_RULES)
                .write("fpub.yaml", "rulesfiles: [{name: web}]")
                .commit();
        assertThat(Run.texts(repo.fpub("push --snapshot --branch-only --layout out --format json")
                        .ok()
                        .artifact(0)
                        .get("tags")))
                .containsExactly("main");
        String next = repo.write("rules/web.yaml", Samples.SYSCALL_RULES + "\n")
                .commit()
                .fpub("push --snapshot --branch-only --layout out")
                .ok()
                .digest();
        repo.fpub("inspect ghcr.io/acme/things/ruleset/web:main --layout out")
                .ok()
                .prints(next);
        assertThat(folder.resolve("index.yaml")).doesNotExist();

        repo.plugin("")
                .write("rules/web.yaml", Samples.RULES)
                .write("fpub.yaml", "")
                .commit();
        repo.fpub("push --snapshot --branch-only --layout out").exits(2).says("there would be no such tag");
    }

    @Test
    void theOfficialFormOfTheFieldsTableIsAcceptedAndKept() {
        String table = """
                <!-- README-PLUGIN-FIELDS -->
                |    NAME     |      TYPE       | ARG  |   DESCRIPTION    |
                |-------------|-----------------|------|------------------|
                | `demo.user` | `string`        | None | a | b <i>*c*</i> |
                | `demo.tag`  | `string (list)` | Key  | Tags             |
                <!-- /README-PLUGIN-FIELDS -->
                """;
        repo.plugin("")
                .write("README.md", table)
                .fpub("fields --update README.md --check")
                .ok();
        repo.write("README.md", table.replace("Key ", "None"))
                .fpub("fields --update README.md --check")
                .exits(1);
        repo.fpub("fields --update README.md").ok();
        assertThat(repo.read("README.md")).contains("| `demo.tag` | `string (list)` | Key | Tags |", "&lt;i&gt;");
        repo.fpub("fields --update README.md --check").ok();
    }
}
