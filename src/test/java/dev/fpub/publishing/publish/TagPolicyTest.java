package dev.fpub.publishing.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import dev.fpub.support.Shell;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TagPolicyTest {
    private static Digest digestOf(Object content) {
        return Digest.of(content.toString().getBytes(UTF_8));
    }

    /** The published tags are exact versions and yank markers. */
    private static TagMove move(String published, boolean force, String tag, String version) {
        TagState state = new TagState(published == null ? List.of() : Shell.words(published), Map.of());
        return new TagPolicy(state, force).move(tag, Version.parse(version), digestOf(version));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1.4.0 2.0.0              | false | latest   | 2.0.1     |",
                "1.4.0 2.0.0              | false | latest   | 1.4.1     | 2.0.0 is published and is higher than 1.4.1",
                "1.4.0 2.0.0              | false | 1        | 1.4.1     |",
                "1.4.0 2.0.0              | true  | latest   | 1.4.1     |",
                "1.10.0                   | false | 1        | 1.9.0     | 1.10.0 is published and is higher than 1.9.0",
                "2.0.0-rc1                | false | latest   | 1.0.0     |",
                "2.0.0 yanked-2.0.0       | false | latest   | 1.0.0     |",
                "2.0.0 yanked-2.0.0       | true  | latest   | 2.0.0     | 2.0.0 is yanked",
                "                         | false | latest   | 1.0.0-rc1 | 1.0.0-rc1 is a pre-release",
                "                         | false | 2        | 1.0.0     | 1.0.0 is not in the range of 2",
                "9.0.0                    | false | main     | 1.0.0-rc1 |",
                "                         | false | 20260101 | 1.0.0-rc1 |"
            })
    void aTagIsWrittenUnlessThereIsAReasonToHoldIt(
            String published, boolean force, String tag, String version, String reason) {
        TagMove move = move(published, force, tag, version);
        assertThat(move.action()).isEqualTo(reason == null ? TagMove.Action.WRITE : TagMove.Action.HOLD);
        assertThat(move.reason()).isEqualTo(requireNonNullElse(reason, ""));
    }

    @Test
    void aVersionsOwnTagKeepsItsContent() {
        Version version = Version.parse("1.0.0");
        TagState state =
                new TagState(List.of("1.0.0"), Map.of("1.0.0", new TagTarget(digestOf("first"), Optional.of(version))));
        assertThat(new TagPolicy(state, /* force= */ false)
                        .move("1.0.0", version, digestOf("first"))
                        .action())
                .isEqualTo(TagMove.Action.KEEP);
        assertThatThrownBy(() -> new TagPolicy(state, /* force= */ false).move("1.0.0", version, digestOf("second")))
                .hasMessageContaining("is a release");
        assertThat(new TagPolicy(state, /* force= */ true)
                        .move("1.0.0", version, digestOf("second"))
                        .isWritten())
                .isTrue();
    }

    @Test
    void aVersionThatOnlyAFloatingTagNamesCountsAsPublished() {
        TagState state = new TagState(
                List.of("latest"), Map.of("latest", new TagTarget(digestOf("2.0.0"), Version.ofTag("2.0.0"))));
        assertThat(new TagPolicy(state, /* force= */ false)
                        .move("latest", Version.parse("1.0.0"), digestOf("1.0.0"))
                        .isHeld())
                .isTrue();
    }
}
