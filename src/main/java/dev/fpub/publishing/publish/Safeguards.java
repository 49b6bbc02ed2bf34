package dev.fpub.publishing.publish;

/** Whether published versions are immutable and floating tags move only forward. {@code --force} turns both off. */
public enum Safeguards {
    ON,
    OFF
}
