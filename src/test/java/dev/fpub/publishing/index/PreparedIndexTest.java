package dev.fpub.publishing.index;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.publishing.artifact.ArtifactType;
import dev.fpub.registry.oci.Repository;
import dev.fpub.support.Samples;
import dev.fpub.support.SilentLog;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PreparedIndexTest {
    @TempDir
    Path folder;

    @Test
    void whatAnotherRunWroteAfterThePreparationIsKept() {
        Path file = folder.resolve("index.yaml");
        EntryEdit edit =
                EntryEdit.of("z", ArtifactType.ASSET, Repository.parse("r.example/z"), Metadata.NONE, Metadata.NONE);
        PreparedIndex prepared = PreparedIndex.of(file, Index.read(file), IndexChange.of(List.of(edit)));
        Samples.write(file, Samples.entry("a", "plugin", "r.example/a"));

        assertThat(prepared.write(new SilentLog())).isTrue();
        assertThat(Index.read(file).entries()).extracting(Entry::name).containsExactly("a", "z");
    }
}
