package dev.fpub.app.cli;

import static dev.fpub.support.Fpub.fpub;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.yaml.Json;
import dev.fpub.registry.oci.Annotations;
import dev.fpub.support.Fpub;
import dev.fpub.support.Pushes;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReproducibilityIT {
    @TempDir
    Path folder;

    @Test
    void theDigestIgnoresClockPathModeLocaleZoneAndCores() {
        StringBuilder text = new StringBuilder();
        new Random(1).ints(600_000, 0, 5000).forEach(word -> text.append(word).append(' '));
        Samples.write(folder.resolve("one/données.txt"), text.toString());
        Samples.write(folder.resolve("one/INDEX.txt"), "i");
        Shell.in(folder)
                .script(
                        "umask 077; mkdir 'the other'; cp one/* 'the other'; chmod 700 'the other'/*; touch -d 2001-02-03 'the other'/*")
                .ok();
        String push = " push localhost/data --type asset --version 1.0.0 --dry-run --layout out";

        String plain = Shell.in(folder)
                .with("FPUB_JAVA_OPTS", "-XX:ActiveProcessorCount=1")
                .run(Shell.LAUNCHER, push, "one")
                .ok()
                .digest();
        Shell exotic = Shell.in(folder)
                .with("LC_ALL", "C")
                .with("TZ", "Pacific/Kiritimati")
                .with(
                        "FPUB_JAVA_OPTS",
                        "-XX:ActiveProcessorCount=7 -Duser.language=tr -Duser.country=TR -Duser.name=other");
        assertThat(exotic.run(Shell.LAUNCHER, push, Shell.word("the other"))
                        .ok()
                        .digest())
                .isEqualTo(plain);
    }

    @Test
    void sourceDateEpochIsTheOnlyTimeRecorded() {
        Fpub.PLAIN
                .with("SOURCE_DATE_EPOCH", 1_700_000_000)
                .run(Pushes.of("localhost/a", "1.0.0", "--layout", folder))
                .ok();
        Json artifact =
                fpub("inspect localhost/a --format json --layout", folder).json();
        assertThat(artifact.get("annotations").get(Annotations.CREATED).text()).isEqualTo("2023-11-14T22:13:20Z");
        String layer = artifact.get("manifests")
                .items()
                .get(0)
                .get("layer")
                .get("digest")
                .text()
                .replace(':', '/');
        assertThat(Shell.in(folder)
                        .run("tar --utc -tvzf localhost/a/blobs/" + layer)
                        .ok()
                        .out())
                .contains("-rw-r--r-- 0/0", "2023-11-14 22:13 demo_rules.yaml");
        Fpub.PLAIN
                .with("SOURCE_DATE_EPOCH", "today")
                .run(Pushes.of("localhost/a", "1.0.0", "--layout", folder))
                .exits(2)
                .says("SOURCE_DATE_EPOCH");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 512 * 1024 - 1536, 512 * 1024 - 1024, 512 * 1024, 3_000_000})
    void gzipReadsLayersOfEverySizeAroundABlock(int size) {
        Path file = Samples.write(folder.resolve("f"), Samples.noise(size));
        fpub("push localhost/a", file, "--type asset --version 1.0.0 --layout", folder)
                .ok();
        String layer = fpub("inspect localhost/a --format json --layout", folder)
                .json()
                .get("manifests")
                .items()
                .get(0)
                .get("layer")
                .get("digest")
                .text()
                .replace(':', '/');
        Shell.in(folder)
                .script("mkdir out; tar xzf localhost/a/blobs/" + layer + " -C out")
                .ok();
        assertThat(folder.resolve("out/f")).hasSameBinaryContentAs(file);
    }
}
