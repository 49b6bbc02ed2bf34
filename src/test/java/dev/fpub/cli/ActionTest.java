package dev.fpub.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.files.Json;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ActionTest {
    @TempDir
    Path folder;

    private Run action(Map<String, String> inputs) {
        Fpub runner = Fpub.PLAIN
                .with("GITHUB_OUTPUT", folder.resolve("outputs"))
                .with("GITHUB_STEP_SUMMARY", folder.resolve("summary"))
                .with("GITHUB_WORKSPACE", folder.resolve("repo"))
                .with("GITHUB_REPOSITORY", "Acme/Demo");
        for (Map.Entry<String, String> input : inputs.entrySet()) {
            runner = runner.with("FPUB_INPUT_" + input.getKey(), input.getValue());
        }
        return runner.run("github-action");
    }

    private String arguments() {
        return "-C\n" + folder.resolve("repo") + "\n\n  --layout=../out  \n";
    }

    @Test
    void writesOutputsASummaryAndCommitsTheIndex() {
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        repo.git("clone -q --bare . ../origin.git");
        repo.git("remote set-url origin ../origin.git");
        action(Map.of("ARGS", arguments(), "DRY_RUN", "true", "COMMIT_INDEX", "true"))
                .ok();
        assertThat(folder.resolve("out")).doesNotExist();

        action(Map.of(
                        "ARGS",
                        arguments(),
                        "COMMIT_INDEX",
                        "true",
                        "INDEX_BRANCH",
                        "gh-pages",
                        "INDEX",
                        "site/index.yaml",
                        "SIGN_KEY",
                        Samples.text(Keys.key("p256")),
                        "PUBLIC_KEY",
                        "https://acme.example/k.pub"))
                .ok();
        assertThat(Samples.text(folder.resolve("outputs")))
                .contains(
                        "json={\"artifacts\":[",
                        "reference=ghcr.io/acme/demo/plugin/demo@sha256:",
                        "version=1.0.0\n",
                        "tags=1.0.0,1.0,1,latest\n");
        assertThat(Samples.text(folder.resolve("summary")))
                .contains(
                        "`latest` new",
                        "falcoctl index add demo https://github.com/Acme/Demo/raw/gh-pages/site/index.yaml",
                        "falcoctl artifact install demo-rules:1.0.0");
        assertThat(new Repo(folder.resolve("origin.git")).git("show gh-pages:site/index.yaml"))
                .contains("name: demo-rules", "key: https://acme.example/k.pub");
    }

    @Test
    void findingsLandOnTheirLineAndHostileTextStaysText() {
        Repo.guide(folder.resolve("repo"), "1.0.0")
                .write("rules/a,b.yaml", "\n- rule: \"x\\n::error::forged 100% ##[error]<img src=x>\"\n");
        Run run = action(Map.of("COMMAND", "check", "ARGS", "-C\n" + folder.resolve("repo")))
                .exits(1);

        String resume =
                "::" + run.out().lines().findFirst().orElseThrow().substring("::stop-commands::".length()) + "::\n";
        assertThat(run.out()
                        .substring(run.out().indexOf(resume) + resume.length())
                        .lines())
                .isNotEmpty()
                .allSatisfy(
                        line -> assertThat(line)
                                .matches(
                                        "::(error|warning) file=rules/a%2Cb.yaml,line=2,title=rules-[a-z-]+::the rule 'x ::error::forged 100%25 .*"));
        assertThat(Samples.text(folder.resolve("summary"))).contains("&lt;img").doesNotContain("<img");
        assertThat(Samples.text(folder.resolve("outputs")).lines())
                .singleElement()
                .asString()
                .startsWith("json={\"findings\"");
    }

    @Test
    void aBadInputStopsItBeforeAnythingIsPublished() {
        Repo.guide(folder.resolve("repo"), "1.0.0").tag("1.0.0");
        assertThat(action(Map.of("ARGS", arguments(), "COMMIT_INDEX", "yes"))
                        .exits(2)
                        .out())
                .contains("::error title=fpub::the input commit-index is 'yes'");
        assertThat(folder.resolve("out")).doesNotExist();
    }

    @Test
    void actRunsItAndFalcoctlInstallsWhatItPushed() {
        String registry = RealRegistry.open().fresh();
        Repo repo = Repo.guide(folder.resolve("repo"), "1.0.0").write("event.json", "{\"ref\":\"refs/tags/v1.0.0\"}");
        repo.write(".github/workflows/test.yaml", """
                on: push
                jobs:
                  test:
                    runs-on: ubuntu-latest
                    steps:
                      - uses: actions/checkout@v5
                      - run: echo "$JAVA_HOME $PATH" > FOLDER/java-before
                      - id: release
                        uses: acme/fpub@v1
                        env: {FPUB_CACHE_UNDER_ACT: "true"}
                        with:
                          registry: REGISTRY
                          index: FOLDER/index.yaml
                          args: |
                            --plain-http
                            --description=$(touch FOLDER/pwned) "quoted"
                      - uses: acme/fpub@v1
                        with: {command: diff, working-directory: rules, args: "demo_rules.yaml\\ndemo_rules.yaml"}
                      - env: {OUTPUTS: "${{ toJSON(steps.release.outputs) }}"}
                        run: echo "$OUTPUTS" > FOLDER/outputs; echo "$JAVA_HOME $PATH" > FOLDER/java-after
                """.replace("FOLDER", folder.toString())
                        .replace("REGISTRY", registry))
                .commit()
                .tag("v1.0.0");
        repo.git("remote set-url origin https://github.com/acme/demo.git");
        Samples.write(folder.resolve("action/.mvn/maven.config"), "--offline");
        Shell.in(Shell.CHECKOUT)
                .run(
                        "cp -r --parents action.yml fpub pom.xml scripts src/action src/main examples/workflows",
                        folder.resolve("action"))
                .ok();

        for (String step : List.of("restore", "save")) {
            Samples.write(
                    folder.resolve("cache/" + step + "/action.yml"),
                    "inputs: {path: {}, key: {}}\nruns: {using: composite, steps: [{shell: bash, run: 'echo " + step
                            + " $(ls ${{ inputs.path }} 2>/dev/null) >> " + folder + "/cache-calls'}]}\n");
        }

        Run act = Shell.in(repo.root())
                .with("HOME", folder)
                .with("ACT_DISABLE_VERSION_CHECK", 1)
                .with("HTTPS_PROXY", "http://127.0.0.1:1")
                .run(
                        "act push -P ubuntu-latest=-self-hosted --container-daemon-socket - --no-cache-server --action-offline-mode --use-gitignore=false",
                        "--local-repository actions/cache@v4=" + folder.resolve("cache"),
                        "--artifact-server-addr 127.0.0.1 --cache-server-addr 127.0.0.1 -s GITHUB_TOKEN=unused -e event.json --local-repository acme/fpub@v1="
                                + folder.resolve("action"))
                .ok();
        assertThat(act.out()).containsOnlyOnce("building fpub");
        assertThat(folder.resolve("cache-calls")).hasContent("restore\nsave fpub.jar");
        Json outputs = Json.parseOrEmpty(Samples.bytes(folder.resolve("outputs")));
        String digest = RealRegistry.resolve(registry + "/plugin/demo:latest");
        assertThat(Stream.of("reference", "digest", "version", "tags")
                        .map(name -> outputs.get(name).text()))
                .containsExactly(registry + "/plugin/demo@" + digest, digest, "1.0.0", "1.0.0,1.0,1,latest");
        assertThat(Json.parseOrEmpty(outputs.get("json").text().getBytes(UTF_8))
                        .get("artifacts")
                        .items())
                .hasSize(2);
        assertThat(folder.resolve("pwned")).doesNotExist();
        assertThat(folder.resolve("java-after")).hasSameTextualContentAs(folder.resolve("java-before"));

        Falcoctl falcoctl = new Falcoctl(folder.resolve("index.yaml"));
        falcoctl.install("demo-rules", Samples.HOST).ok();
        assertThat(falcoctl.installed().resolve("libdemo.so"))
                .hasSameBinaryContentAs(repo.root().resolve("libdemo.so"));
    }
}
