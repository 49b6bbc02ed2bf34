package dev.fpub.publishing.project;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.Keys;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Pushes;
import dev.fpub.support.Releaser;
import dev.fpub.support.Repo;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a project spares its maintainer from typing. */
class ShorthandIT {
    @TempDir
    Path folder;

    @Test
    void commandsTakeANameAVersionOrNothing() {
        Releaser project = Releaser.in(folder, "");
        Stream.of("1.0.0", "1.1.0").forEach(project::release);

        assertThat(project.json("inspect").ok().each("repository")).containsExactly(Releaser.PLUGIN, Releaser.RULES);
        assertThat(project.withoutBuild().json("inspect v1.0.0").ok().each("version"))
                .containsExactly("1.0.0", "1.0.0");
        assertThat(project.json("tags demo").ok().out())
                .isEqualTo(project.json("tags", Releaser.PLUGIN).out());
        project.fpub("pull -o got").ok();
        assertThat(Samples.filesIn(project.repo().root().resolve("got")))
                .extracting(file -> file.getFileName().toString())
                .containsExactly("demo_rules.yaml", "libdemo.so");
        assertThat(project.json("sign demo-rules:1.0.0 --key", Keys.key("p256"))
                        .ok()
                        .each("version"))
                .containsExactly("1.0.0");
        project.fpub("sign --all --key", Keys.key("p256"), "--public-key", Keys.publicUrl("p256"))
                .ok();
        assertThat(project.repo().read("index.yaml").split("ignore-tlog")).hasSize(3);

        project.fpub("tags dmeo").exits(2).says("Did you mean 'demo'?");
        Fpub.fpub("tags -C", project.out()).exits(2).says("is no project");
    }

    @Test
    void plainHttpIsForTheMarkedHostAlone() {
        try (ModelRegistry marked = new ModelRegistry();
                ModelRegistry other = new ModelRegistry()) {
            Repo repo = Repo.guide(folder, "1.0.0")
                    .write("fpub.yaml", "registry: " + marked.host() + "\nplain-http: true\n")
                    .commit()
                    .tag("1.0.0");
            repo.fpub("push").ok();
            repo.fpub("verify").ok();
            repo.fpub("push --retries 0 --timeout 1 --registry", other.host())
                    .exits(3)
                    .says("https://" + other.host());

            repo.write("fpub.yaml", "plain-http: ['" + other.host() + "']\n")
                    .commit()
                    .fpub("push --version 1.0.0 --registry", other.host())
                    .ok();
            repo.write("fpub.yaml", "plain-http: true\n").fpub("check").exits(2).says("fpub.yaml:1", "no `registry`");
        }
    }

    @Test
    void aDryRunOfAnUntaggedCommitPlansASnapshot() {
        Releaser project = Releaser.in(folder, "");

        assertThat(project.json("push --dry-run").ok().says("snapshot").out())
                .isEqualTo(project.json("push --dry-run --snapshot").out());
        project.fpub("push").exits(1).says("HEAD has no tag");
        project.repo().tag("1.0");
        project.fpub("push --dry-run").exits(1).says("is in the tag 1.0");
    }

    @Test
    void anEditToTheIndexAfterInitIsKept() {
        Repo repo = Repo.guide(folder, "1.0.0")
                .write(
                        "index.yaml",
                        Samples.entry("demo", "plugin", "r.example/plugin/demo") + "  description: First\n");
        repo.fpub("init").ok();

        repo.write("index.yaml", repo.read("index.yaml").replace("First", "Second"))
                .fpub("index")
                .ok();
        assertThat(repo.read("index.yaml")).contains("description: Second");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "awskms:///alias/falco",
                "gcpkms://projects/a/cryptoKeys/b",
                "hashivault://falco",
                "pkcs11:token=a;pin-value=1234"
            })
    void aKeyServiceGetsTheWayToUseIt(String address) {
        assertThat(Pushes.push("r.example/demo", "1.0.0", "--layout", folder, "--sign-key", address)
                        .exits(2)
                        .says("KMS", "cosign sign --key")
                        .err())
                .doesNotContain("1234");
    }
}
