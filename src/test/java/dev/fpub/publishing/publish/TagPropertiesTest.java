package dev.fpub.publishing.publish;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.fpub.base.version.Version;
import dev.fpub.registry.oci.Digest;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Seeded random histories, checked against a plain restatement of the rules. */
class TagPropertiesTest {
    private static Version any(Random random) {
        List<String> suffixes = List.of("", "", "", "-rc1", "-rc.10");
        int[] numbers = {0, 1, 2, 9, 10};
        return Version.parse(numbers[random.nextInt(5)] + "." + numbers[random.nextInt(5)] + "."
                + numbers[random.nextInt(5)] + suffixes.get(random.nextInt(5)));
    }

    private static long rank(Version version) {
        return Stream.of(version.toString().split("\\."))
                .mapToLong(Long::parseLong)
                .reduce(0, (high, low) -> high * 100 + low);
    }

    private static boolean inRange(String tag, Version version) {
        return tag.equals("latest") || version.toString().startsWith(tag + ".");
    }

    private static void apply(Map<String, TagTarget> tags, Set<String> markers, Version version, List<String> asked) {
        Digest digest = Digest.of(version.toString().getBytes(UTF_8));
        TagPolicy policy = new TagPolicy(
                new TagState(tags.keySet(), Map.copyOf(tags)).with(List.copyOf(markers)), /* force= */ false);
        asked.stream()
                .map(tag -> policy.move(tag, version, digest))
                .filter(TagMove::isWritten)
                .forEach(move -> tags.put(move.tag(), new TagTarget(digest, Optional.of(version))));
    }

    @Test
    void inAnyOrderEachFloatingTagEndsOnTheHighestStableVersionInItsRange() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<Version> history = Stream.generate(() -> any(random)).limit(20).toList();
            Set<String> markers = history.stream()
                    .filter(version -> random.nextInt(6) == 0)
                    .map(Tags::yankMarker)
                    .collect(Collectors.toSet());
            Map<String, TagTarget> tags = new HashMap<>();
            history.forEach(version -> apply(tags, markers, version, Tags.standard(version)));

            for (String tag : history.stream()
                    .flatMap(version -> Tags.standard(version).stream().skip(1))
                    .toList()) {
                Optional<Version> expected = history.stream()
                        .filter(version -> !version.toString().contains("-")
                                && inRange(tag, version)
                                && !markers.contains("yanked-" + version))
                        .max(Comparator.comparingLong(TagPropertiesTest::rank));
                assertThat(Optional.ofNullable(tags.get(tag)).flatMap(TagTarget::version))
                        .as("seed %d, tag %s", seed, tag)
                        .isEqualTo(expected);
            }
        }
    }

    @Test
    void whateverIsAskedForNoFloatingTagGoesBackOrLeavesItsRange() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            Map<String, TagTarget> tags = new HashMap<>();
            for (int push = 0; push < 20; push++) {
                Version version = any(random);
                Map<String, TagTarget> before = Map.copyOf(tags);
                List<String> asked = Stream.concat(
                                Tags.standard(version).stream(),
                                Tags.standard(any(random)).stream().skip(1))
                        .filter(tag -> random.nextBoolean())
                        .toList();
                apply(tags, Set.of(), version, asked);

                for (String tag : tags.keySet().stream()
                        .filter(name -> name.split("\\.").length < 3)
                        .toList()) {
                    Version now = tags.get(tag).version().orElseThrow();
                    assertThat(now.toString()).as("seed %d, tag %s", seed, tag).doesNotContain("-");
                    assertThat(inRange(tag, now))
                            .as("seed %d, tag %s", seed, tag)
                            .isTrue();
                    assertThat(rank(now))
                            .as("seed %d, tag %s", seed, tag)
                            .isGreaterThanOrEqualTo(
                                    before.containsKey(tag)
                                            ? rank(before.get(tag).version().orElseThrow())
                                            : 0);
                }
            }
        }
    }
}
