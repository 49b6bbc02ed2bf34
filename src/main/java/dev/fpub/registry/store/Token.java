package dev.fpub.registry.store;

import java.util.concurrent.TimeUnit;

/** A bearer token. It is opaque: ghcr.io's are not JWTs. */
record Token(String value, long staleAtNanos) {
    /**
     * A token that counts as stale somewhat early, so that a large upload is not sent with one that is about to lapse.
     */
    static Token lasting(String value, long seconds) {
        return new Token(value, System.nanoTime() + TimeUnit.SECONDS.toNanos(Math.min(seconds, 86_400)) / 10 * 8);
    }

    boolean isStale() {
        return System.nanoTime() - staleAtNanos > 0;
    }

    String header() {
        return "Bearer " + value;
    }

    @Override
    public String toString() {
        return "a token";
    }
}
