package dev.fpub.command.sign;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.support.RecordedProject;
import dev.fpub.support.Run;
import dev.fpub.support.Samples;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LateSigningTest {
    @TempDir
    Path folder;

    @Test
    void anEntryThatNamesAnotherRepositoryIsNotRepointedAndNothingIsSigned() {
        RecordedProject project = RecordedProject.copyTo(folder);
        project.run("copy registry.example/falco/falco-demo staging.example/demo --layout DIR/published")
                .ok();
        List<Path> files = Samples.filesIn(folder);

        Run run = project.run(
                "sign staging.example/demo --key env://SIGNING_KEY --public-key k.pub --index DIR/site/index.yaml --layout DIR/published --format json");

        assertThat(run.exits(1)
                        .says("the index has demo at registry.example/falco/falco-demo")
                        .findings())
                .containsExactly("error index-path-mismatch");
        assertThat(folder.resolve("site/index.yaml"))
                .hasSameBinaryContentAs(RecordedProject.PROJECT.resolve("site/index.yaml"));
        assertThat(Samples.filesIn(folder)).isEqualTo(files);
    }
}
