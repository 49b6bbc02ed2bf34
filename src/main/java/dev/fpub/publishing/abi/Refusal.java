package dev.fpub.publishing.abi;

/** A call's result on which Falco would stop. The message goes on from the name of the call, as in "failed: no such file". */
final class Refusal extends RuntimeException {
    Refusal(String message) {
        super(message);
    }
}
