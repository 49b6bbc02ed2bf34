package dev.fpub.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The points at which a sweep breaks a job. A usual run takes a seeded sample, and {@code -Dfpub.test.sweep=whole} takes
 * them all. Any other value of that property is the seed of another sample.
 */
public final class Sweep {
    private static final String CHOICE = System.getProperty("fpub.test.sweep", "1");

    private Sweep() {}

    /** Whether this run has time for the slowest checks too. */
    public static boolean isWhole() {
        return CHOICE.equals("whole");
    }

    /** Sweeps of different names take different samples. */
    public static List<Integer> points(String name, int count, int sampled) {
        assertThat(count).as("the points of " + name).isPositive();
        List<Integer> points = new ArrayList<>(IntStream.range(0, count).boxed().toList());
        if (isWhole()) {
            return points;
        }
        Collections.shuffle(points, new Random(Long.parseLong(CHOICE) * 31 + name.hashCode()));
        return points.subList(0, Math.min(count, sampled));
    }

    /** Where to start a sweep of unknown length that usually takes only one point in {@code stride}. */
    public static int first(String name, int stride) {
        return points(name, stride, 1).get(0);
    }
}
