package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.RealRegistry;
import dev.fpub.support.Samples;
import dev.fpub.support.Server;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PullIT {
    @TempDir
    Path folder;

    @Test
    void inspectFetchesNoLayerAndPullChecksEveryDigest() {
        try (ModelRegistry registry = new ModelRegistry()) {
            String repository = registry.host() + "/demo";
            fpub("push", repository, Samples.plugin(""), "--type plugin --version 1.0.0 --plain-http")
                    .ok();
            registry.takeCalls();
            Json image = fpub("inspect --plain-http --format json", repository)
                    .ok()
                    .json()
                    .get("manifests")
                    .items()
                    .get(0);
            String layer = image.get("layer").get("digest").text();
            assertThat(registry.takeCalls())
                    .isNotEmpty()
                    .noneMatch(call -> call.path().contains(layer));

            for (String part : List.of(
                    layer, image.get("config").text(), image.get("digest").text(), "latest")) {
                registry.when(call -> call.path().endsWith(part), call -> {
                    Server.Reply honest = registry.act(call);
                    return new Server.Reply(
                            200, honest.headers(), Arrays.copyOf(honest.body(), honest.body().length - 1));
                });
                fpub("pull --plain-http", repository, "-o", folder).exits(3).says("does not match its digest");
            }
            assertThat(folder).isEmptyDirectory();
            registry.behave();
            fpub("pull --plain-http", repository, "--platform", Samples.FOREIGN)
                    .exits(1)
                    .says("--platform with one of [" + Samples.HOST + "]");
        }
    }

    @Test
    void neverWritesOutsideTheFolder() {
        String repository = RealRegistry.open().fresh();
        Shell.in(folder).script("""
                mkdir -p in/d out outside; echo new > in/d/f; echo new > in/g; echo old > outside/g; echo '{}' > config
                tar czf nested.tar.gz -C in d g; tar czf flat.tar.gz -C in g; tar czPf climbing.tar.gz -C in --transform s,^,../outside/, g
                ln -s ../outside out/d; ln -s ../outside/g out/g
                for name in nested flat climbing; do
                  oras push --plain-http REPO:$name --config config:application/vnd.cncf.falco.asset.config.v1+json $name.tar.gz:application/vnd.cncf.falco.asset.layer.v1+tar.gz
                done
                """.replace("REPO", repository)).ok();

        fpub("pull --plain-http", repository + ":climbing", "-o", folder.resolve("out"))
                .exits(1)
                .says("has '..'");
        fpub("pull --plain-http", repository + ":nested", "-o", folder.resolve("out"))
                .exits(1)
                .says("is a symlink");
        fpub("pull --plain-http", repository + ":flat", "-o", folder.resolve("out"))
                .ok();
        assertThat(folder.resolve("out/g")).hasContent("new");
        assertThat(Samples.filesIn(folder.resolve("outside")))
                .singleElement()
                .satisfies(file -> assertThat(file).hasContent("old"));
    }
}
