package dev.fpub.signing;

/** Someone who signs. */
@FunctionalInterface
public interface Identity {
    boolean made(Signature signature);
}
