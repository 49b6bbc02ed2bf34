package dev.fpub.publishing.plugin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.files.Content;
import dev.fpub.registry.oci.Platform;
import dev.fpub.support.RecordedProject;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConstantGettersTest {
    private static Content library(String architecture) {
        return Content.of(RecordedProject.PROJECT.resolve("build/" + architecture + "/plugin.so"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"amd64", "arm64"})
    void readsTheLiteralThatAGetterReturns(String architecture) {
        assertThat(ConstantGetters.read(
                        library(architecture),
                        Platform.parse("linux/" + architecture),
                        List.of("get_name", "get_version")))
                .isEqualTo(Map.of("get_name", "demo", "get_version", "1.0.0"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"amd64", "arm64"})
    void leavesOutAFunctionThatIsAbsentOrDoesMore(String architecture) {
        assertThat(ConstantGetters.read(
                        library(architecture), Platform.parse("linux/" + architecture), List.of("get_colour", "init")))
                .isEmpty();
    }

    @Test
    void doesNotReadOneProcessorsCodeAsAnothers() {
        assertThat(ConstantGetters.read(library("arm64"), Platform.LINUX_AMD64, List.of("get_name")))
                .isEmpty();
    }
}
