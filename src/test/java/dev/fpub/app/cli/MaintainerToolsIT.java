package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** init, register and fields. */
class MaintainerToolsIT {
    private static final String CATALOGUE = """
            # The list.
            reserved_sources: [syscall, kept]
            plugins:
              - name: other   # first
                capabilities:
                  sourcing: {supported: true, id: 5, source: other}
              - {name: test, reserved: true, capabilities: {sourcing: {id: 999}}}
            # The end.
            """;

    @TempDir
    Path folder;

    @Test
    void initTakesOverAnIndexAndOverwritesNothing() {
        Repo repo =
                Repo.guide(folder, "1.0.0").plugin("").write(".github/workflows/release.yaml", "name: the guide's\n");
        String index = Samples.entry("demo", "plugin", "docker.io/acme/falco-demo") + "  description: Mine\n"
                + Samples.entry("demo-rules", "rulesfile", "docker.io/acme/falco-rules");
        repo.write("index.yaml", index).fpub("init --action acme/fpub@v1").ok();

        assertThat(repo.read("fpub.yaml"))
                .contains("registry: docker.io/acme", "path: falco-demo")
                .doesNotContain("description");
        assertThat(repo.read(".github/workflows/release.yaml")).isEqualTo("name: the guide's\n");
        assertThat(repo.read(".github/workflows/fpub-release.yaml"))
                .contains("uses: acme/fpub@v1", "secrets.REGISTRY_PASSWORD");
        assertThat(repo.commit()
                        .tag("1.0.0")
                        .fpub("push --layout dist/out --strict")
                        .ok()
                        .out())
                .containsSubsequence("docker.io/acme/falco-demo@", "docker.io/acme/falco-rules@");

        repo.write("fpub.yaml", "# mine\n").fpub("init").ok().says("fpub.yaml exists");
        assertThat(repo.read("fpub.yaml")).isEqualTo("# mine\n");
    }

    @Test
    void initMakesRulesAlonePublishable() {
        Repo repo = Repo.empty(folder.resolve("Web_Rules")).write("rules/web.yaml", Samples.RULES);
        repo.fpub("init --registry r.example/falco").ok().says("replace OWNER");
        assertThat(repo.read(".github/workflows/release.yaml")).doesNotContain("goreleaser");
        repo.commit()
                .tag("v1.0.0")
                .fpub("push --layout out")
                .ok()
                .says("web-rules 1.0.0 (rulesfile) to r.example/falco/ruleset/web");
    }

    @ParameterizedTest
    @CsvSource({
        "go-plugin,release.yaml,release-plugin.yaml",
        "go-plugin,check.yaml,pull-request.yaml",
        "c-plugin/rules,release.yaml,release-rules.yaml"
    })
    void theExampleWorkflowsAreWhatInitWrites(String sources, String written, String example) {
        Repo repo = Repo.empty(folder);
        Shell.in(folder)
                .run(
                        "cp -r",
                        Shell.CHECKOUT.resolve("examples/" + sources) + (sources.endsWith("rules") ? "" : "/."),
                        ".")
                .ok();
        repo.fpub("init").ok();
        assertThat(repo.read(".github/workflows/" + written))
                .isEqualTo(Samples.text(Path.of("examples/workflows", example)));
    }

    @Test
    void theBuildsThatTheWorkflowDownloadsAreBothPublished() {
        Repo repo = Repo.empty(folder)
                .copy(Samples.plugin("VERSION=\"1.0.0\""), "dist/linux-" + Samples.HOST.architecture() + "/libdemo.so")
                .copy(
                        Samples.foreignPlugin("VERSION=\"1.0.0\""),
                        "dist/linux-" + Samples.FOREIGN.architecture() + "/libdemo.so");
        repo.commit()
                .tag("1.0.0")
                .fpub("push --registry r.example/a --layout dist/oci")
                .ok();
        assertThat(fpub("inspect r.example/a/plugin/demo --format json --layout", folder.resolve("dist/oci"))
                        .ok()
                        .json()
                        .get("platforms")
                        .items())
                .hasSize(2);
    }

    @Test
    void initNamesTheWorkflowThatWouldPublishTheSameTag() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .write(
                        ".github/workflows/old.yml",
                        "on: {push: {tags: ['*']}}\njobs: {a: {steps: [{run: falcoctl registry push}]}}\n")
                .write(".github/workflows/lint.yml", "on: pull_request\n");
        assertThat(repo.fpub("init")
                        .ok()
                        .says("old.yml also publishes", "remove the step 'falcoctl registry push' (line 2)")
                        .err())
                .doesNotContain("lint.yml");
    }

    @Test
    void initTakesTheEntriesOfARegistryOfRules() {
        Repo repo = Repo.empty(folder)
                .write("rules/web.yaml", Samples.SYSCALL_RULES)
                .write("archive/old.yaml", Samples.SYSCALL_RULES)
                .write("registry.yaml", """
                        rulesfiles:
                          - {name: web-rules, description: For the web, path: rules/web.yaml, license: apache-2.0}
                          - {name: old-rules, path: archive/old.yaml, archived: true}
                          - {name: lost-rules, path: rules/lost.yaml}
                        """);
        repo.fpub("init --registry r.example/falco").ok().says("lost-rules, whose file is not here");
        repo.commit()
                .tag("web-rules-1.0.0")
                .fpub("push --layout out --index index.yaml")
                .ok();
        assertThat(repo.read("index.yaml"))
                .contains("repository: falco/web-rules", "For the web")
                .doesNotContain("old-rules");
    }

    @Test
    void registerOffersTheNextIdAndAddsOnlyItsEntry() {
        Repo repo = Repo.guide(folder, "1.0.0").plugin("ID=999").write("registry.yaml", CATALOGUE);
        String entry = repo.fpub("register --registry-file registry.yaml")
                .ok()
                .says("next free id, 6")
                .out();
        assertThat(entry)
                .contains(
                        "- name: demo",
                        "id: 6",
                        "source: demo",
                        "rules_url: https://github.com/Acme/Demo-Plugin/tree/HEAD/rules",
                        "license: Apache-2.0");
        assertThat(repo.read("registry.yaml")).isEqualTo(CATALOGUE);

        for (int run = 0; run < 2; run++) {
            repo.fpub("register --registry-file registry.yaml --write").ok();
            assertThat(repo.read("registry.yaml"))
                    .isEqualTo(CATALOGUE.replace("# The end", entry.indent(2) + "# The end"));
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "ID=5 | taken by other",
                "NAME=\"other\" | the name 'other' is taken",
                "SOURCE=\"kept\" | source 'kept' is reserved"
            })
    void registerRefusesWhatIsTaken(String definitions, String problem) {
        Path file = Samples.write(folder.resolve("registry.yaml"), CATALOGUE);
        fpub("register", Samples.plugin(definitions), "--write --registry-file", file, "-C", folder)
                .exits(1)
                .says(problem);
        assertThat(file).hasContent(CATALOGUE);
    }

    @Test
    void registerKeepsTheGuidesOlderShape() {
        String old =
                "plugins:\n  source:\n    - id: 5\n      source: other\n      name: other\n  extractor:\n    - name: json\n";
        Path file = Samples.write(folder.resolve("registry.yaml"), old);
        fpub("register", Samples.plugin("ID=5"), "--registry-file", file, "-C", folder)
                .exits(1)
                .says("registry.yaml:3", "next free id, 6");
        fpub("register", Samples.plugin(""), "--write --registry-file", file, "-C", folder)
                .ok();
        assertThat(Samples.text(file))
                .containsSubsequence(
                        "name: other\n    - id: 77\n      source: demo\n      name: demo\n",
                        "  extractor:\n    - name: json\n");
    }

    @Test
    void registerAddsToTheOfficialFile() {
        String official = Samples.text(Samples.shared("FPUB_CORPUS").resolve("registry/plugins-registry.yaml"));
        Path file = Samples.write(folder.resolve("registry.yaml"), official);
        String entry = fpub("register", Samples.plugin(""), "--write --registry-file", file, "-C", folder)
                .ok()
                .out();
        assertThat(Samples.text(file).replace(entry.indent(2), "").strip()).isEqualTo(official.strip());
    }

    @Test
    void fieldsKeepsAReadmeCurrentAndMarkupAsText() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .write("README.md", "# Demo\r\n\r\n<!-- fpub:fields -->\r\nold\r\n<!-- /fpub:fields -->\r\nAfter\r\n");
        String table = repo.fpub("fields").ok().out();
        assertThat(table)
                .endsWith(
                        "| `demo.user` | `string` | a \\| b &lt;i&gt;\\*c\\*&lt;/i&gt; |\n| `demo.tag` | `string` (list), optional key | Tags |\n");

        repo.fpub("fields --update README.md --check").exits(1);
        repo.fpub("fields --update README.md").ok();
        assertThat(repo.read("README.md"))
                .isEqualTo(("# Demo\n\n<!-- fpub:fields -->\n" + table + "<!-- /fpub:fields -->\nAfter\n")
                        .replace("\n", "\r\n"));
        repo.write("README.md", "# Bare\n").fpub("fields --update README.md").ok();
        repo.fpub("fields --update README.md --check").ok();
        assertThat(repo.read("README.md")).startsWith("# Bare\n\n## Fields").contains(table);
    }
}
