package dev.fpub.base.version;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VersionTest {
    @ParameterizedTest
    @CsvSource({
        "1.2.3,1.2.3,1.2.3",
        "v1.2.3,1.2.3,1.2.3",
        "1.2.3-rc.1,1.2.3-rc.1,1.2.3-rc.1",
        "1.2,,1.2.0",
        "7,,7.0.0",
        "1.2.3+b5,,1.2.3",
        "01.2.3,,",
        "1.2.3.4,,",
        "1.2.3-,,",
        "latest,,",
        "9999999999.0.0,,"
    })
    void aTagMustBeWholeWhilePublishedVersionsAreReadAsFalcoctlReadsThem(String text, String asTag, String tolerated) {
        assertThat(Version.ofTag(text).map(Version::toString)).isEqualTo(Optional.ofNullable(asTag));
        assertThat(Version.tolerant(text).map(Version::toString)).isEqualTo(Optional.ofNullable(tolerated));
    }

    @Test
    void sortsByNumberWithPreReleasesBeforeTheirRelease() {
        List<Version> ascending = Stream.of(
                        "0.9.0", "0.10.0", "1.0.0-alpha", "1.0.0-rc.2", "1.0.0-rc.10", "1.0.0", "1.0.1")
                .map(Version::parse)
                .toList();
        List<Version> shuffled = new ArrayList<>(ascending);
        Collections.shuffle(shuffled, new Random(1));
        assertThat(shuffled.stream().sorted()).containsExactlyElementsOf(ascending);
    }

    @ParameterizedTest
    @CsvSource({"1.2.3,1.2.3,true", "1.3.0,1.2.9,true", "1.2.3-rc1,1.2.3,true", "1.2.2,1.2.3,false", "2.0.0,1.0.0,false"
    })
    void meetsANeedOfTheSameMajorThatIsNoHigher(String version, String need, boolean met) {
        assertThat(Version.parse(version).meets(Version.parse(need))).isEqualTo(met);
    }
}
