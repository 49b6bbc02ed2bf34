package dev.fpub;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Repo;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each example, released as its maintainer would. */
class ExamplesIT {
    private static final String PLACE = "--registry registry.example/falco --layout ../out --index ../index.yaml";

    @TempDir
    Path folder;

    private Repo copyOf(String example) {
        Shell.in(folder)
                .run("cp -r", Shell.CHECKOUT.resolve("examples/" + example), ".")
                .ok();
        return Repo.empty(folder.resolve(example)).copy(Path.of("LICENSE"), "LICENSE");
    }

    @Test
    void allAreReleasedAndTheirIndexIsCurrent() {
        Repo c = copyOf("c-plugin").commit().tag("0.1.0");
        Shell.building(c.root()).run("make -B").ok();
        assertThat(c.fpub(
                                "push",
                                PLACE,
                                "--home https://example.com/heartbeat --source https://example.com/heartbeat --format json")
                        .ok()
                        .findings())
                .containsExactly("warning plugin-development-id");

        c.fpub("test --min-coverage 100").ok();
        Repo go = copyOf("go-plugin").commit().tag("v0.2.0");
        Shell.building(go.root()).run("make -B VERSION=0.2.0").ok();
        assertThat(go.fpub("push", PLACE, "--ignore plugin-glibc-limit --format json")
                        .ok()
                        .findings())
                .containsExactly("warning plugin-development-id");
        assertThat(fpub("inspect registry.example/falco/plugin/linelog:0.2 --layout", folder.resolve("out"))
                        .out())
                .contains("plugin_api_version:3.11.0");

        Repo monorepo = copyOf("rules-monorepo").commit().tag("web/v1.2.0");
        Stream.of(go, monorepo)
                .forEach(repo -> repo.fpub("test --min-coverage 100").ok());
        assertThat(monorepo.fpub("push --strict", PLACE).ok().out().lines())
                .singleElement()
                .asString()
                .startsWith("registry.example/falco/ruleset/web@");
        assertThat(monorepo.commit()
                        .tag("database/3.0.0")
                        .fpub("push --strict", PLACE)
                        .ok()
                        .out()
                        .lines())
                .singleElement()
                .asString()
                .contains("/database@");
        monorepo.commit().tag("4.0.0").fpub("push", PLACE).exits(1).says("git tag web/1.2.3");

        assertThat(folder.resolve("index.yaml")).hasSameTextualContentAs(Path.of("index/index.yaml"));
        assertThat(fpub("verify --falco 0.43 --load --layout out --format json -C", folder)
                        .ok()
                        .findings())
                .isEmpty();
    }
}
