package dev.fpub.command.push;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.Fpub;
import dev.fpub.support.ModelRegistry;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import dev.fpub.support.Server.Call;
import dev.fpub.support.Server.Reply;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Pushes of layers that take a while to compress. */
class LargeLayerIT {
    private static final int PADDING = 5 << 20;

    private final ModelRegistry registry = new ModelRegistry();

    @TempDir
    Path folder;

    @AfterEach
    void stop() {
        registry.close();
    }

    private Path padded(Path plugin, String platform) {
        byte[] bytes = Samples.bytes(plugin);
        return Samples.write(folder.resolve(platform + "/libdemo.so"), Arrays.copyOf(bytes, bytes.length + PADDING));
    }

    private List<Path> bothPlatforms() {
        return List.of(padded(Samples.plugin(""), "host"), padded(Samples.foreignPlugin(""), "foreign"));
    }

    private Run push(List<Path> files, String version, String more) {
        return Fpub.fpub(
                "push",
                registry.host() + "/demo",
                files,
                "--type plugin --plain-http --ignore plugin-version-mismatch --requires plugin_api_version:3.0.0 --version",
                version,
                more);
    }

    private static boolean sendsLayer(Call call) {
        return call.is("PUT", "/uploads/") && call.body()[0] != '{';
    }

    @Test
    void eachBlobIsSentOnce() {
        push(bothPlatforms(), "1.0.0", "").ok();

        assertThat(registry.takeCalls())
                .filteredOn(call -> call.is("POST", "/uploads/"))
                .as("one upload for each layer and one for the config")
                .hasSize(3);
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("1.0.0");
    }

    @Test
    void aRerunADryRunAndARefusedPushOpenNoUpload() {
        List<Path> files = bothPlatforms();
        push(files, "1.0.0", "").ok();
        registry.takeCalls();

        push(files, "1.0.0", "").ok().says("already published");
        push(files, "1.1.0", "--dry-run").ok();
        push(files.subList(0, 1), "1.0.0", "").exits(1).says("already published with other content");
        push(files.subList(0, 1), "1.1.0", "--strict").exits(1).says("platform-dropped");
        push(files, "0.9.0", "--tag latest").exits(1).says("none of the tags");

        assertThat(registry.takeCalls()).noneMatch(Call::writes);
    }

    @Test
    void aLayerThatIsThereIsNotSentAgain() {
        List<Path> files = bothPlatforms();
        push(files, "1.0.0", "").ok();
        registry.takeCalls();

        push(files, "1.1.0", "").ok();

        assertThat(registry.takeCalls()).noneMatch(LargeLayerIT::sendsLayer);
        assertThat(registry.versionAt("demo", "latest")).isEqualTo("1.1.0");
    }

    @Test
    void anUploadThatExpiredIsOpenedAgain() {
        AtomicBoolean expired = new AtomicBoolean();
        registry.when(
                call -> sendsLayer(call) && !expired.getAndSet(true),
                call -> Reply.error(404, "BLOB_UPLOAD_UNKNOWN", "upload unknown"));

        push(bothPlatforms(), "1.0.0", "").ok();

        assertThat(registry.takeCalls()).filteredOn(LargeLayerIT::sendsLayer).hasSize(3);
    }

    @Test
    void anUploadThatFailsStopsTheRelease() {
        registry.when(call -> call.is("POST", "/uploads/"), call -> Reply.of(503, ""));

        push(bothPlatforms(), "1.0.0", "--retries 0").exits(3).says("503");

        assertThat(registry.tags()).isEmpty();
    }
}
