package dev.fpub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Falcoctl;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import dev.fpub.yaml.Json;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** action.yml in a workflow, run once by the real act, with a stand-in for actions/cache. */
class ActWorkflowIT {
    @TempDir
    static Path folder;

    private static String registry;
    private static Repo repo;
    private static Run act;

    /** Not a BeforeAll, since a test that is skipped there is missing from the list of what was left out. */
    @BeforeEach
    void runWorkflowOnce() {
        if (act == null) {
            Shell.in(folder)
                    .with("ACT_DISABLE_VERSION_CHECK", 1)
                    .run("act --help")
                    .ok();
            runWorkflow();
        }
    }

    private static void runWorkflow() {
        registry = RealRegistry.open().fresh();
        repo = Repo.guide(folder.resolve("repo"), "1.0.0").write("event.json", "{\"ref\":\"refs/tags/v1.0.0\"}");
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

        act = Shell.in(repo.root())
                .with("HOME", folder)
                .with("ACT_DISABLE_VERSION_CHECK", 1)
                .with("HTTPS_PROXY", "http://127.0.0.1:1")
                .run(
                        "act push -P ubuntu-latest=-self-hosted --container-daemon-socket - --no-cache-server --action-offline-mode --use-gitignore=false",
                        "--local-repository actions/cache@v4=" + folder.resolve("cache"),
                        "--artifact-server-addr 127.0.0.1 --cache-server-addr 127.0.0.1 -s GITHUB_TOKEN=unused -e event.json --local-repository acme/fpub@v1="
                                + folder.resolve("action"))
                .ok();
    }

    @Test
    void buildsOnceGivesItsOutputsAndLeavesTheJobAsItWas() {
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
    }

    @Test
    void falcoctlInstallsWhatItPushed() {
        Falcoctl falcoctl = new Falcoctl(folder.resolve("index.yaml"));
        falcoctl.install("demo-rules", Samples.HOST).ok();
        assertThat(falcoctl.installed().resolve("libdemo.so"))
                .hasSameBinaryContentAs(repo.root().resolve("libdemo.so"));
    }
}
