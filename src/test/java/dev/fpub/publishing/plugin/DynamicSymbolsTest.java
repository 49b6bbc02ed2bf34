package dev.fpub.publishing.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Content;
import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Platform;
import dev.fpub.support.ElfSample;
import dev.fpub.support.RecordedProject;
import dev.fpub.support.Samples;
import dev.fpub.support.Shell;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class DynamicSymbolsTest {
    private static Optional<DynamicSymbols> read(byte[] library) {
        return DynamicSymbols.read(Content.of(library));
    }

    @ParameterizedTest
    @CsvSource({
        "8,little,62,amd64",
        "8,little,183,arm64",
        "8,big,22,s390x",
        "8,little,21,ppc64le",
        "4,little,40,arm",
        "4,big,3,386"
    })
    void readsEachWordSizeAndByteOrder(int wordSize, String order, int machine, String architecture) {
        byte[] library = new ElfSample(
                        wordSize, order.equals("big") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN, machine)
                .library(List.of("plugin_init", "helper", "?plugin_open", "plugin_get_name"), List.of("GLIBC_2.17"));
        assertThat(ElfHeader.read(Content.of(library)).flatMap(ElfHeader::platform))
                .contains(new Platform("linux", architecture));
        assertThat(read(library))
                .contains(new DynamicSymbols(
                        Set.of("init", "get_name"),
                        Version.tolerant("2.17"),
                        new SharedLibraries(List.of(), List.of())));
    }

    @ParameterizedTest
    @CsvSource({
        "GLIBC_2.4 GLIBC_2.34 GLIBC_2.9,2.34.0",
        "GLIBC_2.17 ?GLIBC_2.39,2.17.0",
        "GLIBC_2.2.5 GLIBC_ABI_DT_RELR,2.36.0",
        "GLIBCXX_3.4.30 GLIBC_PRIVATE,",
        ","
    })
    void theGlibcNeedIsTheHighestThatIsNotWeak(String versions, String highest) {
        byte[] library =
                ElfSample.AMD64.library(List.of("plugin_init"), versions == null ? List.of() : Shell.words(versions));
        assertThat(read(library).orElseThrow().glibc().map(Version::toString)).isEqualTo(Optional.ofNullable(highest));
    }

    @Test
    void readsTheHashTableThatLinkersWriteToday() {
        assertThat(read(Samples.bytes(RecordedProject.PROJECT.resolve("build/amd64/plugin.so")))
                        .orElseThrow()
                        .exports())
                .hasSize(15)
                .contains("get_fields", "next_batch");
    }

    @Test
    void aFileThatIsCutShortOrIsNoLibraryHasNone() {
        byte[] library = ElfSample.AMD64.library(List.of("plugin_init"), List.of());
        for (int length : List.of(0, 19, 63, 300, library.length - 1)) {
            assertThat(read(Arrays.copyOf(library, length)))
                    .as("%d bytes", length)
                    .isEmpty();
        }
        byte executable = 2;
        library[16] = executable;
        assertThat(read(library)).isEmpty();
    }
}
