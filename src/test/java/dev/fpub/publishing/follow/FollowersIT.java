package dev.fpub.publishing.follow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Peers;
import dev.fpub.support.RealFalco;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Upstream;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a release does to the nodes that follow its tags. */
class FollowersIT {
    private static final String ENGINE = "- required_engine_version: 0.31.0\n";
    private static final String BASE_5 = Upstream.RULES + "- {macro: user_known_editors, condition: (never_true)}\n";
    private static final String ON_4 = ENGINE
            + "- {macro: user_known_shell_activities, condition: or proc.pname = a, override: {condition: append}}\n";
    private static final String ON_5 =
            ON_4 + "- {macro: user_known_editors, condition: or proc.pname = a, override: {condition: append}}\n";

    @TempDir
    Path folder;

    /** Commits a plugin and rules that call their field so. */
    private static Releaser withField(Releaser project, String field, String version) {
        project.repo()
                .plugin("VERSION=\"" + version + "\" USER_FIELD=\"" + field + "\"")
                .write("rules/demo_rules.yaml", Samples.RULES.replace("demo.user", field))
                .commit()
                .tag(version);
        return project;
    }

    private Releaser renamedIn(String version) {
        Releaser project = Releaser.in(folder, "");
        project.release("1.0.0");
        project.fpub("promote 1.0.0 --to-tag stable").ok();
        return withField(project, "demo.login", version);
    }

    /** Rules with no plugin, which are to be published beside two releases of their base. */
    private Releaser team() {
        Releaser project = new Releaser(Repo.empty(folder.resolve("repo")), folder.resolve("out"));
        new Upstream(project.out()).publish("4.0.0", Upstream.RULES).publish("5.0.0", BASE_5);
        return project;
    }

    private static Releaser on(String base, String rules, Releaser project) {
        project.repo()
                .write("fpub.yaml", "registry: r.example\nbase: [" + base + "]\nrulesfiles: [{name: team-rules}]\n")
                .write("rules/team.yaml", rules)
                .commit();
        return project;
    }

    @Test
    void aRenamedFieldMayNotReachThoseWhoFollowTheMinorVersion() {
        Releaser project = renamedIn("1.0.1");
        project.fpub("push")
                .exits(1)
                .says(
                        "follow `1.0` of demo-rules since 1.0.0 still have demo 1.0.0",
                        "demo.login",
                        "Release it as 1.1.0");
        project.fpub("inspect demo:1.0.1").exits(3);

        assertThat(withField(project, "demo.login", "1.1.0")
                        .json("push")
                        .ok()
                        .says("`1` or `latest`")
                        .findings())
                .containsExactly("warning followers-left-behind");
        project.fpub("promote 1.1.0 --to-tag stable").exits(1).says("follow `stable`", "followers-broken");
        assertThat(project.versionAt("demo:stable")).isEqualTo("1.0.0");
        project.fpub("promote 1.1.0 --to-tag next").ok();
        project.fpub("snippet helm --index-url https://acme.example/index.yaml")
                .ok()
                .prints("- demo-rules:1.1\n");
    }

    @Test
    void theRealFalcoRefusesWhatIsRefused() {
        RealFalco falco = new RealFalco(Peers.find("falco"), folder);
        Releaser project = renamedIn("1.0.1");
        project.fpub("pull demo:1.0.0 -o", folder).ok();
        String plugin = "-o load_plugins[]=demo -o plugins[0].name=demo -o plugins[0].library_path=";
        Path rules = project.repo().root().resolve("rules/demo_rules.yaml");
        falco.run(plugin + folder.resolve("libdemo.so"), "-V", rules).exits(1).says("demo.login");
        falco.run(plugin + project.repo().root().resolve("libdemo.so"), "-V", rules)
                .ok();
    }

    @Test
    void theOldestNodesCountUntilTheirReleaseIsYanked() {
        Releaser project = renamedIn("1.0.1");
        project.fpub("push --ignore followers-broken").ok();
        project.fpub("push --strict").ok();
        withField(project, "demo.login", "1.0.2").fpub("push").exits(1).says("since 1.0.0");
        project.fpub("yank 1.0.0 --only demo").ok();
        project.fpub("push").ok();
    }

    @Test
    void aYankSaysWhichNodesMustReinstallThePlugin() {
        Releaser project = renamedIn("1.1.0");
        project.fpub("push").ok();
        assertThat(Run.texts(project.json("yank 1.1.0").ok().json().get("byHand")))
                .anyMatch(
                        advice -> advice.matches(
                                "demo-rules: nodes that installed 1.1.0 and follow `latest` or `1` now get 1.0.0, which they cannot load .*demo.user.*reinstall the plugin.*"));
    }

    @Test
    void aStagedReleaseMeetsTheFollowersOfProduction() {
        Releaser project = renamedIn("1.0.1");
        project.fpub("push --registry r.example/staging --no-index").ok();
        project.fpub("promote 1.0.1 --from r.example/staging").exits(1).says("followers-broken");
    }

    @ParameterizedTest
    @CsvSource({"1.0.0, 1.1.0, 2.0.0, 2", "0.3.0, 0.3.1, 0.4.0, 0.4"})
    void aNameOfANewerBaseTakesTheVersionThatDiffAndTheFixName(
            String first, String refused, String fitting, String followed) {
        Releaser project = on("falco-rules:4", ON_4, team());
        project.fpub("push --version", first).ok();
        project.fpub("promote --to-tag stable", first).ok();

        on("falco-rules:5", ON_5, project)
                .fpub("push --version", refused)
                .exits(1)
                .says("still have falco-rules 4.0.0", "user_known_editors", "Release it as " + fitting);
        assertThat(project.json("diff").ok().json().get("next").text()).isEqualTo(fitting);
        project.fpub("push --version", fitting).ok();
        project.fpub("promote --to-tag stable", fitting).exits(1).says("followers-broken");
        project.fpub("snippet helm --index-url https://acme.example/index.yaml")
                .ok()
                .prints("- team-rules:" + followed + "\n");
    }

    @Test
    void aNewerBaseAloneBreaksNobodyButItsNamesStillDoLater() {
        Releaser project = on("falco-rules:4", ON_4, team());
        project.fpub("push --version 1.0.0").ok();
        on("falco-rules:5", ON_4 + "# On the newer base.\n", project)
                .fpub("push --strict --version 1.1.0")
                .ok();
        assertThat(on("falco-rules:5", ON_5, project)
                        .json("diff")
                        .ok()
                        .json()
                        .get("next")
                        .text())
                .isEqualTo("2.0.0");
        project.fpub("push --version 1.1.1").exits(1).says("since 1.0.0");
    }

    @Test
    void aBaseThatIsAFileIsReadFromTheCommitOfTheOldRelease() {
        Releaser project = team();
        project.repo().write("falco_rules.yaml", Upstream.RULES);
        on("falco_rules.yaml", ON_4, project).fpub("push --version 1.0.0").ok();
        project.repo().write("falco_rules.yaml", BASE_5);
        on("falco_rules.yaml", ON_5, project)
                .fpub("push --version 1.1.0")
                .exits(1)
                .says("followers-broken");
    }

    @Test
    void aReleaseThatTellsNoBaseIsNotConfirmed() {
        Releaser project = on("falco-rules:4", ON_4, team());
        project.fpub(
                        "push r.example/ruleset/team rules --name team-rules --type rulesfile --version 1.0.0 --ignore rules-new-outside-name")
                .ok();
        assertThat(on("falco-rules:5", ON_5, project)
                        .json("push --version 1.1.0")
                        .ok()
                        .findings())
                .contains("unchecked followers-unchecked");
    }

    @ParameterizedTest
    @CsvSource({
        "'json, version: 0.8.0', 1",
        "'okta, version: 0.1.0', 1",
        "'json, version: 0.6.0', 0",
        "'container, version: 0.4.0', 0"
    })
    void aPluginThatNodesLackOrHaveTooOldTakesAMajorStep(String required, int exitCode) {
        String needing = Samples.SYSCALL_RULES + "- required_plugin_versions: [{name: %s}]\n";
        Releaser project = on("", needing.replace("%s", "json, version: 0.7.0"), team());
        project.fpub("push --version 1.0.0").ok();
        on("", needing.replace("%s", required), project)
                .fpub("push --version 1.1.0")
                .exits(exitCode);
        project.fpub("push --version 2.0.0").ok();
    }

    @Test
    void aFalcoIsSaidToBeLostWhenTheBaseRisesWithTheEngineAndByAPromotion() {
        Releaser project = on("falco-rules:4", ON_4, team());
        new Upstream(project.out()).publish("6.0.0", Upstream.RULES.replace("0.31.0", "0.57.0"));
        project.fpub("push --version 1.0.0").ok();
        project.fpub("promote 1.0.0 --to-tag stable").ok();
        String lost = "which Falco 0.38 to 0.41 cannot load";
        on("falco-rules:6", ON_4.replace("0.31.0", "0.57.0"), project)
                .fpub("push --version 1.1.0")
                .ok()
                .says(lost);
        project.fpub("promote 1.1.0 --to-tag stable").ok().says("`stable`", lost);
    }
}
