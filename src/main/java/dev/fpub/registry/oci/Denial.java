package dev.fpub.registry.oci;

import dev.fpub.base.problem.Failure;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * What it means when a registry answers a read with 401 or 403. That can be a lack of rights, but ghcr.io also answers so
 * for a package that does not exist yet.
 */
public final class Denial {
    private Denial() {}

    public static boolean is(Failure failure) {
        return failure.kind() == Failure.Kind.DENIED;
    }

    /** For a read that the caller can do without: a denial gives the fallback, and any other failure is thrown. */
    public static <T> T orElse(Supplier<T> read, T fallback) {
        return unless(read, fallback, () -> false);
    }

    /** For a repository that may not exist yet: a denial by ghcr.io gives {@code absent}, and one by any other registry is thrown. */
    public static <T> T orAbsent(Repository repository, Supplier<T> read, T absent) {
        return unless(read, absent, () -> !repository.host().equals(Hosts.GHCR));
    }

    /** A denial gives the fallback, unless the caller has a way to tell that it is about rights. */
    public static <T> T unless(Supplier<T> read, T fallback, BooleanSupplier lacksRights) {
        try {
            return read.get();
        } catch (Failure failure) {
            if (!is(failure) || lacksRights.getAsBoolean()) {
                throw failure;
            }
            return fallback;
        }
    }
}
