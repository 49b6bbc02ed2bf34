package dev.fpub.store;

import java.util.concurrent.TimeUnit;

/** A bearer token. It is opaque: ghcr.io's are not JWTs. */
record Token(String value, long staleAtNanos) {
    /** Renewed somewhat early, so that a large upload is not sent with a token that is about to lapse. */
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
