package dev.fpub.base.problem;

/** Where progress goes. Implementations are thread-safe and treat every message as plain text. */
public interface Log {
    /** Shows a line of the plan or of progress. */
    void step(String message);

    /** Tells the user of something that fpub decided on their behalf. */
    void notice(String message);

    void finding(Finding finding);

    /** Shows a line only with {@code --verbose}. It must never hold a credential. */
    void debug(String message);

    /** Reports the bytes uploaded so far, of all that will be. */
    void progress(long done, long total);
}
