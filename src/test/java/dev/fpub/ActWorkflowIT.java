package dev.fpub;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.Act;
import dev.fpub.support.Falcoctl;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The Action at a ref that has no release, in a workflow that the real act runs once. */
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
        repo = Repo.guide(folder.resolve("repo"), "1.0.0");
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
                .run("cp -r --parents .mvn action.yml fpub pom.xml scripts src/main", folder.resolve("action"))
                .ok();
        act = new Act(folder.resolve("act"), folder.resolve("action"))
                .run(repo, "push", "refs/tags/v1.0.0")
                .ok();
    }

    @Test
    void buildsOnceGivesItsOutputsAndLeavesTheJobAsItWas() {
        assertThat(act.out()).containsOnlyOnce("building fpub");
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
